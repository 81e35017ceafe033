# cython: boundscheck=False, wraparound=False
"""What CoNLL-U says beside the columns of labels: a sentence's comments, and a word's details in MISC."""

from typing import Any

import cython

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import Row
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import json_line, one_line, squeezed
from spacy_twolevel.text.tokens import Tokens

PLACEHOLDER = "# syntax = placeholder"
CORRECT_FORM = "CorrectForm"


def comments(annotated: Annotated, sentence: int) -> list[str]:
    passage, span = annotated.passage, annotated.sentences[sentence]
    if passage.source:
        return passage.source.comments
    text = _text(passage.text, annotated.batch.tokens, annotated.first + span.start, annotated.first + span.stop)
    lines = [f"# sent_id = {passage.number}.{sentence + 1}", f"# text = {text}"]
    return _heading(passage) + lines if sentence == annotated.kept[0] else lines


def _heading(passage: Any) -> list[str]:
    if not passage.fields:
        return list(passage.heading)
    identifier = "_".join(str(passage.fields.get("id", "")).replace("\0", " ").split())
    return [f"# newdoc id = {identifier}" if identifier else "# newdoc", f"# fields = {json_line(passage.fields)}"]


@cython.cfunc
def _text(text: str, tokens: Tokens, first: cython.int, end: cython.int) -> str:
    """That of some tokens, on one line, with each as its row has it."""
    whole: str = text[tokens.starts.data[first] : tokens.ends.data[end - 1]]
    after_space: cython.bint = True
    is_tidy: cython.bint = True
    for character in whole:
        is_space: cython.bint = not " " < character < "\x85" and character.isspace()
        is_tidy = is_tidy and not (is_space and (after_space or character != " "))
        after_space = is_space
    if is_tidy and not after_space:
        return whole
    pieces: list = []
    token: cython.int
    done: cython.int = tokens.starts.data[first]
    for token in range(first, end):
        if token + 1 < end and tokens.fused.data[token + 1]:
            continue
        start: cython.int = tokens.starts.data[token - (token > first and tokens.fused.data[token])]
        form: str = text[start : tokens.ends.data[token]]
        if not form.isalpha():
            form = " " * form[0].isspace() + squeezed(form) + " " * form[len(form) - 1].isspace()
        pieces.append(" " + form if start > done else form)
        done = tokens.ends.data[token]
    return one_line("".join(pieces))


def add_details(row: Row, annotated: Annotated, token: int, settings: RunSettings) -> Row:
    if token in annotated.standards and row.get(CORRECT_FORM) is None:
        row.set(CORRECT_FORM, misc.escape(annotated.standards[token]))
    if "confidence" in settings.details:
        row.set(misc.CONFIDENCE, f"{annotated.confidences[token]:g}")
    cohort = annotated.cohort(token) if settings.needs_readings else []
    if "deep" in settings.details:
        row.set(misc.DEEP, misc.escape(cohort[0].deep) if cohort else None)
    if "cohort" in settings.details:
        row.set(misc.COHORT, misc.encode_cohort(cohort))
    return row
