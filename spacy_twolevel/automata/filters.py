# cython: boundscheck=False, wraparound=False
"""Deterministic automata that run side by side, as two-level rules do."""

from collections.abc import Sequence

import cython

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector


class Filters:
    """The intersection of the filters, computed a step at a time as steps are asked for."""

    def __init__(self, filters: Sequence[Automaton]) -> None:
        self.arcs, self.joints, self.steps = Interner(), Interner(), Interner()
        self.targets, self.finals, self.accepting = IntVector(), IntVector(), IntVector()
        self.outcomes, self.joint = IntVector(), IntVector()
        state: cython.int
        arc: cython.int
        for automaton in filters:
            graph: Graph = Graph(automaton)
            first: cython.int = self.finals.size
            self.joint.push(first)
            self.finals.copy(graph.finals, 0, graph.finals.size)
            for state in range(graph.finals.size):
                for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
                    if self.arcs.add_pair(first + state, graph.labels.data[arc]) == self.targets.size:
                        self.targets.push(first + graph.targets.data[arc])
        self.number_joint()

    def number_joint(self) -> cython.int:
        number: cython.int = self.joints.add(self.joint)
        index: cython.int
        if number == self.accepting.size:
            accepts: cython.int = 1
            for index in range(self.joint.size):
                accepts &= self.finals.data[self.joint.data[index]]
            self.accepting.push(accepts)
        return number

    def step(self, joint: cython.int, label: cython.int) -> cython.int:
        """The joint state after a label, or -1 if some filter refuses it."""
        step: cython.int = self.steps.add_pair(joint, label)
        index: cython.int
        if step == self.outcomes.size:
            self.outcomes.push(-1)
            for index in range(self.joint.size):
                arc: cython.int = self.arcs.find_pair(self.joints.items.data[joint * self.joint.size + index], label)
                if arc < 0:
                    return -1
                self.joint.data[index] = self.targets.data[arc]
            self.outcomes.data[step] = self.number_joint()
        return self.outcomes.data[step]
