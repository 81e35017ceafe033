# cython: boundscheck=False, wraparound=False
"""The cheapest way from each state to a final one, by Dijkstra's algorithm."""

import cython

from spacy_twolevel.automata.graph import Graph, Groups
from spacy_twolevel.automata.heap import Heap
from spacy_twolevel.automata.vector import IntVector, LongVector


class Distances:
    """`costs` of the states, and the first of each one's `best_arcs`: -1 at a final state, -2 where none is reached.

    Following best arcs always ends. With negative `label_costs` the way that it takes may not be the cheapest.
    """

    def __init__(self, graph: Graph, label_costs: LongVector) -> None:
        self.costs = LongVector([0] * graph.finals.size)
        self.best_arcs = IntVector()
        self.best_arcs.fill(graph.finals.size, -2)
        sources: IntVector = graph.sources()
        incoming: Groups = Groups(graph.targets, graph.finals.size)
        heap: Heap = Heap()
        offers: IntVector = IntVector()  # For each item of the heap: a state, and the arc that it would take.
        state: cython.int
        index: cython.int
        for state in range(graph.finals.size):
            if graph.finals.data[state]:
                heap.push(0)
                offers.push(state)
                offers.push(-1)
        while heap.items.size:
            item: cython.int = heap.pop()
            state = offers.data[2 * item]
            if self.best_arcs.data[state] != -2:
                continue
            self.best_arcs.data[state] = offers.data[2 * item + 1]
            self.costs.data[state] = heap.keys.data[item]
            for index in range(incoming.starts.data[state], incoming.starts.data[state + 1]):
                arc: cython.int = incoming.members.data[index]
                if self.best_arcs.data[sources.data[arc]] == -2:
                    heap.push(self.costs.data[state] + label_costs.data[graph.labels.data[arc]])
                    offers.push(sources.data[arc])
                    offers.push(arc)
