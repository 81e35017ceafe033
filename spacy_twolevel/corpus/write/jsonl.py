"""JSON Lines: each record with its own fields, and its sentences under one more."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.read.passages import OUR_FIELD
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import json_line
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.batch import GUESSED

_VERSION = 1
_READING_FIELDS = [field.name for field in fields(Reading)]


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    passage, kept = annotated.passage, annotated.kept
    if annotated.sentences and not kept:
        return
    own = json_line({**passage.fields, settings.text_field: passage.text}).removesuffix("}")
    yield f'{own}, "{OUR_FIELD}": {{"version": {_VERSION}, "sentences": ['
    for index in kept:  # One at a time: as objects, a book's cohorts would take gigabytes.
        yield ", " * (index != kept[0]) + json_line(_sentence(annotated, index, settings))
    yield "]}}\n"


def _sentence(annotated: Annotated, sentence: int, settings: RunSettings) -> dict[str, Any]:
    tokens = [_token(annotated, token, settings) for token in annotated.sentences[sentence]]
    confidence = {"confidence": annotated.least_confidence(sentence)} if "confidence" in settings.details else {}
    return {"start": tokens[0]["start"], "end": tokens[-1]["end"], **confidence, "tokens": tokens}


def _token(annotated: Annotated, token: int, settings: RunSettings) -> dict[str, Any]:
    described: dict[str, Any] = {
        "text": annotated.forms[token],
        "start": annotated.starts[token],
        "end": annotated.starts[token] + len(annotated.forms[token]),
        "lemma": annotated.lemmas[token] or None,
        "pos": annotated.pos[token] or None,
        "feats": annotated.feats[token],
        "guessed": annotated.standings[token] == GUESSED,
    }
    if token in annotated.standards:
        described["standard"] = annotated.standards[token]
    if "confidence" in settings.details:
        described["confidence"] = annotated.confidences[token]
    cohort = annotated.cohort(token) if settings.needs_readings else []
    if "deep" in settings.details:
        described["deep"] = cohort[0].deep if cohort else None
    if "cohort" in settings.details:
        described["cohort"] = [{name: getattr(reading, name) for name in _READING_FIELDS} for reading in cohort]
    return described
