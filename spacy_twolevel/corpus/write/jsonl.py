"""JSON Lines: each record with its own fields, and its sentences under one more."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from spacy_twolevel.corpus.annotation import Annotated, AnnotatedWord, confidence_of
from spacy_twolevel.corpus.read.passages import OUR_FIELD
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.conllu import json_line
from spacy_twolevel.runtime.reading import Reading

_VERSION = 1
_READING_FIELDS = [field.name for field in fields(Reading)]


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    passage, sentences, kept = annotated
    if sentences and not kept:
        return
    own = json_line({**passage.fields, settings.text_field: passage.text}).removesuffix("}")
    yield f'{own}, "{OUR_FIELD}": {{"version": {_VERSION}, "sentences": ['
    for index in kept:  # One at a time: as objects, a book's cohorts would take gigabytes.
        yield ", " * (index != kept[0]) + json_line(_sentence(sentences[index], settings))
    yield "]}}\n"


def _sentence(words: list[AnnotatedWord], settings: RunSettings) -> dict[str, Any]:
    tokens = [_token(word, settings) for word in words]
    confidence = {"confidence": confidence_of(words)} if "confidence" in settings.details else {}
    return {"start": tokens[0]["start"], "end": tokens[-1]["end"], **confidence, "tokens": tokens}


def _token(word: AnnotatedWord, settings: RunSettings) -> dict[str, Any]:
    token = word.token
    described = {
        "text": word.text,
        "start": token.idx,
        "end": token.idx + len(word.text),
        "lemma": token.lemma_ or None,
        "pos": token.pos_ or None,
        "feats": word.feats if token.has_morph() else None,
        "guessed": word.guessed,
    }
    if "confidence" in settings.details:
        described["confidence"] = word.confidence
    cohort = word.cohort if settings.needs_readings else []
    if "deep" in settings.details:
        described["deep"] = cohort[0].deep if cohort else None
    if "cohort" in settings.details:
        described["cohort"] = [{name: getattr(reading, name) for name in _READING_FIELDS} for reading in cohort]
    return described
