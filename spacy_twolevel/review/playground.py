"""What the playground tab says of a word."""

from typing import Any

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.explain.why import why
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.pipeline.render import cohort_table
from spacy_twolevel.review.choices import typed_text


def describe_word(word: str, morphology: Engine) -> dict[str, Any]:
    word = typed_text(word, "the word")
    known = morphology.analyze(word)
    cohort = known or morphology.analyze(word, guess=True)
    return {
        "table": cohort_table(cohort) if cohort else "",
        "why": "" if known else _refusal(word, morphology),
        "paradigms": _paradigms(word, morphology) if known else [],
    }


def _refusal(word: str, morphology: Engine) -> str:
    try:
        return str(why(word, morphology.parts()))
    except TwolevelError as error:
        return f"The grammar has no reading of this word, and cannot say why: {error}"


def _paradigms(word: str, morphology: Engine) -> list[dict[str, Any]]:
    cells: dict[str, list[dict[str, Any]]] = {}
    for reading, forms in sorted(morphology.paradigm(word), key=lambda cell: cell[0].tags):
        label = reading.feats.replace("|", " ") or reading.tags
        cells.setdefault(f"{reading.lemma} {reading.pos}".strip(), []).append({"label": label, "forms": forms})
    return [{"title": title, "cells": listed} for title, listed in cells.items()]
