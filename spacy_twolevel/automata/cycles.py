# cython: boundscheck=False, wraparound=False
"""Finds the states that lie on cycles, by Tarjan's search for strongly connected components."""

import cython

from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.vector import IntVector


def states_on_cycles(graph: Graph, usable: IntVector) -> IntVector:
    """1 for each state that can be reached from itself by the arcs that are marked in `usable`."""
    done: cython.int = graph.finals.size
    on_cycle: IntVector = IntVector([0] * done)
    places: IntVector = IntVector([-1] * done)  # on `open_states`; -1 before that, and `done` after
    lowest: IntVector = IntVector([0] * done)
    next_arc: IntVector = IntVector(list(graph.offsets.as_array()))
    open_states: IntVector = IntVector()
    trail: IntVector = IntVector()
    root: cython.int
    index: cython.int
    for root in range(done):
        if places.data[root] < 0:
            trail.push(root)
        while trail.size:
            state: cython.int = trail.data[trail.size - 1]
            if places.data[state] < 0:
                places.data[state] = lowest.data[state] = open_states.size
                open_states.push(state)
            arc: cython.int = next_arc.data[state]
            if arc < graph.offsets.data[state + 1]:
                target: cython.int = graph.targets.data[arc]
                if usable.data[arc] and places.data[target] < 0:
                    trail.push(target)  # The arc is looked at again on the way back.
                    continue
                next_arc.data[state] += 1
                if usable.data[arc] and places.data[target] < done:
                    lowest.data[state] = min(lowest.data[state], lowest.data[target])
                    on_cycle.data[state] = 1
                continue
            trail.size -= 1
            first: cython.int = places.data[state]
            if lowest.data[state] == first:
                for index in range(first, open_states.size):
                    places.data[open_states.data[index]] = done
                open_states.size = first
    return on_cycle
