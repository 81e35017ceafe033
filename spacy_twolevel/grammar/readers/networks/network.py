"""A transducer with two sides, gathered an arc at a time."""

import math
from array import array
from collections import Counter
from pathlib import Path

from spacy_twolevel.automata.graph import from_arcs
from spacy_twolevel.automata.machine import EMPTY, HEAVIEST, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.errors import Position, TwolevelError, warn

_EPSILONS = ("@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>")
_UNKNOWN = "@_UNKNOWN_SYMBOL_@"
_START, _END = 0, 1


def _symbol(name: str) -> str:
    return EMPTY if name in _EPSILONS else name.replace("\0", "")


class Network:
    def __init__(self, path: Path) -> None:
        self.position = Position(str(path))
        self._sources, self._labels, self._targets = array("i"), array("i"), array("i")
        self._numbers: dict[tuple[str, str, float], int] = {(EMPTY, EMPTY, 0.0): 0}
        self._states: dict[int, int] = {}
        self._count = 2

    def begin(self, start: int, symbols: list[str]) -> None:
        """Begin another transducer, which numbers its states anew. Its `symbols` are not among the unknown ones."""
        self._states = {}
        self._add(_START, EMPTY, EMPTY, 0.0, self._state(start))
        for symbol in symbols:
            if len(symbol) == 1:
                self._numbers.setdefault((symbol, symbol, 0.0), len(self._numbers))

    def add_arc(self, source: int, upper: str, lower: str, weight: float, target: int) -> None:
        self._add(self._state(source), upper, lower, weight, self._state(target))

    def add_final(self, state: int, weight: float) -> None:
        if weight != math.inf:
            self._add(self._state(state), EMPTY, EMPTY, weight, _END)

    def machine(self) -> Machine:
        """The side that has more tags is taken for the tag forms, and the other for the deep forms."""
        arcs = [((_symbol(upper), _symbol(lower)), weight) for upper, lower, weight in self._numbers]
        tags = Counter[int]()
        for number, count in Counter(self._labels).items():
            for side, symbol in enumerate(arcs[number][0]):
                tags[side] += count * (len(symbol) > 1 and (symbol[0] in "+<[" or symbol[-1] == "+"))
        turned = tags[1] > tags[0]
        table, numbers, lost = LabelTable(), [], set()
        for number, (sides, weight) in enumerate(arcs):
            tag, deep = sides[::-1] if turned else sides
            if not abs(weight) <= HEAVIEST:
                raise TwolevelError(f"the weight {weight:g} is not between -{HEAVIEST} and {HEAVIEST}", self.position)
            lost |= {number} if _UNKNOWN in (tag, deep) else set()
            numbers.append(0 if number in lost else table[Label(tag, deep, EMPTY, round(weight * WEIGHT_UNIT))])
        targets = self._targets
        if lost:
            warn(
                f"arcs with {_UNKNOWN} are left out: a symbol that no arc names may only stand for itself",
                self.position,
            )
            targets = array(
                "i", [self._count if label in lost else to for label, to in zip(self._labels, targets, strict=True)]
            )
        finals = array("i", [0]) * (self._count + 1)
        finals[_END] = 1
        labels = array("i", map(numbers.__getitem__, self._labels))
        return Machine(from_arcs(*map(IntVector, (self._sources, labels, targets, finals))), list(table))

    def _state(self, name: int) -> int:
        number = self._states.setdefault(name, self._count)
        self._count += number == self._count
        return number

    def _add(self, source: int, upper: str, lower: str, weight: float, target: int) -> None:
        self._sources.append(source)
        self._labels.append(self._numbers.setdefault((upper, lower, weight), len(self._numbers)))
        self._targets.append(target)
