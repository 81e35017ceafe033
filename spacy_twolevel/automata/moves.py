# cython: boundscheck=False, wraparound=False
"""Word transducers while they are being built: automata whose labels are moves."""

from typing import Any

import cython

from spacy_twolevel.automata.automaton import Automaton, Ints
from spacy_twolevel.automata.graph import Graph, Groups
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector

if not cython.compiled:
    from spacy_twolevel.automata.transducer import ARC_SIZE, INPUT, OUTPUT, TARGET


class Moves:
    """Numbers moves, each an input code followed by the labels to write. Move 0 reads and writes nothing."""

    def __init__(self) -> None:
        self.table = Interner()
        self.draft = IntVector([0])
        self.end()

    def copy(self) -> Any:
        twin: Moves = Moves()
        move: cython.int
        for move in range(self.table.count):
            twin.table.add_part(self.table.items, self.table.starts.data[move], self.table.starts.data[move + 1])
        return twin

    def input(self, move: cython.int) -> cython.int:
        return self.table.items.data[self.table.starts.data[move]]

    def begin(self, code: cython.int) -> cython.int:
        self.draft.size = 0
        return self.draft.push(code)

    def append_output(self, move: cython.int) -> cython.int:
        return self.draft.copy(self.table.items, self.table.starts.data[move] + 1, self.table.starts.data[move + 1])

    def end(self) -> cython.int:
        return self.table.add(self.draft)


def silent_move(moves: Moves, code: cython.int) -> int:
    """The move that reads `code` and writes nothing."""
    moves.begin(code)
    return moves.end()


def reversed_move(moves: Moves, move: cython.int) -> int:
    """The move that writes the same labels backwards. One that read the end of the input now reads nothing."""
    index: cython.int
    moves.begin(0 if moves.input(move) == END_OF_INPUT else moves.input(move))
    for index in range(moves.table.starts.data[move + 1] - 1, moves.table.starts.data[move], -1):
        moves.draft.push(moves.table.items.data[index])
    return moves.end()


def fold_chains(automaton: Automaton, label_inputs: list[int], moves: Moves) -> Automaton:
    """A trim automaton over moves, with each stretch that offers no choice and reads one symbol at most as one arc."""
    graph: Graph = Graph(automaton)
    inputs: IntVector = IntVector(label_inputs)
    end_code: cython.int = END_OF_INPUT
    accepted: cython.int = graph.finals.size  # The one final state, reached by reading the end of the input.
    numbers: IntVector = IntVector([0])
    numbers.fill(accepted + 1, -1)
    order: IntVector = IntVector([0])
    result: Graph = Graph()
    arc: cython.int
    while result.finals.size < order.size:
        state: cython.int = order.data[result.finals.size]
        if state != accepted:
            last: cython.int = graph.offsets.data[state + 1]
            for arc in range(graph.offsets.data[state], last + graph.finals.data[state]):
                target: cython.int = accepted
                moves.begin(end_code)
                if arc < last:
                    target = _follow_chain(graph, inputs, arc, moves.draft, end_code)
                if numbers.data[target] < 0:
                    numbers.data[target] = order.size
                    order.push(target)
                result.add_arc(moves.end(), numbers.data[target])
        result.end_state(state == accepted)
    return result.automaton()


@cython.cfunc
def _follow_chain(
    graph: Graph, inputs: IntVector, arc: cython.int, move: IntVector, end_code: cython.int
) -> cython.int:
    move.data[0] = 0
    while True:
        move.data[0] += inputs.data[graph.labels.data[arc]]
        move.push(graph.labels.data[arc])
        state: cython.int = graph.targets.data[arc]
        arc = graph.offsets.data[state]
        if graph.offsets.data[state + 1] - arc + graph.finals.data[state] != 1:
            return state
        if move.data[0] and (graph.finals.data[state] or inputs.data[graph.labels.data[arc]]):
            return state
        if graph.finals.data[state]:
            move.data[0] = end_code
            return graph.finals.size


def lay_out(automaton: Automaton, moves: Moves) -> tuple[Ints, Ints, Ints, Ints]:
    """The arrays of a `Transducer`, with only the outputs that are used, and with no look-aheads yet."""
    graph: Graph = Graph(automaton)
    inputs: IntVector = IntVector()
    arc: cython.int
    index: cython.int
    code_count: cython.int = 1
    for arc in range(graph.labels.size):
        inputs.push(moves.input(graph.labels.data[arc]))
        code_count = max(code_count, inputs.data[arc] + 1)
    by_input: Groups = Groups(inputs, code_count)
    sources: IntVector = graph.sources()
    next_place: IntVector = IntVector(list(automaton.offsets))
    used: Interner = Interner()
    numbers: IntVector = IntVector()
    numbers.fill(moves.table.count, -1)
    arcs: IntVector = IntVector()
    arcs.fill(ARC_SIZE * graph.labels.size, 0)
    for arc in range(graph.labels.size):
        move: cython.int = graph.labels.data[arc]
        if numbers.data[move] < 0:
            start: cython.int = moves.table.starts.data[move] + 1
            numbers.data[move] = used.add_part(moves.table.items, start, moves.table.starts.data[move + 1])
    for index in range(graph.labels.size):
        arc = by_input.members.data[index]
        place: cython.int = ARC_SIZE * next_place.data[sources.data[arc]]
        next_place.data[sources.data[arc]] += 1
        arcs.data[place + INPUT], arcs.data[place + TARGET] = inputs.data[arc], graph.targets.data[arc]
        arcs.data[place + OUTPUT] = numbers.data[graph.labels.data[arc]]
    return automaton.offsets, arcs.as_array(), used.starts.as_array(), used.items.as_array()
