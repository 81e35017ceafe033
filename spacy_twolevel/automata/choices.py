# cython: boundscheck=False, wraparound=False
"""Finds the arcs that determinization has to leave as choices, because merging them with others might never end."""

import cython

from spacy_twolevel.automata import cycles
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.moves import Moves
from spacy_twolevel.automata.vector import IntVector

AT_BOUNDARY, IN_EMPTY_LOOP, IN_LOOP = 1, 2, 3


def lasting_choices(graph: Graph, moves: Moves, boundaries: IntVector, keep_loops: cython.bint) -> IntVector:
    """For each arc 0, or why it is kept. `boundaries` marks labels.

    The other arcs have no cycle that reads nothing, and with `keep_loops` no cycle at all.
    """
    kept: IntVector = IntVector()
    usable: IntVector = IntVector()
    arc: cython.int
    index: cython.int
    for arc in range(graph.labels.size):
        move: cython.int = graph.labels.data[arc]
        kept.push(0)
        for index in range(moves.table.starts.data[move] + 1, moves.table.starts.data[move + 1]):
            if boundaries.data[moves.table.items.data[index]]:
                kept.data[arc] = AT_BOUNDARY
        usable.push(not kept.data[arc] and not moves.input(move))
    looping: IntVector = cycles.states_on_cycles(graph, usable)
    for arc in range(graph.labels.size):
        if usable.data[arc] and looping.data[graph.targets.data[arc]]:
            kept.data[arc] = IN_EMPTY_LOOP
        usable.data[arc] = not kept.data[arc]
    if keep_loops:
        looping = cycles.states_on_cycles(graph, usable)
        for arc in range(graph.labels.size):
            if usable.data[arc] and moves.input(graph.labels.data[arc]) and looping.data[graph.targets.data[arc]]:
                kept.data[arc] = IN_LOOP
    return kept


def loop_entrances(automaton: Automaton, is_boundary: list[bool]) -> list[int]:
    """The arcs that end one step before a loop that they are no part of. Compounding does not count as a loop."""
    graph: Graph = Graph(automaton)
    boundaries: IntVector = IntVector(is_boundary)
    usable: IntVector = IntVector()
    arc: cython.int
    for arc in range(graph.labels.size):
        usable.push(not boundaries.data[graph.labels.data[arc]])
    looping: IntVector = cycles.states_on_cycles(graph, usable)
    sources: IntVector = graph.sources()
    before_loop: IntVector = IntVector([0] * graph.finals.size)
    for arc in range(graph.labels.size):
        before_loop.data[sources.data[arc]] |= looping.data[graph.targets.data[arc]]
    return [
        arc
        for arc in range(graph.labels.size)
        if before_loop.data[graph.targets.data[arc]] and not looping.data[sources.data[arc]]
    ]
