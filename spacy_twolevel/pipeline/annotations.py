"""The extensions, which read the cohorts that a Doc has stored."""

from typing import Any

from spacy.tokens import Doc, Token

from spacy_twolevel.errors import warn
from spacy_twolevel.pipeline.json_cohorts import cohorts_as_json, cohorts_from_json
from spacy_twolevel.pipeline.stored_cohorts import find
from spacy_twolevel.runtime.reading import Reading


def cohort(token: Token) -> list[Reading]:
    found = find(token)
    return found[0].cohort(found[1]) if found else []


def reading(token: Token) -> Reading | None:
    found = find(token)
    return found[0].reading(found[1]) if found else None


def deep(token: Token) -> str | None:
    chosen = reading(token)
    return chosen.deep if chosen else None


def deep_(token: Token) -> str:
    return deep(token) or ""


def deep_forms(token: Token) -> list[str]:
    return list(dict.fromkeys(reading.deep for reading in cohort(token)))


def parts(token: Token) -> tuple[str, ...]:
    chosen = reading(token)
    return chosen.parts if chosen else ()


def confidence(token: Token) -> float:
    found = find(token)
    return max(found[0].shares(found[1]), default=0.0) if found else 0.0


def _refuse(token: Token, value: Any) -> None:
    """Without a setter, spaCy would store the value where nothing reads it."""
    raise AttributeError("twolevel's extensions are read-only; set the token's lemma_, pos_ or morph instead")


def register_extensions() -> None:
    """Make `token._.cohort` and the others work on stored Docs, in a process that has made no component."""
    for getter in (cohort, reading, deep, deep_, deep_forms, parts, confidence):
        taken = Token.get_extension(getter.__name__)
        if taken and taken[2] is not getter:
            warn(f"token._.{getter.__name__} was already an extension, and the twolevel component replaces it")
        Token.set_extension(getter.__name__, getter=getter, setter=_refuse, force=True)
    Doc.set_extension("twolevel_cohorts", getter=cohorts_as_json, setter=cohorts_from_json, force=True)
