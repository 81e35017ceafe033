# cython: boundscheck=False, wraparound=False
"""Cohorts as text, which the kernel writes and a `Doc` stores.

A reading is ten fields, each ended by U+0000: lemma, the lemma's pieces and the parts' lemmas (both empty unless it is
a compound), tag form, deep morphs, morphs, weight in millionths, 1 if guessed or else 0, part of speech, features.
U+0001 parts the items of a field.
"""

import cython

from spacy_twolevel.morphology.reading import Reading

RECORD_FIELDS = 10

_new, _set = object.__new__, object.__setattr__


def parse_record(record: str) -> list[Reading]:
    fields: list = record.split("\0")
    readings = []
    start: cython.Py_ssize_t
    for start in range(0, len(fields) - 10, 10):
        lemma: str = fields[start]
        pieces: str = fields[start + 1]
        parts: str = fields[start + 2]
        deep: str = fields[start + 4]
        morphs: str = fields[start + 5]
        # A frozen dataclass is several times slower to make by its constructor.
        reading = _new(Reading)
        values = {
            "lemma": lemma,
            "parts": tuple(parts.split("\1")) if parts else (lemma,),
            "pos": fields[start + 8],
            "feats": fields[start + 9],
            "deep": deep.replace("\1", ""),
            "tags": fields[start + 3],
            "morphs": tuple(morphs.split("\1")),
            "weight": int(fields[start + 6]) / 1_000_000,
            "guessed": fields[start + 7] == "1",
            "deep_morphs": tuple(deep.split("\1")),
            # As in treebanks, the mark takes the place of a hyphen between parts.
            "marked_lemma": pieces.strip("\1").replace("-\1", "#").replace("\1", "#") if pieces else lemma,
        }
        _set(reading, "__dict__", values)
        readings.append(reading)
    return readings


def tag_forms(record: str) -> dict[str, float]:
    """A cohort's distinct tag forms with their weights, in order."""
    fields: list = record.split("\0")
    found: dict[str, float] = {}
    start: cython.Py_ssize_t
    for start in range(0, len(fields) - 10, 10):
        found.setdefault(fields[start + 3], int(fields[start + 6]) / 1_000_000)
    return found
