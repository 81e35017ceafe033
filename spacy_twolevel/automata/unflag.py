# cython: boundscheck=False, wraparound=False, cdivision=True
"""Flag diacritics compiled away: each state is copied once for each setting of the features that still matter."""

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.graph import Graph, Groups
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import LabelTable, Machine
from spacy_twolevel.automata.registers import Registers
from spacy_twolevel.automata.vector import IntVector

_SUBJECT = "the lexicon, with its flag diacritics compiled away,"
_BITS = cython.declare(cython.int, 31)


def unflag(machine: Machine) -> Machine:
    """The paths that obey their labels' flags, without the flags. It may be nondeterministic and have ε arcs."""
    most_arcs, most_states = limits.most_grown(machine.automaton.arc_count), limits.STATES.value
    result = unflag_within(machine, min(most_arcs, 2 * most_states), most_states)
    if result is None:
        raise (limits.GROWTH if most_arcs < most_states else limits.STATES).exceeded(_SUBJECT)
    return result


def unflag_within(machine: Machine, most_arcs: cython.longlong, most_states: cython.int) -> Machine | None:
    """The same under the caller's own limits, past which it gives None."""
    registers: Registers = Registers(machine.labels)
    if not registers.count:
        return machine
    table = LabelTable()
    plain: IntVector = IntVector([table[each._replace(flags="")] for each in machine.labels])
    graph: Graph = Graph(machine.automaton)
    width: cython.int = registers.count // _BITS + 1
    tested: IntVector = _tested_features(graph, registers, width)
    settings: Interner = Interner()
    settings.add(registers.values)
    states: Interner = Interner()
    states.add_pair(0, 0)
    result: Graph = Graph()
    arc: cython.int
    index: cython.int
    while result.finals.size < states.count:
        state: cython.int = states.items.data[2 * result.finals.size]
        before: cython.int = states.items.data[2 * result.finals.size + 1]
        for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
            label: cython.int = graph.labels.data[arc]
            target: cython.int = graph.targets.data[arc]
            after: cython.int = before
            changes: cython.bint = registers.starts.data[label] < registers.starts.data[label + 1]
            for index in range(width if before else 0):
                changes |= tested.data[state * width + index] != tested.data[target * width + index]
            if changes:
                registers.load(settings, before)
                if not registers.obey(label):
                    continue
                for index in range(registers.count):
                    if not tested.data[target * width + index // _BITS] >> index % _BITS & 1:
                        registers.values.data[index] = 0
                after = settings.add(registers.values)
            result.add_arc(plain.data[label], states.add_pair(target, after))
        if states.count > most_states or result.labels.size + settings.items.size // 8 > most_arcs:
            return None
        result.end_state(graph.finals.data[state])
    return Machine(result.automaton(), list(table))


@cython.cfunc
def _tested_features(graph: Graph, registers: Registers, width: cython.int) -> IntVector:
    """For each state, `width` numbers whose bits are the features that a path from it tests before it sets them."""
    tested: IntVector = IntVector()
    tested.fill(graph.finals.size * width, 0)
    sources: IntVector = graph.sources()
    incoming: Groups = Groups(graph.targets, graph.finals.size)
    pending: IntVector = IntVector(range(graph.finals.size))
    waiting: IntVector = IntVector([1] * graph.finals.size)
    bits: IntVector = IntVector()
    place: cython.int
    index: cython.int
    while pending.size:
        pending.size -= 1
        state: cython.int = pending.data[pending.size]
        waiting.data[state] = 0
        for place in range(incoming.starts.data[state], incoming.starts.data[state + 1]):
            label: cython.int = graph.labels.data[incoming.members.data[place]]
            source: cython.int = sources.data[incoming.members.data[place]]
            bits.size = 0
            bits.copy(tested, state * width, (state + 1) * width)
            for index in range(registers.starts.data[label + 1] - 3, registers.starts.data[label] - 1, -3):
                feature: cython.int = registers.operations.data[index + 1]
                bits.data[feature // _BITS] |= 1 << feature % _BITS
                if not registers.operations.data[index]:
                    bits.data[feature // _BITS] ^= 1 << feature % _BITS
            for index in range(width):
                if bits.data[index] & ~tested.data[source * width + index]:
                    tested.data[source * width + index] |= bits.data[index]
                    if not waiting.data[source]:
                        waiting.data[source] = 1
                        pending.push(source)
    return tested
