"""Cuts running text into paragraphs of bounded length, which join up to the text again."""

import re
from collections.abc import Iterable, Iterator

from spacy_twolevel.text.decoding import LinePart

UNREADABLE = "\0"
"""Stands for a line that could not be decoded. No other line has this character."""

_LONGEST = 20_000
# Where to cut a longer one, best first: at a line that ends a sentence, after a sentence, at any line, at any space.
_CUTS = list(
    map(re.compile, [r"[.!?]\n\s*(?=\w)", r"\w{5}[.!?]\s+(?=\w)", r"\n(?<![-\xad]\n)\s*+(?=\S)", r"\S\s+(?=\S)"])
)


def split_paragraphs(lines: Iterable[str]) -> Iterator[tuple[int, str, bool]]:
    """Each piece's first line number, its text with the blank lines after it, and whether it opens a paragraph."""
    text, start, number = "", 1, 1
    opens, has_words, ended, line_has_words = True, False, False, False
    for line in lines:
        blank = not line or line.isspace()
        # A line that cannot be read stands alone, so that no good text is set aside with it.
        if has_words and not blank and (ended or line == UNREADABLE):
            yield start, text, opens
            text, start, opens = "", number, True
        if not blank:
            has_words, line_has_words, ended = True, True, line == UNREADABLE
        text += line
        if not isinstance(line, LinePart):
            text += "\n"
            number, ended, line_has_words = number + 1, ended or not line_has_words, False
        taken = 0
        while not blank and len(text) - taken > _LONGEST and (cut := _cut(text, taken)):
            yield start, text[taken:cut], opens
            start, taken, opens = start + text.count("\n", taken, cut), cut, False
        text = text[taken:]
    if has_words:
        yield start, text, opens


def _cut(text: str, start: int) -> int | None:
    for pattern in _CUTS:
        for match in pattern.finditer(text, start + _LONGEST // 2, start + _LONGEST):
            if pattern is _CUTS[-1] or not text[match.end()].islower():
                return match.end()
    beyond = _CUTS[-1].search(text, start + _LONGEST - 2)
    return beyond.end() if beyond else None
