# cython: boundscheck=False, wraparound=False
"""Pushes a transducer's weights towards its start, so that a search sees early that a path will be too heavy."""

import cython

from spacy_twolevel.automata.automaton import Ints
from spacy_twolevel.automata.distances import Distances
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.machine import Label
from spacy_twolevel.automata.vector import IntVector, LongVector

if not cython.compiled:
    from spacy_twolevel.automata.transducer import ARC_SIZE, OUTPUT, TARGET

_HEAVIEST = cython.declare(cython.longlong, 1 << 28)


def arc_costs(offsets: Ints, arcs: Ints, output_starts: Ints, outputs: Ints, labels: list[Label]) -> Ints:
    """Along a path they add up, in thousandths, to its weight so far plus the least that the rest can weigh."""
    weights: LongVector = _output_weights(IntVector(output_starts), IntVector(outputs), labels)
    fields: IntVector = IntVector(arcs)
    starts: IntVector = IntVector(offsets)
    graph: Graph = Graph()
    has_negative: cython.bint = False
    state: cython.int
    arc: cython.int
    for state in range(starts.size - 1):
        for arc in range(starts.data[state], starts.data[state + 1]):
            graph.add_arc(fields.data[ARC_SIZE * arc + OUTPUT], fields.data[ARC_SIZE * arc + TARGET])
            has_negative |= weights.data[graph.labels.data[arc]] < 0
        graph.end_state(starts.data[state] == starts.data[state + 1])
    # With a negative weight, the distances are not the least ones.
    rests: LongVector = LongVector([0] * graph.finals.size) if has_negative else Distances(graph, weights).costs
    rests.data[0] = 0
    costs: IntVector = IntVector()
    for state in range(starts.size - 1):
        for arc in range(starts.data[state], starts.data[state + 1]):
            rise: cython.longlong = min(rests.data[graph.targets.data[arc]], _HEAVIEST)
            costs.push(weights.data[graph.labels.data[arc]] + rise - min(rests.data[state], _HEAVIEST))
    return costs.as_array()


@cython.cfunc
def _output_weights(starts: IntVector, outputs: IntVector, labels: list) -> LongVector:
    """In thousandths, rounded down."""
    label_weights: LongVector = LongVector([label.weight for label in labels])
    weights: LongVector = LongVector()
    output: cython.int
    index: cython.int
    for output in range(starts.size - 1):
        weight: cython.longlong = 0
        for index in range(starts.data[output], starts.data[output + 1]):
            weight += label_weights.data[outputs.data[index]]
        weights.push(max(min(weight // 1000, _HEAVIEST), -_HEAVIEST))
    return weights
