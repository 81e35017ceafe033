"""Finds where sentences start in tokenized text.

spaCy's sentencizer ends one at an ordinal's full stop, and gives an opening quotation mark to the sentence before.
"""

import re

import numpy
from spacy.attrs import IDX, SENT_START
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

_STOPS = re.escape("".join(Sentencizer.default_punct_chars) + "…")
_BREAK = re.compile(rf"(?P<stop>[{_STOPS}])[\"'”’»«“)\]]*\s+|\n\s*")
_FIRST_LETTER = re.compile(r"[^\w,;]{0,4}([\w,;])")


def mark_sentences(doc: Doc, text: str, lines: bool) -> None:
    """Set the sentence starts of a Doc that was made of `text`. With `lines`, each line break is one."""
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
