"""A chooser's features and weights, and their file."""

import sys
from array import array
from dataclasses import dataclass
from typing import Any

from spacy_twolevel.runtime.container import Reader, Writer
from spacy_twolevel.tagger.chooser.features import FEATURES, NO_FEATURES
from spacy_twolevel.tagger.chooser.templates import Templates

FORMAT_VERSION = 1

_KIND = "chooser model"


@dataclass
class Model:
    features: dict[str, Any]
    weights: array
    """16-bit integers in 1024ths, found by a feature's hash. Their number is a power of two."""

    @classmethod
    def untrained(cls, size: int) -> "Model":
        return cls(FEATURES, array("h", [0]) * size)

    @classmethod
    def by_weight(cls) -> "Model":
        """Ranks readings by the grammar's weights alone."""
        return cls(NO_FEATURES, array("h", [0]))

    @classmethod
    def from_bytes(cls, content: bytes) -> "Model":
        reader = Reader(content, _KIND, FORMAT_VERSION)
        with reader.checking():
            weights = array("h")
            weights.frombytes(reader.bytes_at(reader.header["weights"]))
            if len(weights).bit_count() != 1 or len(weights) > 1 << 28:
                raise ValueError("the number of weights is not a power of two")
            Templates(reader.header["features"])
            return cls(reader.header["features"], _little_endian(weights))

    def to_bytes(self) -> bytes:
        writer = Writer()
        place = writer.add_bytes(_little_endian(self.weights[:]).tobytes())
        return writer.finish(_KIND, FORMAT_VERSION, {"features": self.features, "weights": place})


def _little_endian(weights: array) -> array:
    if sys.byteorder != "little":
        weights.byteswap()
    return weights
