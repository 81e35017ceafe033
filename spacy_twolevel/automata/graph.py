# cython: boundscheck=False, wraparound=False
"""An automaton as the kernel's algorithms read and build it."""

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.vector import IntVector


class Graph:
    """A view of an `Automaton`, or a new one that is written a state at a time: its arcs, then `end_state`."""

    def __init__(self, automaton: Automaton | None = None) -> None:
        self.offsets, self.labels, self.targets, self.finals = map(IntVector, automaton or ([0], [], [], []))
        self.most_states = limits.STATES.value

    def add_arc(self, label: cython.int, target: cython.int) -> cython.int:
        self.labels.push(label)
        return self.targets.push(target)

    def end_state(self, final: cython.bint) -> cython.int:
        if self.finals.size == self.most_states:
            raise limits.STATES.exceeded("the transducer")
        if self.finals.size % 0x10000 == 0xFFFF:
            _heed_signals()
        self.offsets.push(self.labels.size)
        return self.finals.push(final)

    def sources(self) -> IntVector:
        """The state that each arc leaves."""
        sources: IntVector = IntVector()
        state: cython.int
        for state in range(self.finals.size):
            sources.fill(self.offsets.data[state + 1], state)
        return sources

    def label_count(self) -> int:
        largest: cython.int = 0
        arc: cython.int
        for arc in range(self.labels.size):
            largest = max(largest, self.labels.data[arc])
        return largest + 1

    def automaton(self) -> Automaton:
        return Automaton(
            self.offsets.as_array(), self.labels.as_array(), self.targets.as_array(), self.finals.as_array()
        )


class Groups:
    """The indexes of `keys`, grouped by their value: those with key `k` are `members[starts[k]:starts[k + 1]]`."""

    def __init__(self, keys: IntVector, key_count: cython.int) -> None:
        self.starts = IntVector()
        self.starts.fill(key_count + 1, 0)
        self.members = IntVector()
        self.members.fill(keys.size, 0)
        index: cython.int
        for index in range(keys.size):
            self.starts.data[keys.data[index]] += 1
        for index in range(key_count):
            self.starts.data[index + 1] += self.starts.data[index]
        for index in range(keys.size - 1, -1, -1):
            self.starts.data[keys.data[index]] -= 1
            self.members.data[self.starts.data[keys.data[index]]] = index


def _heed_signals() -> None:
    """Let Ctrl-C through: compiled code is only interrupted where it calls the interpreter."""
    Automaton.from_states(())


def from_arcs(sources: IntVector, labels: IntVector, targets: IntVector, finals: IntVector) -> Automaton:
    """An automaton from arcs in any order."""
    by_source: Groups = Groups(sources, finals.size)
    graph: Graph = Graph()
    state: cython.int
    index: cython.int
    for state in range(finals.size):
        for index in range(by_source.starts.data[state], by_source.starts.data[state + 1]):
            graph.add_arc(labels.data[by_source.members.data[index]], targets.data[by_source.members.data[index]])
        graph.end_state(finals.data[state])
    return graph.automaton()
