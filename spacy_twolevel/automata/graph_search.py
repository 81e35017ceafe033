# cython: boundscheck=False, wraparound=False, cdivision=True
"""Finds which spellings of a word graph a transducer reads, by walking the two together."""

import cython

from spacy_twolevel.automata import word_graph
from spacy_twolevel.automata.detour import Detour
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.automata.word_graph import WordGraph

if not cython.compiled:
    from spacy_twolevel.automata.transducer import ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, TARGET

    # The fields of a way on: its arc, the graph's node, and what the path has once it is taken. `SPELLED` is the place
    # of its last letter in the trail, which has each letter and the place of the one before.
    ARC, NODE, TOTAL, WEIGHT, SLIPS_LEFT, MARKED, LENGTH, SPELLED, WAY_SIZE = range(9)

_END = cython.declare(cython.int, END_OF_INPUT)
_LONGEST = cython.declare(cython.int, 100)
_HEAVIEST = cython.declare(cython.int, 1 << 29)
_MOST_RESULTS = cython.declare(cython.int, 400)
_MOST_DETOURS = cython.declare(cython.int, 64)
_DETOUR_EFFORT = cython.declare(cython.int, 60_000)
_WAYS_AT_A_TIME = cython.declare(cython.int, 24)  # Their arcs are fetched from memory together.


