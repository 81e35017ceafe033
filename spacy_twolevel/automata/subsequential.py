# cython: boundscheck=False, wraparound=False
"""Input determinization: removal of input-empty arcs and Mohri's p-subsequential construction, as far as they go.

A superstate is a set of (state, output not yet written). Superstates are expanded likeliest first. One that meets a
wall instead writes what it holds and falls back into the original arcs, so stopping anywhere is sound.
"""

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata import choices
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.distances import Distances
from spacy_twolevel.automata.graph import Graph, Groups, from_arcs
from spacy_twolevel.automata.heap import Heap
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.automata.moves import Moves
from spacy_twolevel.automata.vector import IntVector, LongVector
from spacy_twolevel.automata.walls import LONGEST_DELAY, WIDEST_CLOSURE, Wall

_WALLS = (Wall.BOUNDARY, Wall.EMPTY_LOOP, Wall.LOOP)  # in the order of the reasons in `choices`
_SYMBOL_COST = WEIGHT_UNIT // 2  # Longer inputs are rarer, also where the grammar has no weights.


@cython.final
@cython.cclass
class Determinizer:
    """Works on an automaton over moves. Arcs that write one of the labels in `boundaries` are left as choices."""

    graph: Graph
    moves: Moves
    move_costs: LongVector
    distances: Distances
    kept: IntVector  # For each arc: 0, or why it stays a choice.
    superstates: Interner  # (state, delayed output as a move that reads nothing), one after another
    origins: IntVector  # For each superstate: the one that it was first reached from, and on what input.
    costs: LongVector  # of the output written on that way
    queue: Heap
    members: IntVector
    pending: IntVector
    reached: IntVector  # (arc, output delayed before it) for the arcs that a superstate's closure ends in
    inputs: IntVector
    sources: IntVector
    labels: IntVector
    targets: IntVector
    weights: LongVector
    code_count: cython.int
    waiting_members: cython.int
    walls: dict

    def __init__(
        self, automaton: Automaton, moves: Moves, label_weights: list[int], boundaries: set[int], keep_loops: bool
    ) -> None:
        self.graph, self.moves, self.walls = Graph(automaton), moves, {}
        self.superstates, self.queue, self.costs, self.move_costs = Interner(), Heap(), LongVector(), LongVector()
        self.origins, self.members, self.pending, self.reached = IntVector(), IntVector(), IntVector(), IntVector()
        self.inputs, self.sources, self.labels, self.targets = IntVector(), IntVector(), IntVector(), IntVector()
        self.weights = LongVector([max(weight, 0) for weight in label_weights])
        self.waiting_members, self.code_count = 0, 1 + max([moves.input(move) for move in range(moves.table.count)])
        marked = IntVector([label in boundaries for label in range(len(label_weights))])
        self.kept = choices.lasting_choices(self.graph, moves, marked, keep_loops)
        self.price_moves()
        self.distances = Distances(self.graph, self.move_costs)

    @cython.cfunc
    def price_moves(self) -> cython.int:
        """Give a cost to the moves that have none yet."""
        symbol_cost: cython.longlong = _SYMBOL_COST
        move: cython.int
        index: cython.int
        for move in range(self.move_costs.size, self.moves.table.count):
            cost: cython.longlong = symbol_cost if self.moves.input(move) else 0
            for index in range(self.moves.table.starts.data[move] + 1, self.moves.table.starts.data[move + 1]):
                cost += self.weights.data[self.moves.table.items.data[index]]
            self.move_costs.push(cost)
        return 0

    def run(self, byte_budget: cython.longlong) -> tuple[Automaton, dict[Wall, list[int]]]:
        """The result, and for each wall that was met, the input codes of a word that meets it."""
        most_expanded: cython.int = limits.DETERMINIZED_STATES.value
        expanded: cython.int = 0
        # Whatever happens, all of the original may still have to be copied.
        byte_budget -= 24 * cython.cast(cython.longlong, self.graph.labels.size) + 4 * self.graph.finals.size
        self.add_single(-1, 0, 0)
        while self.queue.items.size:
            superstate: cython.int = self.queue.pop()
            if self.is_accepted(superstate):
                continue
            wall = self.gather(superstate) if expanded < most_expanded else Wall.STATES
            if wall is None:
                self.expand(superstate)
                expanded += 1
                if self.bytes_needed() > byte_budget:
                    self.walls[Wall.SIZE] = self.example(superstate, -1)
                    most_expanded = 0
            else:
                if wall not in self.walls and (wall is not Wall.STATES or most_expanded):
                    self.walls[wall] = self.example(superstate, -1)
                self.fall_back(superstate)
        finals: IntVector = IntVector()
        for superstate in range(self.superstates.count):
            finals.push(self.is_accepted(superstate))
        return from_arcs(self.sources, self.labels, self.targets, finals), self.walls

    @cython.cfunc
    def bytes_needed(self) -> cython.longlong:
        """At most what has been built takes, if each member of each superstate has to fall back."""
        size: cython.longlong = self.labels.size + self.waiting_members
        return 4 * (6 * size + self.superstates.count + self.moves.table.count + self.moves.table.items.size)

    @cython.cfunc
    def is_accepted(self, superstate: cython.int) -> cython.bint:
        return self.graph.finals.data[self.superstates.items.data[self.superstates.starts.data[superstate]]]

    @cython.cfunc
    def gather(self, superstate: cython.int) -> object:
        """Follow the input-empty arcs, delaying what they write. Gives the wall that is met, if any."""
        longest: cython.int = LONGEST_DELAY
        steps_left: cython.int = WIDEST_CLOSURE
        arc: cython.int
        self.pending.size = self.reached.size = self.inputs.size = 0
        start: cython.int = self.superstates.starts.data[superstate]
        self.pending.copy(self.superstates.items, start, self.superstates.starts.data[superstate + 1])
        while self.pending.size:
            self.pending.size -= 2
            state: cython.int = self.pending.data[self.pending.size]
            delayed: cython.int = self.pending.data[self.pending.size + 1]
            if self.moves.table.starts.data[delayed + 1] - self.moves.table.starts.data[delayed] > longest:
                return Wall.DELAY
            steps_left -= self.graph.offsets.data[state + 1] - self.graph.offsets.data[state] if delayed else 0
            if steps_left < 0:
                return Wall.WIDTH
            for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                code: cython.int = self.moves.input(self.graph.labels.data[arc])
                if code or self.kept.data[arc]:
                    self.reached.push(arc)
                    self.reached.push(delayed)
                    stands_alone: cython.bint = (
                        self.kept.data[arc] or self.graph.finals.data[self.graph.targets.data[arc]]
                    )
                    self.inputs.push(0 if stands_alone else code)
                else:
                    self.join(0, delayed, arc)
                    self.pending.push(self.graph.targets.data[arc])
                    self.pending.push(self.moves.end())
        return None

    @cython.cfunc
    def join(self, code: cython.int, delayed: cython.int, arc: cython.int) -> cython.int:
        """Draft a move that writes what was delayed, and then what the arc writes."""
        self.moves.begin(code)
        self.moves.append_output(delayed)
        return self.moves.append_output(self.graph.labels.data[arc])

    @cython.cfunc
    def expand(self, superstate: cython.int) -> cython.int:
        by_input: Groups = Groups(self.inputs, self.code_count)
        index: cython.int
        code: cython.int
        self.count_waiting(superstate, -1)
        for index in range(by_input.starts.data[1]):
            arc: cython.int = self.reached.data[2 * by_input.members.data[index]]
            code = self.moves.input(self.graph.labels.data[arc])
            self.join(code, self.reached.data[2 * by_input.members.data[index] + 1], arc)
            self.add_single(superstate, self.moves.end(), self.graph.targets.data[arc])
            kept: cython.int = self.kept.data[arc]
            if kept and _WALLS[kept - 1] not in self.walls and (not code or self.has_rival(arc)):
                self.walls[_WALLS[kept - 1]] = self.example(superstate, arc)
        for code in range(1, self.code_count):
            if by_input.starts.data[code] < by_input.starts.data[code + 1]:
                self.merge_arcs(superstate, code, by_input)
        return 0

    @cython.cfunc
    def has_rival(self, arc: cython.int) -> cython.bint:
        """Whether another of the arcs that were reached reads the same input."""
        code: cython.int = self.moves.input(self.graph.labels.data[arc])
        alike: cython.int = 0
        index: cython.int
        for index in range(0, self.reached.size, 2):
            alike += self.moves.input(self.graph.labels.data[self.reached.data[index]]) == code
        return alike > 1

    @cython.cfunc
    def merge_arcs(self, superstate: cython.int, code: cython.int, by_input: Groups) -> cython.int:
        """One arc for all that read `code`: it writes their longest common prefix, and the rest is delayed."""
        draft: IntVector = self.moves.draft
        prefix: IntVector = self.pending
        index: cython.int
        place: cython.int
        for index in range(by_input.starts.data[code], by_input.starts.data[code + 1]):
            place = 2 * by_input.members.data[index]
            self.join(code, self.reached.data[place + 1], self.reached.data[place])
            if index == by_input.starts.data[code]:
                prefix.size = 0
                prefix.copy(draft, 0, draft.size)
            common: cython.int = 1
            while common < min(prefix.size, draft.size) and prefix.data[common] == draft.data[common]:
                common += 1
            prefix.size = common
        self.members.size = 0
        for index in range(by_input.starts.data[code], by_input.starts.data[code + 1]):
            place = 2 * by_input.members.data[index]
            self.join(0, self.reached.data[place + 1], self.reached.data[place])
            draft.data[prefix.size - 1] = 0
            self.members.push(self.graph.targets.data[self.reached.data[place]])
            self.members.push(self.moves.table.add_part(draft, prefix.size - 1, draft.size))
        _sort_pairs(self.members)
        return self.add_arc(superstate, self.moves.table.add(prefix))

    @cython.cfunc
    def fall_back(self, superstate: cython.int) -> cython.int:
        start: cython.int = self.superstates.starts.data[superstate]
        index: cython.int
        arc: cython.int
        for index in range(start, self.superstates.starts.data[superstate + 1], 2):
            state: cython.int = self.superstates.items.data[index]
            if self.superstates.starts.data[superstate + 1] - start > 2:
                self.add_single(superstate, self.superstates.items.data[index + 1], state)
            else:
                for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                    self.add_single(superstate, self.graph.labels.data[arc], self.graph.targets.data[arc])
        return self.count_waiting(superstate, -1)

    @cython.cfunc
    def count_waiting(self, superstate: cython.int, sign: cython.int) -> cython.int:
        size: cython.int = self.superstates.starts.data[superstate + 1] - self.superstates.starts.data[superstate]
        if size > 2:
            self.waiting_members += sign * (size >> 1)
        return 0

    @cython.cfunc
    def add_single(self, source: cython.int, move: cython.int, state: cython.int) -> cython.int:
        self.members.size = 0
        self.members.push(state)
        self.members.push(0)
        return self.add_arc(source, move)

    @cython.cfunc
    def add_arc(self, source: cython.int, move: cython.int) -> cython.int:
        """An arc to the superstate of `members`, which is queued if it is new."""
        target: cython.int = self.superstates.add(self.members)
        index: cython.int
        if source >= 0:
            self.sources.push(source)
            self.labels.push(move)
            self.targets.push(target)
        if target == self.costs.size:
            self.price_moves()
            self.costs.push(self.move_costs.data[move] + (self.costs.data[source] if source >= 0 else 0))
            self.origins.push(source)
            self.origins.push(self.moves.input(move))
            self.count_waiting(target, 1)
            least: cython.longlong = -1
            for index in range(0, self.members.size, 2):
                cost: cython.longlong = self.distances.costs.data[self.members.data[index]]
                cost += self.move_costs.data[self.members.data[index + 1]]
                least = cost if least < 0 else min(least, cost)
            self.queue.push(self.costs.data[target] + least)
        return 0

    @cython.cfunc
    def example(self, superstate: cython.int, arc: cython.int) -> list:
        """The input that leads to a superstate, and from there, by `arc` if it is one, to the end of a word."""
        if arc < 0:
            arc = self.distances.best_arcs.data[self.superstates.items.data[self.superstates.starts.data[superstate]]]
        codes = []
        while superstate >= 0:
            codes.append(self.origins.data[2 * superstate + 1])
            superstate = self.origins.data[2 * superstate]
        codes.reverse()
        while arc >= 0:
            codes.append(self.moves.input(self.graph.labels.data[arc]))
            arc = self.distances.best_arcs.data[self.graph.targets.data[arc]]
        return codes


@cython.cfunc
def _sort_pairs(pairs: IntVector) -> cython.int:
    index: cython.int
    for index in range(2, pairs.size, 2):
        first: cython.int = pairs.data[index]
        second: cython.int = pairs.data[index + 1]
        place: cython.int = index
        while place and (pairs.data[place - 2] - first or pairs.data[place - 1] - second) > 0:
            pairs.data[place], pairs.data[place + 1] = pairs.data[place - 2], pairs.data[place - 1]
            place -= 2
        pairs.data[place], pairs.data[place + 1] = first, second
    return 0
