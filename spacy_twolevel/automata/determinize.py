# cython: boundscheck=False, wraparound=False
"""The subset construction, over whole labels."""

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector

# Subsets can be few and still too large to hold.
_MEMBERS_PER_STATE = 16
_MEMBERS_PER_STATE_OF_FEW = 200


def determinize(automaton: Automaton) -> Automaton:
    """An automaton of the same language with no ε-arcs, and each state's labels distinct and in order."""
    if _is_deterministic(Graph(automaton)):
        return automaton
    subsets: _Subsets = _Subsets(automaton)
    most_members = _MEMBERS_PER_STATE * limits.STATES.value
    result = subsets.build(limits.most_grown(automaton.state_count), most_members)
    if result is None and subsets.subsets.items.size > most_members:
        raise limits.STATES.exceeded("the transducer")
    if result is None:
        raise limits.GROWTH.exceeded("the transducer, once it is deterministic,")
    return result


def determinize_within(automaton: Automaton, most_states: int) -> Automaton | None:
    """The same under the caller's own limit, past which it gives None."""
    return _Subsets(automaton).build(most_states, _MEMBERS_PER_STATE_OF_FEW * most_states)


@cython.cfunc
def _is_deterministic(graph: Graph) -> cython.bint:
    state: cython.int
    arc: cython.int
    for state in range(graph.finals.size):
        previous: cython.int = 0
        for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
            if graph.labels.data[arc] <= previous:
                return False
            previous = graph.labels.data[arc]
    return True


@cython.final
@cython.cclass
class _Subsets:
    graph: Graph
    subsets: Interner
    pending: IntVector
    members: IntVector
    seen_at: IntVector
    clock: cython.int
    labels: IntVector
    last_arc: IntVector
    earlier_arc: IntVector

    def __init__(self, automaton: Automaton) -> None:
        self.graph = Graph(automaton)
        self.subsets = Interner()
        self.pending, self.members, self.labels = IntVector([0]), IntVector(), IntVector()
        self.seen_at, self.last_arc, self.earlier_arc = IntVector(), IntVector(), IntVector()
        self.clock = 0
        self.seen_at.fill(automaton.state_count, 0)
        self.last_arc.fill(self.graph.label_count(), -1)
        self.earlier_arc.fill(automaton.arc_count, -1)

    def build(self, most_subsets: cython.longlong, most_members: cython.longlong) -> Automaton | None:
        result: Graph = Graph()
        most_arcs: cython.longlong = limits.most_grown_arcs(self.graph.labels.size)
        index: cython.int
        self.close()
        while result.finals.size < self.subsets.count:
            final: cython.bint = self.gather(result.finals.size)
            for index in range(self.labels.size):
                label: cython.int = self.labels.data[index]
                arc: cython.int = self.last_arc.data[label]
                self.last_arc.data[label] = -1
                while arc >= 0:
                    self.pending.push(self.graph.targets.data[arc])
                    arc = self.earlier_arc.data[arc]
                result.add_arc(label, self.close())
            result.end_state(final)
            if self.subsets.count > most_subsets or self.subsets.items.size > most_members:
                return None
            if result.labels.size > most_arcs:
                return None
        return result.automaton()

    @cython.cfunc
    def gather(self, subset: cython.int) -> cython.bint:
        """Chain the subset's arcs by label, list the labels, and tell whether it is final."""
        final: cython.bint = False
        index: cython.int
        arc: cython.int
        self.labels.size = 0
        for index in range(self.subsets.starts.data[subset], self.subsets.starts.data[subset + 1]):
            state: cython.int = self.subsets.items.data[index]
            if self.graph.finals.data[state]:
                final = True
            for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                label: cython.int = self.graph.labels.data[arc]
                if label:
                    if self.last_arc.data[label] < 0:
                        self.labels.push(label)
                    self.earlier_arc.data[arc] = self.last_arc.data[label]
                    self.last_arc.data[label] = arc
        self.labels.sort()
        return final

    @cython.cfunc
    def close(self) -> cython.int:
        """The number of the pending states' ε-closure. States that only pass on are left out, so more subsets meet."""
        arc: cython.int
        self.clock += 1
        self.members.size = 0
        while self.pending.size:
            self.pending.size -= 1
            state: cython.int = self.pending.data[self.pending.size]
            if self.seen_at.data[state] == self.clock:
                continue
            self.seen_at.data[state] = self.clock
            matters: cython.bint = self.graph.finals.data[state]
            for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                if self.graph.labels.data[arc]:
                    matters = True
                else:
                    self.pending.push(self.graph.targets.data[arc])
            if matters:
                self.members.push(state)
        self.members.sort()
        return self.subsets.add(self.members)