class GraphSearch:
    """After `search`, spelling `n` is `starts[n]` up to `starts[n + 1]` of `letters`.

    It has the `marks` and the `weights` of its lightest way through the graph, and `totals` adds the least that the
    transducer gives it. Weights are thousandths. Flag diacritics are not obeyed, so look the spellings up.
    """

    def __init__(
        self,
        lookup: Lookup,
        graph: WordGraph,
        wild_letters: IntVector,
        weighs_exactly: cython.bint,
    ) -> None:
        """`wild_letters` has the letter of each code that `ANY_LETTER` stands for, and else 0."""
        self.walker, self.wild_letters = lookup.first, wild_letters
        self.weighs_exactly = weighs_exactly and not lookup.two_steps and not lookup.first.registers.count
        self.letters, self.starts, self.marks = IntVector(), IntVector([0]), IntVector()
        self.weights, self.totals, self.stack = IntVector(), IntVector(), IntVector()
        self.graph, self.spelled = graph, IntVector([0] * (_LONGEST + 1))
        self.ways, self.trail = IntVector([0] * (WAY_SIZE * _WAYS_AT_A_TIME)), IntVector()

    def search(self, most_slips: cython.int, bound: cython.int, beam: cython.int, effort: cython.int) -> cython.int:
        """Those that leave a mark and weigh at most `bound`, which falls to within `beam` of the lightest.

        It gives up after `effort` states, so that no word takes long.
        """
        self.bound, self.beam = bound, beam
        self.letters.size = self.marks.size = self.weights.size = self.totals.size = self.stack.size = 0
        self.starts.size, self.trail.size = 1, 0
        self.graph.look_ahead()
        self.barred = NEEDS_SIGN * self.graph.reads_only(self.walker.word_codes)
        way: cython.int
        for way in range(WAY_SIZE):
            self.ways.data[way] = 0
        self.ways.data[SLIPS_LEFT], self.ways.data[SPELLED] = most_slips, -1
        self.expand(0, 0, -1, -1)
        while self.stack.size and effort > 0 and self.marks.size < _MOST_RESULTS:
            for way in range(self.take_ways()):
                effort -= self.follow(WAY_SIZE * way)
        return self.marks.size

    def take_ways(self) -> cython.int:
        """Move the latest ways from the stack to `ways`, and give their number."""
        count: cython.int = min(self.stack.size // WAY_SIZE, _WAYS_AT_A_TIME)
        index: cython.int
        self.stack.size -= WAY_SIZE * count
        for index in range(WAY_SIZE * count):
            self.ways.data[index] = self.stack.data[self.stack.size + index]
        for index in range(count):
            arc: cython.int = self.ways.data[WAY_SIZE * index + ARC]
            first: cython.int = self.walker.offsets.data[self.walker.arcs.data[ARC_SIZE * arc + TARGET]]
            self.walker.arcs.prefetch(ARC_SIZE * first)
            self.walker.arcs.prefetch(ARC_SIZE * first + 16)
            self.walker.costs.prefetch(first)
        return count

    def follow(self, way: cython.int) -> cython.int:
        """Gives the number of states that it visits, 1 or 0."""
        arc: cython.int = ARC_SIZE * self.ways.data[way + ARC]
        length: cython.int = self.ways.data[way + LENGTH]
        if self.ways.data[way + TOTAL] > self.bound or length > _LONGEST:
            return 0
        self.walker.visited += 1
        if self.walker.arcs.data[arc + INPUT] != _END:
            state: cython.int = self.walker.arcs.data[arc + TARGET]
            self.expand(way, state, self.walker.arcs.data[arc + NEXT_CODES], self.walker.arcs.data[arc + LATER_CODES])
        elif self.ways.data[way + MARKED]:
            place: cython.int = self.ways.data[way + SPELLED]
            index: cython.int
            for index in range(length - 1, -1, -1):
                self.spelled.data[index], place = self.trail.data[place], self.trail.data[place + 1]
            self.record(length, self.ways.data[way + WEIGHT], self.ways.data[way + TOTAL], self.ways.data[way + MARKED])
        return 1

    def add_detours(self, detour: Detour, most_slips: cython.int, any_letter: cython.bint) -> cython.int:
        """After `search`, add the spellings that only a detour can judge. The graph's paths are tried one by one."""
        exactly: cython.bint = self.weighs_exactly
        self.weighs_exactly, self.any_letter, self.effort = False, any_letter, _DETOUR_EFFORT
        self.most_results = self.marks.size + _MOST_DETOURS
        self.try_paths(detour, 0, 0, 0, min(most_slips, 1), 0)
        self.weighs_exactly = exactly
        return self.marks.size

    def try_paths(
        self,
        detour: Detour,
        node: cython.int,
        length: cython.int,
        weight: cython.int,
        slips_left: cython.int,
        marks: cython.int,
    ) -> cython.int:
        step: cython.int = self.graph.firsts.data[node]
        index: cython.int
        self.effort -= 1
        while step >= 0 and self.effort > 0 and self.marks.size < self.most_results and length < _LONGEST:
            code: cython.int = self.graph.steps.data[step + word_graph.CODE]
            target: cython.int = self.graph.steps.data[step + word_graph.TARGET]
            heavier: cython.int = weight + self.graph.steps.data[step + word_graph.WEIGHT]
            left: cython.int = slips_left - self.graph.steps.data[step + word_graph.SLIPS]
            marked: cython.int = marks | self.graph.steps.data[step + word_graph.MARKS]
            if left < 0 or heavier > self.bound:
                pass
            elif code == _END:
                if marked and detour.is_needed(self.spelled, 0, length):
                    self.record(length, heavier, heavier, marked)
            elif code != word_graph.ANY_LETTER:
                self.spelled.data[length] = self.graph.steps.data[step + word_graph.LETTER]
                self.try_paths(detour, target, length + 1, heavier, left, marked)
            elif self.any_letter:
                for index in range(self.wild_letters.size):
                    self.spelled.data[length] = self.wild_letters.data[index]
                    if self.spelled.data[length]:
                        self.try_paths(detour, target, length + 1, heavier, left, marked)
            step = self.graph.steps.data[step + word_graph.SIBLING]
        return 0

    def expand(self, way: cython.int, state: cython.int, next_codes: cython.int, later_codes: cython.int) -> cython.int:
        """Stack each way on from a state, to which one of the `ways` has led."""
        first: cython.int = self.walker.offsets.data[state]
        end: cython.int = self.walker.offsets.data[state + 1]
        node: cython.int = self.ways.data[way + NODE]
        slips_left: cython.int = self.ways.data[way + SLIPS_LEFT]
        room: cython.int = self.bound - self.ways.data[way + TOTAL]
        while first < end and not self.walker.arcs.data[ARC_SIZE * first + INPUT]:
            if self.fits(first, node, slips_left) and self.walker.costs.data[first] <= room:
                self.push(way, first, -1, 0)
            first += 1
        step: cython.int = self.graph.firsts.data[node] if first < end else -1
        steps: cython.p_int = self.graph.steps.pointer()
        while step >= 0 and (slips_left or not steps[step + word_graph.SLIPS]):
            left: cython.int = slips_left - steps[step + word_graph.SLIPS]
            spare: cython.int = room - steps[step + word_graph.WEIGHT]
            later: cython.int = steps[step + word_graph.LATER_BITS]
            goes_on: cython.bint = (left > 0) | (later < 0) | (later & later_codes != 0)
            if (left >= 0) & (spare >= 0) & (steps[step + word_graph.BITS] & next_codes != 0) & goes_on:
                self.take(way, step, first, end, left, spare)
            step = steps[step + word_graph.SIBLING]
        return 0

    def take(
        self,
        way: cython.int,
        step: cython.int,
        arc: cython.int,
        end: cython.int,
        slips_left: cython.int,
        room: cython.int,
    ) -> cython.int:
        """Stack those of some arcs that read a step's letter, and cost no more than there is `room` for."""
        code: cython.int = self.graph.steps.data[step + word_graph.CODE]
        target: cython.int = self.graph.steps.data[step + word_graph.TARGET]
        if code == word_graph.ANY_LETTER:
            while arc < end and self.walker.arcs.data[ARC_SIZE * arc + INPUT] < self.wild_letters.size:
                if self.fits(arc, target, slips_left) and self.walker.costs.data[arc] <= room:
                    letter: cython.int = self.wild_letters.data[self.walker.arcs.data[ARC_SIZE * arc + INPUT]]
                    if letter:
                        self.push(way, arc, step, letter)
                arc += 1
            return 0
        count: cython.int = end - arc
        while count > 1:
            half: cython.int = count >> 1
            arc += half * (self.walker.arcs.data[ARC_SIZE * (arc + half) + INPUT] < code)
            count -= half
        arc += self.walker.arcs.data[ARC_SIZE * arc + INPUT] < code
        while arc < end and self.walker.arcs.data[ARC_SIZE * arc + INPUT] == code:
            if (code == _END or self.fits(arc, target, slips_left)) and self.walker.costs.data[arc] <= room:
                self.push(way, arc, step, self.graph.steps.data[step + word_graph.LETTER])
            arc += 1
        return 0

    def fits(self, arc: cython.int, node: cython.int, slips_left: cython.int) -> cython.bint:
        next_codes: cython.int = self.walker.arcs.data[ARC_SIZE * arc + NEXT_CODES]
        later_codes: cython.int = self.walker.arcs.data[ARC_SIZE * arc + LATER_CODES]
        if next_codes & self.barred:
            return False
        if slips_left:
            named: cython.int = next_codes & self.graph.slip_codes.data[node]
            return (slips_left > 1) | (named | later_codes & self.graph.after_any.data[node] != 0)
        later: cython.int = self.graph.later_codes.data[node]
        return (next_codes & self.graph.next_codes.data[node] != 0) & ((later < 0) | (later_codes & later != 0))

    def push(self, way: cython.int, arc: cython.int, step: cython.int, letter: cython.int) -> cython.int:
        """With a `step` of -1, the graph stands still."""
        top: cython.int = self.stack.size
        target: cython.int = self.walker.arcs.data[ARC_SIZE * arc + TARGET]
        index: cython.int
        self.stack.reserve(WAY_SIZE)
        self.stack.size += WAY_SIZE
        self.walker.offsets.prefetch(target)
        old: cython.p_int = self.ways.pointer()
        new: cython.p_int = self.stack.pointer()
        for index in range(WAY_SIZE):
            new[top + index] = old[way + index]
        new[top + ARC], new[top + TOTAL] = arc, max(old[way + TOTAL] + self.walker.costs.data[arc], -_HEAVIEST)
        if step >= 0:
            new[top + NODE] = self.graph.steps.data[step + word_graph.TARGET]
            new[top + TOTAL] += self.graph.steps.data[step + word_graph.WEIGHT]
            new[top + WEIGHT] += self.graph.steps.data[step + word_graph.WEIGHT]
            new[top + SLIPS_LEFT] -= self.graph.steps.data[step + word_graph.SLIPS]
            new[top + MARKED] |= self.graph.steps.data[step + word_graph.MARKS]
        if letter:
            new[top + LENGTH] += 1
            new[top + SPELLED] = self.trail.size
            self.trail.push(letter)
            self.trail.push(self.ways.data[way + SPELLED])
        return 0

    def record(self, length: cython.int, weight: cython.int, total: cython.int, marked: cython.int) -> cython.int:
        """Add what is `spelled`, unless it is there by a lighter way."""
        if self.weighs_exactly:
            self.bound = min(self.bound, total + self.beam + _LONGEST)  # Each arc may have been rounded down.
        result: cython.int
        for result in range(self.marks.size):
            start: cython.int = self.starts.data[result]
            same: cython.int = 0
            if self.starts.data[result + 1] - start == length:
                while same < length and self.letters.data[start + same] == self.spelled.data[same]:
                    same += 1
                if same == length:
                    self.totals.data[result] = min(self.totals.data[result], total)
                    known: cython.int = self.weights.data[result]
                    if weight < known or (weight == known and marked < self.marks.data[result]):
                        self.weights.data[result], self.marks.data[result] = weight, marked
                    return 0
        self.letters.copy(self.spelled, 0, length)
        self.starts.push(self.letters.size)
        self.weights.push(weight)
        self.totals.push(total)
        return self.marks.push(marked)
