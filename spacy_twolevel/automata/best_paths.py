# cython: boundscheck=False, wraparound=False
"""The sure way to look a word up: its lightest paths, in time polynomial in its length whatever the machine."""

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.distances import Distances
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.heap import Heap
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.automata.registers import Registers
from spacy_twolevel.automata.vector import IntVector, LongVector


class BestPaths:
    """Runs on the machine itself, so that every determinization plan picks the same paths out of too many.

    After `search`, path `n` is `labels[ends[n]:ends[n + 1]]`.
    """

    def __init__(self, machine: Machine, label_inputs: list[int]) -> None:
        self.graph = Graph(machine.automaton)
        self.inputs = IntVector(label_inputs)
        # Every arc costs a little, so that of equally heavy paths the shorter comes first, and loops come last.
        self.costs = LongVector([1024 * label.weight + 1 for label in machine.labels] + [0])
        self.labels, self.ends = IntVector(), IntVector([0])
        self.registers = Registers(machine.labels)

    def lattice(self, codes: IntVector) -> Graph:
        """The machine's states at each place in the input. One more label, after the machine's, ends the word."""
        nodes: Interner = Interner()
        nodes.add_pair(0, 0)
        most_flagged: cython.longlong = 0
        if self.registers.count:
            most_flagged = limits.most_grown(codes.size)
            self.settings, self.flagged_states = Interner(), Interner()
            self.flagged_states.add_pair(0, self.settings.add(IntVector([0] * self.registers.count)))
        lattice: Graph = Graph()
        arc: cython.int
        while lattice.finals.size < nodes.count:
            state: cython.int = nodes.items.data[2 * lattice.finals.size]
            place: cython.int = nodes.items.data[2 * lattice.finals.size + 1]
            setting: cython.int = -1
            if state >= 0 and most_flagged:
                if self.flagged_states.count > most_flagged:
                    raise limits.GROWTH.exceeded("the search for a word, with each setting of the flag diacritics,")
                setting = self.flagged_states.items.data[2 * state + 1]
                state = self.flagged_states.items.data[2 * state]
            if state >= 0:
                if place + 1 == codes.size and self.graph.finals.data[state]:
                    lattice.add_arc(self.inputs.size, nodes.add_pair(-1, place))
                for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                    code: cython.int = self.inputs.data[self.graph.labels.data[arc]]
                    if not code or code == codes.data[place]:
                        target: cython.int = self.follow(arc, setting)
                        if target >= 0:
                            lattice.add_arc(self.graph.labels.data[arc], nodes.add_pair(target, place + (code != 0)))
            lattice.end_state(state < 0)
        return lattice

    def follow(self, arc: cython.int, setting: cython.int) -> cython.int:
        """An arc's target. With flags, the number of the target together with its setting, or -1 if they fail."""
        if setting < 0:
            return self.graph.targets.data[arc]
        self.registers.load(self.settings, setting)
        if not self.registers.obey(self.graph.labels.data[arc]):
            return -1
        if self.registers.changes.size:
            setting = self.settings.add(self.registers.values)
        return self.flagged_states.add_pair(self.graph.targets.data[arc], setting)

    def search(self, codes: IntVector, most_paths: cython.int) -> cython.int:
        """Each path follows an earlier one for a while, takes one other arc, and then the cheapest way to the end."""
        lattice: Graph = self.lattice(codes)
        distances: Distances = Distances(lattice, self.costs)
        detours: Heap = Heap()
        plans: IntVector = IntVector([0, 0, -1])  # For each detour: the stretch of `labels` to repeat, and the arc.
        arc: cython.int
        self.labels.size, self.ends.size = 0, 1
        if distances.best_arcs.data[0] != -2:
            detours.push(distances.costs.data[0])
        while detours.items.size and self.ends.size <= most_paths:
            detour: cython.int = detours.pop()
            first: cython.int = self.labels.size
            self.labels.copy(self.labels, plans.data[3 * detour], plans.data[3 * detour + 1])
            taken: cython.int = plans.data[3 * detour + 2]
            node: cython.int = 0
            while True:
                if taken >= 0:
                    node = lattice.targets.data[taken]
                    if lattice.finals.data[node]:
                        break
                    self.labels.push(lattice.labels.data[taken])
                taken = distances.best_arcs.data[node]
                cost_so_far: cython.longlong = detours.keys.data[detour] - distances.costs.data[node]
                for arc in range(lattice.offsets.data[node], lattice.offsets.data[node + 1]):
                    target: cython.int = lattice.targets.data[arc]
                    if arc != taken and distances.best_arcs.data[target] != -2:
                        cost: cython.longlong = self.costs.data[lattice.labels.data[arc]] + distances.costs.data[target]
                        detours.push(cost_so_far + cost)
                        plans.push(first)
                        plans.push(self.labels.size)
                        plans.push(arc)
            self.ends.push(self.labels.size)
        return self.ends.size - 1
