"""Cuts running text into tokens and sentences, at the same places whether it is typeset or plain."""

import re
from collections.abc import Callable

import numpy
from spacy.attrs import IDX, SENT_START
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from spacy_twolevel.text.characters import plain

_STOPS = re.escape("".join(Sentencizer.default_punct_chars) + "…")
_BREAK = re.compile(rf"(?P<stop>[{_STOPS}])[\"'”’»«“)\]]*\s+|\n\s*")
_FIRST_LETTER = re.compile(r"[^\w,;]{0,4}([\w,;])")


def cut_text(text: str, tokenizer: Callable[[str], Doc], lines: bool) -> Doc:
    """A Doc of exactly this text. With `lines`, each line break ends a sentence."""
    letters = _letters(text)
    bare = "".join(letter if letter.isspace() else plain(letter)[0] for letter in letters) if letters else text
    doc = tokenizer(bare)
    _mark_sentences(doc, bare, lines)
    if bare == text:
        return doc
    words = ["".join(letters[token.idx : token.idx + len(token)]) for token in doc]
    typeset = Doc(doc.vocab, words, [bool(token.whitespace_) for token in doc])
    return typeset.from_array(["NORM", "SENT_START"], doc.to_array(["NORM", "SENT_START"]))  # type: ignore[arg-type]


def _letters(text: str) -> list[str]:
    """Each character with the invisible ones that cling to it; none for a plain text."""
    if plain(text) == text:
        return []
    unseen = "".join(sorted({"\xad", *(letter for letter in set(text) if plain(f" {letter}") == " ")}))
    return re.findall(rf"[{unseen}]*+[^\s{unseen}][{unseen}]*|[{unseen}]+|\s", text)


def _mark_sentences(doc: Doc, text: str, lines: bool) -> None:
    """spaCy's sentencizer ends one at an ordinal's full stop, and gives an opening quotation mark to the one before."""
    if not len(doc):
        return
    offsets = doc.to_array(IDX).tolist()
    token_at = {offset: index for index, offset in enumerate(offsets)}
    starts = numpy.full(len(doc), -1, dtype="int64")
    first_word = len(text) - len(text.lstrip())
    for match in _BREAK.finditer(text, first_word):
        if match.end() not in token_at:
            continue
        # The tokenizer leaves an abbreviation its full stop.
        stopped = match["stop"] and (match.start() in token_at or not text[match.start() - 1].isalpha())
        if match[0].count("\n") >= (1 if lines else 2) or (stopped and not _goes_on(text, match.end())):
            starts[token_at[match.end()]] = 1
    starts[0] = 1
    doc.from_array([SENT_START], starts.view("uint64"))  # type: ignore[arg-type]


def _goes_on(text: str, offset: int) -> bool:
    letter = _FIRST_LETTER.match(text, offset)
    return bool(letter and (letter[1].islower() or letter[1] in ",;"))
