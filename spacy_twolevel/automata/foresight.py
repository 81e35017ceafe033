# cython: boundscheck=False, wraparound=False
"""Notes on each arc of a transducer what lies beyond it, so that a search can give a path up early."""

from array import array
from typing import Any

import cython

from spacy_twolevel.automata.distances import Distances
from spacy_twolevel.automata.graph import Graph, Groups
from spacy_twolevel.automata.transducer import Transducer, lookahead_bits, word_codes
from spacy_twolevel.automata.vector import IntVector, LongVector

if not cython.compiled:
    from spacy_twolevel.automata.transducer import ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, OUTPUT, TARGET

_HEAVIEST = cython.declare(cython.longlong, 1 << 28)


def with_foresight(transducer: Transducer) -> Transducer:
    """The same with its look-aheads and its `costs`."""
    arcs: IntVector = IntVector(array("i", bytes(transducer.arcs)))
    offsets: IntVector = IntVector(transducer.offsets)
    graph: Graph = Graph()
    state: cython.int
    arc: cython.int
    for state in range(offsets.size - 1):
        for arc in range(offsets.data[state], offsets.data[state + 1]):
            graph.add_arc(arc, arcs.data[ARC_SIZE * arc + TARGET])
        graph.end_state(offsets.data[state] == offsets.data[state + 1])
    _mark_lookaheads(graph, arcs, IntVector(lookahead_bits(transducer.alphabet)))
    _mark_needs(graph, arcs, IntVector(word_codes(transducer.alphabet)))
    return transducer._replace(arcs=arcs.buffer, costs=_costs(graph, _weights(transducer, arcs)).as_array())


@cython.cfunc
def _mark_lookaheads(graph: Graph, arcs: IntVector, bits: IntVector) -> cython.int:
    arc: cython.int
    for arc in range(graph.labels.size):
        arcs.data[ARC_SIZE * arc + NEXT_CODES] = bits.data[arcs.data[ARC_SIZE * arc + INPUT]]
    next_codes: IntVector = _gathered(graph, arcs)
    for arc in range(graph.labels.size):
        arcs.data[ARC_SIZE * arc + NEXT_CODES] = next_codes.data[graph.targets.data[arc]]
    later_codes: IntVector = _gathered(graph, arcs)
    for arc in range(graph.labels.size):
        arcs.data[ARC_SIZE * arc + LATER_CODES] = later_codes.data[graph.targets.data[arc]]
    return 0


@cython.cfunc
def _gathered(graph: Graph, arcs: IntVector) -> IntVector:
    """For each state, all the `NEXT_CODES` of the arcs that may read its next symbol."""
    sources: IntVector = graph.sources()
    incoming: Groups = Groups(graph.targets, graph.finals.size)
    masks: IntVector = IntVector([0] * graph.finals.size)
    pending: IntVector = IntVector(range(graph.finals.size))
    arc: cython.int
    index: cython.int
    for arc in range(graph.labels.size):
        if arcs.data[ARC_SIZE * arc + INPUT]:
            masks.data[sources.data[arc]] |= arcs.data[ARC_SIZE * arc + NEXT_CODES]
    while pending.size:
        pending.size -= 1
        state: cython.int = pending.data[pending.size]
        for index in range(incoming.starts.data[state], incoming.starts.data[state + 1]):
            arc = incoming.members.data[index]
            if not arcs.data[ARC_SIZE * arc + INPUT] and masks.data[state] & ~masks.data[sources.data[arc]]:
                masks.data[sources.data[arc]] |= masks.data[state]
                pending.push(sources.data[arc])
    return masks


@cython.cfunc
def _mark_needs(graph: Graph, arcs: IntVector, in_words: IntVector) -> cython.int:
    """A loop that reads any letters, as the start of an e-mail address does, would else be followed in every word."""
    signs: LongVector = LongVector()
    arc: cython.int
    for arc in range(graph.labels.size):
        code: cython.int = arcs.data[ARC_SIZE * arc + INPUT]
        signs.push(not in_words.data[code])
    needed: LongVector = Distances(graph, signs).costs
    for arc in range(graph.labels.size):
        if needed.data[graph.targets.data[arc]]:
            arcs.data[ARC_SIZE * arc + NEXT_CODES] |= NEEDS_SIGN
    return 0


@cython.cfunc
def _costs(graph: Graph, weights: LongVector) -> IntVector:
    """The weights, pushed towards the start."""
    has_negative: cython.bint = False
    state: cython.int
    arc: cython.int
    for arc in range(weights.size):
        has_negative |= weights.data[arc] < 0
    # With a negative weight, the distances are not the least ones.
    rests: LongVector = LongVector([0] * graph.finals.size) if has_negative else Distances(graph, weights).costs
    rests.data[0] = 0
    costs: IntVector = IntVector()
    for state in range(graph.finals.size):
        for arc in range(graph.offsets.data[state], graph.offsets.data[state + 1]):
            rest: cython.longlong = min(rests.data[graph.targets.data[arc]], _HEAVIEST)
            costs.push(weights.data[arc] + rest - min(rests.data[state], _HEAVIEST))
    return costs


@cython.cfunc
def _weights(transducer: Any, arcs: IntVector) -> LongVector:
    """Those of the arcs in thousandths, rounded down."""
    starts: IntVector = IntVector(transducer.output_starts)
    outputs: IntVector = IntVector(transducer.outputs)
    label_weights: LongVector = LongVector([label.weight for label in transducer.labels])
    output_weights: LongVector = LongVector()
    weights: LongVector = LongVector()
    output: cython.int
    index: cython.int
    for output in range(starts.size - 1):
        weight: cython.longlong = 0
        for index in range(starts.data[output], starts.data[output + 1]):
            weight += label_weights.data[outputs.data[index]]
        output_weights.push(max(min(weight // 1000, _HEAVIEST), -_HEAVIEST))
    for index in range(arcs.size // ARC_SIZE):
        weights.push(output_weights.data[arcs.data[ARC_SIZE * index + OUTPUT]])
    return weights
