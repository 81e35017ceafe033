"""The one shape that every algorithm here reads and writes."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

Ints = Sequence[int]
"""32-bit integers in one buffer: an `array("i")` or a memoryview."""

EPSILON = 0


class Automaton(NamedTuple):
    """An acceptor over integer labels. State 0 starts, and label 0 is ε.

    The arcs of state `s` stand at `offsets[s]` up to `offsets[s + 1]` in `labels` and `targets`.
    """

    offsets: Ints
    labels: Ints
    targets: Ints
    finals: Ints

    @classmethod
    def from_states(cls, states: Iterable[tuple[bool, Iterable[tuple[int, int]]]]) -> "Automaton":
        """Build from each state's finality and its (label, target) arcs."""
        offsets, labels, targets, finals = array("i", [0]), array("i"), array("i"), array("i")
        for final, arcs in states:
            finals.append(final)
            for label, target in sorted(arcs):
                labels.append(label)
                targets.append(target)
            offsets.append(len(labels))
        return cls(offsets, labels, targets, finals)

    @property
    def state_count(self) -> int:
        return len(self.finals)

    @property
    def arc_count(self) -> int:
        return len(self.labels)

    def arcs(self, state: int) -> Iterator[tuple[int, int]]:
        """The (label, target) arcs that leave a state."""
        start, end = self.offsets[state], self.offsets[state + 1]
        return zip(self.labels[start:end], self.targets[start:end], strict=True)
