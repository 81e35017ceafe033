# cython: boundscheck=False, wraparound=False
"""Walks one automaton with filters running beside it, building only the states that the walk reaches."""

from collections.abc import Sequence
from itertools import accumulate, chain

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.filters import Filters
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector

Choices = Sequence[tuple[int, int]]
"""Ways to take an arc: the label that the filters see (0 for none), and the label that the result gets."""


def filtered_product(
    guide: Automaton, choices: Sequence[Choices], insertions: Choices, filters: Sequence[Automaton]
) -> Automaton:
    """The paths of `guide`, each label replaced by one of its `choices`, that all the deterministic `filters` accept.

    `insertions` may come anywhere but straight after a label that the filters did not see, so each path is built once.
    """
    beside: Filters = Filters(filters)
    graph: Graph = Graph(guide)
    all_choices = [*choices, insertions]
    starts: IntVector = IntVector(accumulate(map(len, all_choices), initial=0))
    options: IntVector = IntVector(chain.from_iterable(chain.from_iterable(all_choices)))
    inserting: cython.int = len(choices)
    after_unseen: cython.int = 1 if insertions else 0
    states: Interner = Interner()  # (2 × guide state + whether insertions are barred, the filters' joint state)
    states.add_pair(0, 0)
    result: Graph = Graph()
    most_arcs: cython.longlong = limits.most_grown_arcs(guide.arc_count + beside.targets.size)
    arc: cython.int
    option: cython.int
    while result.finals.size < states.count:
        state: cython.int = states.items.data[2 * result.finals.size] >> 1
        barred: cython.int = states.items.data[2 * result.finals.size] & 1
        joint: cython.int = states.items.data[2 * result.finals.size + 1]
        end: cython.int = graph.offsets.data[state + 1]
        for arc in range(graph.offsets.data[state], end + 1 - barred):
            label: cython.int = graph.labels.data[arc] if arc < end else inserting
            target: cython.int = 2 * (graph.targets.data[arc] if arc < end else state)
            for option in range(starts.data[label], starts.data[label + 1]):
                seen: cython.int = options.data[2 * option]
                following: cython.int = beside.step(joint, seen) if seen else joint
                if following >= 0:
                    product_target: cython.int = states.add_pair(target if seen else target + after_unseen, following)
                    result.add_arc(options.data[2 * option + 1], product_target)
        result.end_state(graph.finals.data[state] and beside.accepting.data[joint])
        # Where the filters explode, their steps and joint states take more room than the arcs.
        if result.labels.size + 3 * beside.steps.count + beside.joints.items.size // 8 > most_arcs:
            raise limits.GROWTH.exceeded("the lexicon, once it is composed with the rules,")
    return result.automaton()
