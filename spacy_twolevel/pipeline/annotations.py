"""What the component stores in a `Doc`, and the token extensions that read it.

The stored value is plain data that needs no grammar to be read, so it survives `DocBin` and worker processes:
the format version; each token's cohort as a record (see `parse_record`); for each token, as little-endian integers,
its character offset, the low 31 bits of its `orth` and where its probabilities start; and each reading's probability,
as little-endian floats in the order of the records. Tokens are found by offset and `orth`, so a merged or split one has
no cohort.
"""

import struct
import sys
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc, Token

from spacy_twolevel.errors import TwolevelError, warn
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import RECORD_FIELDS, parse_record

FORMAT_VERSION = 1

# Shaped like the key of a token extension, so that spaCy shifts the offset when it joins Docs or cuts one out.
KEY: Any = ("._.", "twolevel", 0, None)

_PLACE = struct.Struct("<3i")


def little_endian(numbers: Any) -> bytes:
    if sys.byteorder != "little":
        numbers = array(numbers.typecode, numbers)
        numbers.byteswap()
    return numbers.tobytes()


def store(doc: Doc, records: list[str], places: bytes, probabilities: bytes) -> None:
    if doc.user_data:
        for key in [key for key, _ in _stored(doc)]:
            del doc.user_data[key]
    doc.user_data[KEY] = (FORMAT_VERSION, records, places, probabilities)


def _shifted(offset: int) -> Any:
    return *KEY[:2], offset, None


def _stored(doc: Doc) -> Iterator[tuple[Any, Any]]:
    return ((key, value) for key, value in doc.user_data.items() if isinstance(key, tuple) and key[:2] == KEY[:2])


def _find(token: Token) -> tuple[str, tuple[float, ...]]:
    doc = token.doc
    if (value := doc.user_data.get(KEY)) and (found := _find_in(value, token, 0)):
        return found
    # In a Doc joined of many, the token's part starts at a token not far back.
    for index in range(token.i, max(token.i - len(doc.user_data), -1), -1):
        shift = doc[index].idx
        if (value := doc.user_data.get(_shifted(shift))) and (found := _find_in(value, token, shift)):
            return found
    return next(filter(None, (_find_in(value, token, key[2]) for key, value in _stored(doc))), ("", ()))


def _find_in(value: Any, token: Token, shift: int) -> tuple[str, tuple[float, ...]] | None:
    if value[0] != FORMAT_VERSION:
        raise TwolevelError(f"the Doc's cohorts have format version {value[0]}; upgrade spacy-twolevel to read them")
    _, records, places, probabilities = value
    offset, index = token.idx - shift, token.i
    if index >= len(records) or _PLACE.unpack_from(places, _PLACE.size * index)[0] != offset:
        index = bisect_left(range(len(records)), offset, key=lambda i: _PLACE.unpack_from(places, _PLACE.size * i)[0])
    if index == len(records):
        return None
    start, orth, first = _PLACE.unpack_from(places, _PLACE.size * index)
    if (start, orth) != (offset, token.orth & 0x7FFFFFFF):
        return None
    count = records[index].count("\0") // RECORD_FIELDS
    return records[index], struct.unpack_from(f"<{count}f", probabilities, 4 * first)


def cohort(token: Token) -> list[Reading]:
    record, probabilities = _find(token)
    ranked = sorted(zip(probabilities, parse_record(record), strict=True), key=lambda pair: -pair[0])
    return [reading for _, reading in ranked]


def reading(token: Token) -> Reading | None:
    return next(iter(cohort(token)), None)


def deep(token: Token) -> str | None:
    chosen = reading(token)
    return chosen.deep if chosen else None


def deep_forms(token: Token) -> list[str]:
    return list(dict.fromkeys(reading.deep for reading in cohort(token)))


def confidence(token: Token) -> float:
    return max(_find(token)[1], default=0.0)


def summaries(doc: Doc) -> list[tuple[float, bool, bool]]:
    """For each token, with no `Reading` made: its confidence, whether it has a reading, and whether that is a guess."""
    found = []
    for record, probabilities in map(_find, doc):
        best = max(probabilities, default=0.0)
        guessed = bool(record) and record.split("\0")[RECORD_FIELDS * probabilities.index(best) + 7] == "1"
        found.append((best, bool(record), guessed))
    return found


def _refuse(token: Token, value: Any) -> None:
    """Without a setter, spaCy would store the value where nothing reads it."""
    raise AttributeError("twolevel's extensions are read-only; set the token's lemma_, pos_ or morph instead")


def register_extensions() -> None:
    for getter in (cohort, reading, deep, deep_forms, confidence):
        taken = Token.get_extension(getter.__name__)
        if taken and taken[2] is not getter:
            warn(f"token._.{getter.__name__} was already an extension, and the twolevel component replaces it")
        Token.set_extension(getter.__name__, getter=getter, setter=_refuse, force=True)
