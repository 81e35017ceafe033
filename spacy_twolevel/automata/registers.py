# cython: boundscheck=False, wraparound=False
"""The features that flag diacritics set and test, as they stand at one point of a path."""

import cython

from spacy_twolevel.automata.flags import parse_flags
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import Label
from spacy_twolevel.automata.vector import IntVector

_SET = cython.declare(cython.int, 0)
_REQUIRE = cython.declare(cython.int, 1)
_DISALLOW = cython.declare(cython.int, 2)
_UNIFY = cython.declare(cython.int, 3)


class Registers:
    """A feature's value is 0 while it is not set, `n` for the value numbered `n`, and `-n` for anything but that.

    The flags of label `n` are the triples (operation, feature, value) from `starts[n]` to `starts[n + 1]`.
    """

    def __init__(self, labels: list[Label]) -> None:
        self.starts, self.operations, self.changes = IntVector([0]), IntVector(), IntVector()
        features: dict[str, int] = {}
        values: dict[str, int] = {}
        for label in labels:
            for operation, feature, name in parse_flags(label.flags) if label.flags else ():
                any_value = operation == "C" or (operation in "RD" and not name)
                value = 0 if any_value else values.setdefault(name, len(values) + 1)
                self.operations.push({"R": _REQUIRE, "D": _DISALLOW, "U": _UNIFY}.get(operation, _SET))
                self.operations.push(features.setdefault(feature, len(features)))
                self.operations.push(-value if operation == "N" else value)
            self.starts.push(self.operations.size)
        self.count = len(features)
        self.values = IntVector([0] * self.count)

    def obey(self, label: cython.int) -> cython.bint:
        """Whether the label's flags hold. What they set is noted in `changes`, even if a later one fails."""
        index: cython.int
        for index in range(self.starts.data[label], self.starts.data[label + 1], 3):
            operation: cython.int = self.operations.data[index]
            feature: cython.int = self.operations.data[index + 1]
            value: cython.int = self.operations.data[index + 2]
            now: cython.int = self.values.data[feature]
            if operation == _REQUIRE or operation == _DISALLOW:  # noqa: SIM109
                if (now == value if value else now != 0) != (operation == _REQUIRE):
                    return False
            elif now != value:
                if operation == _UNIFY and (now > 0 or now == -value):
                    return False
                self.changes.push(feature)
                self.changes.push(now)
                self.values.data[feature] = value
        return True

    def rewind(self, size: cython.int) -> cython.int:
        """Undo what was set since `changes` had this size."""
        while self.changes.size > size:
            self.changes.size -= 2
            self.values.data[self.changes.data[self.changes.size]] = self.changes.data[self.changes.size + 1]
        return 0

    def load(self, stored: Interner, number: cython.int) -> cython.int:
        """Take the values that were added to `stored` under a number."""
        feature: cython.int
        self.changes.size = 0
        for feature in range(self.count):
            self.values.data[feature] = stored.items.data[number * self.count + feature]
        return 0
