# cython: boundscheck=False, wraparound=False
"""Minimization by refining states and arcs in turn, after Valmari and Lehtinen: O(arcs × log states)."""

import cython

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.determinize import determinize
from spacy_twolevel.automata.graph import Graph, Groups
from spacy_twolevel.automata.vector import IntVector


def minimize(automaton: Automaton) -> Automaton:
    """The trim, minimal, deterministic automaton of the same language. Equal languages give equal arrays."""
    graph: Graph = Graph(trim(determinize(automaton)))
    return _merge(graph, _equivalent_states(graph))


def trim(automaton: Automaton) -> Automaton:
    """Keep the states that lie on a path from the start to a final state."""
    graph: Graph = Graph(automaton)
    sources: IntVector = graph.sources()
    incoming: Groups = Groups(graph.targets, graph.finals.size)
    blocks: IntVector = IntVector()
    blocks.fill(graph.finals.size, -1)
    pending: IntVector = IntVector()
    state: cython.int
    index: cython.int
    for state in range(graph.finals.size):
        if graph.finals.data[state]:
            pending.push(state)
    while pending.size:
        pending.size -= 1
        state = pending.data[pending.size]
        if blocks.data[state] < 0:
            blocks.data[state] = state
            for index in range(incoming.starts.data[state], incoming.starts.data[state + 1]):
                pending.push(sources.data[incoming.members.data[index]])
    return _merge(graph, blocks) if blocks.data[0] == 0 else Automaton.from_states([(False, [])])


@cython.cfunc
def _merge(graph: Graph, blocks: IntVector) -> Automaton:
    """One state for each block that the start reaches, depth first so that a word's states lie close together."""
    numbers: IntVector = IntVector()
    numbers.fill(graph.finals.size, -1)
    order: IntVector = IntVector()
    pending: IntVector = IntVector([0])
    state: cython.int
    arc: cython.int
    index: cython.int
    while pending.size:
        pending.size -= 1
        state = pending.data[pending.size]
        if blocks.data[state] >= 0 and numbers.data[blocks.data[state]] < 0:
            numbers.data[blocks.data[state]] = order.size
            order.push(state)
            pending.copy(graph.targets, graph.offsets.data[state], graph.offsets.data[state + 1])
    result: Graph = Graph()
    for index in range(order.size):
        state = order.data[index]
        for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
            block: cython.int = blocks.data[graph.targets.data[arc]]
            if block >= 0:
                result.add_arc(graph.labels.data[arc], numbers.data[block])
        result.end_state(graph.finals.data[state])
    return result.automaton()


@cython.cfunc
def _equivalent_states(graph: Graph) -> IntVector:
    sources: IntVector = graph.sources()
    incoming: Groups = Groups(graph.targets, graph.finals.size)
    states: _Partition = _Partition(Groups(graph.finals, 2))
    arcs: _Partition = _Partition(Groups(graph.labels, graph.label_count()))
    state_block: cython.int = 1  # All blocks but one suffice to split by.
    arc_block: cython.int = 0
    index: cython.int
    place: cython.int
    while arc_block < arcs.starts.size:
        for index in range(arcs.starts.data[arc_block], arcs.ends.data[arc_block]):
            states.mark(sources.data[arcs.members.data[index]])
        states.split()
        arc_block += 1
        while state_block < states.starts.size:
            for index in range(states.starts.data[state_block], states.ends.data[state_block]):
                state: cython.int = states.members.data[index]
                for place in range(incoming.starts.data[state], incoming.starts.data[state + 1]):
                    arcs.mark(incoming.members.data[place])
            arcs.split()
            state_block += 1
    return states.blocks


@cython.final
@cython.cclass
class _Partition:
    """Blocks of numbers, each a stretch of `members` with its marked members at the front."""

    members: IntVector
    places: IntVector
    blocks: IntVector
    starts: IntVector
    ends: IntVector
    marked: IntVector
    touched: IntVector

    def __init__(self, groups: Groups) -> None:
        self.members = groups.members
        self.places, self.blocks, self.touched = IntVector(), IntVector(), IntVector()
        self.starts, self.ends, self.marked = IntVector(), IntVector(), IntVector()
        self.places.fill(self.members.size, 0)
        self.blocks.fill(self.members.size, 0)
        index: cython.int
        for index in range(self.members.size):
            self.places.data[self.members.data[index]] = index
        for index in range(groups.starts.size - 1):
            if groups.starts.data[index] < groups.starts.data[index + 1]:
                self.add_block(groups.starts.data[index], groups.starts.data[index + 1])

    @cython.cfunc
    def add_block(self, start: cython.int, end: cython.int) -> cython.int:
        index: cython.int
        for index in range(start, end):
            self.blocks.data[self.members.data[index]] = self.starts.size
        self.starts.push(start)
        self.ends.push(end)
        return self.marked.push(0)

    @cython.cfunc
    def mark(self, member: cython.int) -> cython.int:
        block: cython.int = self.blocks.data[member]
        front: cython.int = self.starts.data[block] + self.marked.data[block]
        displaced: cython.int = self.members.data[front]
        self.members.data[self.places.data[member]] = displaced
        self.places.data[displaced] = self.places.data[member]
        self.members.data[front] = member
        self.places.data[member] = front
        self.marked.data[block] += 1
        return self.touched.push(block) if self.marked.data[block] == 1 else 0

    @cython.cfunc
    def split(self) -> cython.int:
        """Part each touched block's marked members from the others. The smaller half is the new block."""
        while self.touched.size:
            self.touched.size -= 1
            block: cython.int = self.touched.data[self.touched.size]
            start: cython.int = self.starts.data[block]
            end: cython.int = self.ends.data[block]
            middle: cython.int = start + self.marked.data[block]
            self.marked.data[block] = 0
            if middle == end:
                continue
            if middle - start <= end - middle:
                self.starts.data[block] = middle
                self.add_block(start, middle)
            else:
                self.ends.data[block] = middle
                self.add_block(middle, end)
        return 0
