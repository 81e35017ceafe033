"""Cuts running text into paragraphs of bounded length, which join up to the text again."""

import re
from collections.abc import Iterable, Iterator

UNREADABLE = "\0"
"""Stands for a line that could not be decoded. No other line has this character."""

_LONGEST = 20_000
# Where to cut a longer one, best first: at a line that ends a sentence, after a sentence, at any line, at any space.
_CUTS = [re.compile(pattern) for pattern in (r"[.!?]\n\s*(?=\w)", r"\w{5}[.!?]\s+(?=\w)", r"\n\s*(?=\S)", r"\s+(?=\S)")]


def split_paragraphs(lines: Iterable[str]) -> Iterator[tuple[int, str, bool]]:
    """Each piece's first line number, its text with the blank lines after it, and whether it opens a paragraph."""
    text, start = "", 1
    opens, has_words, ended = True, False, False
    for number, line in enumerate(lines, 1):
        blank = not line or line.isspace()
        # A line that cannot be read stands alone, so that no good text is set aside with it.
        if has_words and not blank and (ended or line == UNREADABLE):
            yield start, text, opens
            text, start, opens = "", number, True
        text += line + "\n"
        has_words |= not blank
        ended = blank or line == UNREADABLE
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
    beyond = _CUTS[-1].search(text, start + _LONGEST - 1)
    return beyond.end() if beyond else None
