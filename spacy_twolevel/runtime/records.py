# cython: boundscheck=False, wraparound=False
"""Cohorts as text, which the kernel writes and a `Doc` stores.

A reading is ten fields, each ended by U+0000: lemma, the lemma's pieces and the parts' lemmas (both empty unless it is
a compound), tag form, deep morphs, morphs, weight in millionths, 1 if guessed or else 0, part of speech, features.
U+0001 parts the items of a field. From version 2 on, a relaxed reading has its standard spelling as a second item
after the 1 or 0.
"""

from typing import Any

import cython

from spacy_twolevel.runtime.reading import Reading

_LEMMA = cython.declare(cython.Py_ssize_t, 0)
_PIECES = cython.declare(cython.Py_ssize_t, 1)
_PARTS = cython.declare(cython.Py_ssize_t, 2)
_TAGS = cython.declare(cython.Py_ssize_t, 3)
_DEEP_MORPHS = cython.declare(cython.Py_ssize_t, 4)
_MORPHS = cython.declare(cython.Py_ssize_t, 5)
_WEIGHT = cython.declare(cython.Py_ssize_t, 6)
_GUESSED = cython.declare(cython.Py_ssize_t, 7)
_POS = cython.declare(cython.Py_ssize_t, 8)
_FEATS = cython.declare(cython.Py_ssize_t, 9)
_FIELDS = cython.declare(cython.Py_ssize_t, 10)

# A frozen dataclass is several times slower to make by its constructor than by setting its slots.
_new = object.__new__


def parse_record(record: str, find_bases: object = None) -> list[Reading]:
    fields: list = record.split("\0")
    readings = []
    start: cython.Py_ssize_t
    for start in range(0, len(fields) - _FIELDS, _FIELDS):
        lemma: str = fields[start + _LEMMA]
        pieces: str = fields[start + _PIECES]
        deep: str = fields[start + _DEEP_MORPHS]
        reading = _new(Reading)
        _put(reading, "lemma", lemma)
        _put(reading, "parts", _items(fields[start + _PARTS]) if pieces else _acyclic((lemma,)))
        _put(reading, "pos", fields[start + _POS])
        _put(reading, "feats", fields[start + _FEATS])
        _put(reading, "deep", deep.replace("\1", ""))
        _put(reading, "tags", fields[start + _TAGS])
        _put(reading, "morphs", _items(fields[start + _MORPHS]))
        _put(reading, "weight", float(fields[start + _WEIGHT]) / 1e6)
        guessed: str = fields[start + _GUESSED]
        _put(reading, "guessed", guessed.startswith("1"))
        _put(reading, "standard", guessed[2:])
        _put(reading, "deep_morphs", _items(deep))
        # As in treebanks, the mark takes the place of a hyphen between parts.
        _put(reading, "marked_lemma", pieces.strip("\1").replace("-\1", "#").replace("\1", "#") if pieces else lemma)
        _put(reading, "_find_bases", find_bases)
        readings.append(_acyclic(reading))
    return readings


def count_readings(record: str) -> int:
    return record.count("\0") // _FIELDS


@cython.cfunc
def _items(field: str) -> object:
    return _acyclic(tuple(field.split("\1")))


@cython.cfunc
def _acyclic(value: Any) -> Any:
    """Keeps the garbage collector from searching it for cycles, which is slow where millions are kept."""
    if cython.compiled:
        PyObject_GC_UnTrack(value)  # type: ignore[name-defined]  # noqa: F821
    return value


@cython.cfunc
def _put(reading: object, name: str, value: object) -> cython.int:
    if cython.compiled:
        PyObject_GenericSetAttr(reading, name, value)  # type: ignore[name-defined]  # noqa: F821
    else:
        object.__setattr__(reading, name, value)
    return 0


def tag_forms(record: str) -> dict[str, float]:
    """A cohort's distinct tag forms with their weights, in order."""
    fields: list = record.split("\0")
    found: dict[str, float] = {}
    start: cython.Py_ssize_t
    for start in range(0, len(fields) - _FIELDS, _FIELDS):
        found.setdefault(fields[start + _TAGS], int(fields[start + _WEIGHT]) / 1_000_000)
    return found
