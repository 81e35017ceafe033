"""Bounds on the size of a job, each raised or lowered by an environment variable."""

import os
import re
from contextlib import suppress
from typing import NamedTuple

from spacy_twolevel.errors import LimitError, Position, TwolevelError

_LARGEST = 2**30  # The kernel counts in 32-bit integers.


class Limit(NamedTuple):
    setting: str
    default: int
    unit: str

    @property
    def value(self) -> int:
        text = os.environ.get(self.setting, "").strip()
        if not text:
            return self.default
        with suppress(ValueError):
            # Messages write thousands with commas, so those are taken too.
            if 0 < (number := int(re.sub(r",(?=\d{3}\b)", "", text))) <= _LARGEST:
                return number
        raise TwolevelError(f"{self.setting} must be a whole number from 1 to {_LARGEST:,}, not {text!r}")

    def exceeded(self, subject: str, position: Position | None = None) -> LimitError:
        return LimitError(
            f"{subject} has more than {self.value:,} {self.unit}; set {self.setting} to allow more", position
        )

    def check(self, size: int, subject: str, position: Position | None = None) -> None:
        if size > self.value:
            raise self.exceeded(subject, position)


WORD_LENGTH = Limit("TWOLEVEL_MAX_WORD_LENGTH", 1_000, "characters")
READINGS = Limit("TWOLEVEL_MAX_READINGS", 256, "readings")
NESTING = Limit("TWOLEVEL_MAX_NESTING", 100, "levels of nesting")
RULE_STATES = Limit("TWOLEVEL_MAX_RULE_STATES", 50_000, "states")
STATES = Limit("TWOLEVEL_MAX_STATES", 20_000_000, "states")
DETERMINIZED_STATES = Limit("TWOLEVEL_MAX_DETERMINIZED_STATES", 200_000, "states")
GROWTH = Limit("TWOLEVEL_MAX_GROWTH", 100, "times the size that it started from")
INTERSECTION_ARCS = Limit("TWOLEVEL_MAX_INTERSECTION_ARCS", 300_000, "arcs")
PYFOMA_ARCS = Limit("TWOLEVEL_MAX_PYFOMA_ARCS", 150_000, "arcs")
REQUEST_BYTES = Limit("TWOLEVEL_MAX_REQUEST_BYTES", 1_000_000, "bytes")
RULE_CASES = Limit("TWOLEVEL_MAX_RULE_CASES", 2_000, "combinations of values")
PARSE_STEPS = Limit("TWOLEVEL_MAX_PARSE_STEPS", 1_000_000, "steps")
TRACED_STEPS = Limit("TWOLEVEL_MAX_TRACED_STEPS", 10_000, "steps")
DRAWN_STATES = Limit("TWOLEVEL_MAX_DRAWN_STATES", 200, "states")
CACHED_WORDS = Limit("TWOLEVEL_MAX_CACHED_WORDS", 100_000, "words")
RECORD_LENGTH = Limit("TWOLEVEL_MAX_RECORD_LENGTH", 10_000_000, "characters")

OF_COMPILING = (
    WORD_LENGTH,
    NESTING,
    RULE_CASES,
    RULE_STATES,
    STATES,
    GROWTH,
    INTERSECTION_ARCS,
    DETERMINIZED_STATES,
    PYFOMA_ARCS,
)
"""Those that can change what compiling gives."""


def most_grown(size: int) -> int:
    """How far a step that can explode may take an automaton. Small ones get as much room as those of 10,000."""
    return GROWTH.value * max(size, 10_000)


def most_grown_arcs(arcs: int) -> int:
    """The same for arcs in flat arrays, which cost little each."""
    return most_grown(max(arcs, 100_000))
