# cython: boundscheck=False, wraparound=False
"""Takes some strings out of a language and puts others in."""

import cython

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector


def revise(old: Automaton, removed: Automaton, added: Automaton) -> Automaton:
    """(old − removed) ∪ added, for deterministic automata."""
    base: Graph = Graph(old)
    less: Graph = Graph(removed)
    more: Graph = Graph(added)
    states: Interner = Interner()  # A state of each, or -1 where the string so far has left it.
    triple: IntVector = IntVector([0, 0, 0])
    states.add(triple)
    result: Graph = Graph()
    arc: cython.int
    while result.finals.size < states.count:
        in_base: cython.int = states.items.data[3 * result.finals.size]
        in_less: cython.int = states.items.data[3 * result.finals.size + 1]
        in_more: cython.int = states.items.data[3 * result.finals.size + 2]
        if in_base >= 0:
            for arc in range(base.offsets.data[in_base], base.offsets.data[in_base + 1]):
                triple.data[0] = base.targets.data[arc]
                triple.data[1] = _target(less, in_less, base.labels.data[arc])
                triple.data[2] = _target(more, in_more, base.labels.data[arc])
                result.add_arc(base.labels.data[arc], states.add(triple))
        if in_more >= 0:
            for arc in range(more.offsets.data[in_more], more.offsets.data[in_more + 1]):
                if _target(base, in_base, more.labels.data[arc]) < 0:
                    triple.data[0], triple.data[1], triple.data[2] = -1, -1, more.targets.data[arc]
                    result.add_arc(more.labels.data[arc], states.add(triple))
        result.end_state((_accepts(base, in_base) and not _accepts(less, in_less)) or _accepts(more, in_more))
    return result.automaton()


@cython.cfunc
@cython.exceptval(check=False)
def _target(graph: Graph, state: cython.int, label: cython.int) -> cython.int:
    arc: cython.int
    if state >= 0:
        for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
            if graph.labels.data[arc] == label:
                return graph.targets.data[arc]
    return -1


@cython.cfunc
def _accepts(graph: Graph, state: cython.int) -> cython.bint:
    return state >= 0 and graph.finals.data[state] != 0
