"""Undoes what PDFs and the web do to text: ligatures, HTML entities, UTF-8 read twice, and words broken over lines."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache

MISREAD_LEADS = "ÂÃÄÅÎÏÐÑâïð"
"""The first bytes of the UTF-8 sequences that are repaired, as Windows-1252 shows them."""
LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
LINE_END_HYPHENS = "-\xad\u2010\u2011¬"

IsOneWord = Callable[[str, str, bool], bool]
"""Tells whether the pieces before and after a hyphen and a line end belong together, given whether the line looks
wrapped."""

_Edit = tuple[int, int, str]

_BYTES = {ord(letter): byte for byte in range(0x80, 0xA0) for letter in bytes([byte]).decode("cp1252", "ignore")}
_TAIL = f"[\x80-\xbf{''.join(map(chr, _BYTES))}]"
# Sound text has a capital before a closing mark or a fixed space: ”KYLLÄ”, «IRMÃ».
_NO_CLOSER = "(?![”“’»«›…–—\xa0\xad®™°²³´·])"
_DAMAGE = (
    "&(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,7}|#[Xx][0-9A-Fa-f]{1,6});"
    f"|[{LIGATURES}]"
    f"|Ã(?!(?<=[A-ZÇ]Ã)[”’»\xa0]){_TAIL}|Â{_TAIL}|Ä{_NO_CLOSER}(?![ŠšŽž]){_TAIL}|Å{_NO_CLOSER}{_TAIL}|Å\xa0(?=[a-z])(?<!\\wÅ.)"
    f"|Ð{_TAIL}(?=[ÐÑ])|Ñ{_TAIL}(?=[ÐÑ])|Î{_TAIL}(?=[ÎÏ])|Ï{_TAIL}(?=[ÎÏ])"
    f"|Ð(?<=[ÐÑ].Ð){_TAIL}|Ñ(?<=[ÐÑ].Ñ){_TAIL}|Î(?<=[ÎÏ].Î){_TAIL}|Ï(?<=[ÎÏ].Ï){_TAIL}"
    f"|â[\x80-\x9f€‚„†ˆ‰”–—˜™šœž]{_TAIL}|â€\ufffd?|ï[»¬¸¿]{_TAIL}|ð[Ÿ\x9f]{_TAIL}{_TAIL}"
)
_LINE_BREAK = rf"[{LINE_END_HYPHENS}](?<=[^\W_].)[ \t]{{0,9}}(?:\r\n?|\n)[ \t\f]{{0,80}}(?=([^\W_]{{1,60}}))"
_MOST_LAYERS = 3  # As in &amp;auml;
_LONGEST_PIECE = 60
_WIDEST_PAGE = 200

_compiled = cache(re.compile)  # Most runs never need the patterns.


def repair(text: str, is_one_word: IsOneWord | None = None) -> tuple[str, list[int] | None]:
    """The text repaired and, if that changed it, where each of its characters and its end are in the original.

    Of several characters that stand for one, all but the first are placed at its end. Lines are joined only with
    `is_one_word`.
    """
    offsets = None
    for _ in range(_MOST_LAYERS):
        if not (edits := list(_decodings(text))):
            break
        text, offsets = _edited(text, offsets, edits)
    if is_one_word and (edits := list(_joins(text, is_one_word))):
        text, offsets = _edited(text, offsets, edits)
    return text, offsets


def repair_word(word: str, keep_hyphens: bool = False) -> str:
    """A token repaired. It was one word to whoever cut it, so any line end in it is taken out."""
    text, offsets = repair(word, None if keep_hyphens else lambda *_: True)
    if keep_hyphens:
        text = _compiled(_LINE_BREAK).sub("-", text)
    return (text.strip() or word) if offsets else text


def _decodings(text: str) -> Iterator[_Edit]:
    for match in _compiled(_DAMAGE).finditer(text):
        if (decoded := _decoded(match[0])) not in ("", match[0]):
            yield match.start(), match.end(), decoded


def _decoded(damaged: str) -> str:
    if damaged[0] == "&":
        import html.entities

        return html.unescape(damaged) if damaged[1] == "#" else html.entities.html5.get(damaged[1:], "")
    if damaged in LIGATURES:
        return unicodedata.normalize("NFKC", damaged)
    if damaged.removesuffix("\ufffd") == "â€":  # Windows-1252 lacks the last byte of this one.
        return "”"
    return damaged.translate(_BYTES).encode("latin-1").decode(errors="ignore")


def _joins(text: str, is_one_word: IsOneWord) -> Iterator[_Edit]:
    for match in _compiled(_LINE_BREAK).finditer(text):
        start, second = match.start(), match[1]
        first = _compiled(r"[\W_]").split(text[max(start - _LONGEST_PIECE, 0) : start][::-1], 1)[0][::-1]
        wrapped = start < _WIDEST_PAGE or "\n" in text[start - _WIDEST_PAGE : start]
        if text[start] == "\xad" or is_one_word(first, second, wrapped):
            # The hyphens of EU-maa, 5-vuotias and Etelä-Suomi are their own.
            in_word = (first[-1].islower() and second[0].islower()) or (first[-1].isupper() and second.isupper())
            yield start, match.end(), "" if text[start] == "\xad" or (in_word and second[0].isalpha()) else "-"


def _edited(text: str, offsets: list[int] | None, edits: Iterable[_Edit]) -> tuple[str, list[int]]:
    old = offsets or range(len(text) + 1)
    pieces, new, done = list[str](), list[int](), 0
    for start, end, replacement in edits:
        pieces += text[done:start], replacement
        new += old[done : start + bool(replacement)]
        new += [old[end]] * (len(replacement) - 1)
        done = end
    return "".join([*pieces, text[done:]]), [*new, *old[done:]]
