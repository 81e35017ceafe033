# cython: boundscheck=False, wraparound=False, cdivision=True
"""Finds which spellings of a word graph a transducer reads, by walking the two together."""

import cython

from spacy_twolevel.automata import dead_ends, word_graph
from spacy_twolevel.automata.dead_ends import DeadEnds
from spacy_twolevel.automata.detour import Detour
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.automata.word_graph import WordGraph

_END = cython.declare(cython.int, END_OF_INPUT)
_LONGEST = cython.declare(cython.int, 100)
_MOST_RESULTS = cython.declare(cython.int, 400)
_WIDE = cython.declare(cython.int, 12)  # A dead end with fewer arcs is soon over anyway.
_MOST_DETOURS = cython.declare(cython.int, 64)
_DETOUR_EFFORT = cython.declare(cython.int, 60_000)
_FRAME = cython.declare(cython.int, 8)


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
        letter_codes: IntVector,
        weighs_exactly: cython.bint,
    ) -> None:
        """`wild_letters` has the letter of each code that `ANY_LETTER` stands for, and else 0.

        `letter_codes` is not 0 at the codes of which most words are made.
        """
        self.dead_ends = DeadEnds(lookup.first, letter_codes)
        self.walker, self.label_weights, self.wild_letters = lookup.first, lookup.first_labels.weights, wild_letters
        self.weighs_exactly = weighs_exactly and not lookup.two_steps and not lookup.first.registers.count
        self.letters, self.starts, self.marks = IntVector(), IntVector([0]), IntVector()
        self.weights, self.totals, self.stack = IntVector(), IntVector(), IntVector()
        self.graph, self.spelled = graph, IntVector([0] * (_LONGEST + 1))

    def search(self, most_slips: cython.int, bound: cython.int, beam: cython.int, effort: cython.int) -> cython.int:
        """Those that leave a mark and weigh at most `bound`, which falls to within `beam` of the lightest.

        It gives up after `effort` states, so that no word takes long.
        """
        self.bound, self.beam = bound, beam
        self.letters.size = self.marks.size = self.weights.size = self.totals.size = self.stack.size = 0
        self.starts.size = 1
        self.node = self.length = self.total = self.weight = self.marked = 0
        self.slips_left = most_slips
        self.graph.look_ahead()
        self.has_letters_only = self.graph.reads_only(self.dead_ends.letter_codes)
        self.expand(0)
        while self.stack.size and effort > 0 and self.marks.size < _MOST_RESULTS:
            self.stack.size -= _FRAME
            top: cython.int = self.stack.size
            arc: cython.int = self.stack.data[top]
            self.total = self.add_weight(self.stack.data[top + 1], arc)
            if self.total > self.bound:
                continue
            effort -= 1
            self.walker.visited += 1
            self.node, self.length = self.stack.data[top + 2], self.stack.data[top + 3]
            self.weight, self.slips_left = self.stack.data[top + 4], self.stack.data[top + 5]
            self.marked = self.stack.data[top + 6]
            if self.walker.arcs.data[arc] == _END:
                self.record()
            elif self.length < _LONGEST:
                if self.stack.data[top + 7]:
                    self.spelled.data[self.length] = self.stack.data[top + 7]
                    self.length += 1
                self.expand(self.walker.arcs.data[arc + 3])
        return self.marks.size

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
                if detour.is_needed(self.spelled, 0, length):
                    self.length, self.weight, self.total, self.marked = length, heavier, heavier, marked
                    self.record()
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

    def add_weight(self, total: cython.longlong, arc: cython.int) -> cython.int:
        output: cython.int = self.walker.arcs.data[arc + 4]
        weight: cython.longlong = 0
        index: cython.int
        for index in range(self.walker.output_starts.data[output], self.walker.output_starts.data[output + 1]):
            weight += self.label_weights.data[self.walker.outputs.data[index]]
        if weight:
            total = max(min(total + (weight // 1000 if weight > 0 else -(-weight // 1000)), 1 << 30), -(1 << 30))
        return total

    def expand(self, state: cython.int) -> cython.int:
        """Stack each way on from a state and the current node."""
        first: cython.int = 5 * self.walker.offsets.data[state]
        end: cython.int = 5 * self.walker.offsets.data[state + 1]
        if self.has_letters_only and end - first >= 5 * _WIDE and self.dead_ends.is_dead(state):
            return 0
        while first < end and not self.walker.arcs.data[first]:
            if self.fits(first, self.node, self.slips_left):
                self.push(first, -1, 0)
            first += 5
        step: cython.int = self.graph.firsts.data[self.node] if first < end else -1
        while step >= 0:
            slips_left: cython.int = self.slips_left - self.graph.steps.data[step + word_graph.SLIPS]
            if slips_left >= 0 and self.total + self.graph.steps.data[step + word_graph.WEIGHT] <= self.bound:
                self.take(step, first, end, slips_left)
            step = self.graph.steps.data[step + word_graph.SIBLING]
        return 0

    def take(self, step: cython.int, arc: cython.int, end: cython.int, slips_left: cython.int) -> cython.int:
        code: cython.int = self.graph.steps.data[step + word_graph.CODE]
        target: cython.int = self.graph.steps.data[step + word_graph.TARGET]
        if code == word_graph.ANY_LETTER:
            while arc < end and self.walker.arcs.data[arc] < self.wild_letters.size:
                letter: cython.int = self.wild_letters.data[self.walker.arcs.data[arc]]
                if letter and self.fits(arc, target, slips_left):
                    self.push(arc, step, letter)
                arc += 5
            return 0
        limit: cython.int = end
        while limit - arc > 30:
            middle: cython.int = (arc + limit) // 10 * 5
            if self.walker.arcs.data[middle] < code:
                arc = middle + 5
            else:
                limit = middle
        while arc < end and self.walker.arcs.data[arc] <= code:
            if self.walker.arcs.data[arc] == code and (code == _END or self.fits(arc, target, slips_left)):
                self.push(arc, step, self.graph.steps.data[step + word_graph.LETTER])
            arc += 5
        return 0

    def fits(self, arc: cython.int, node: cython.int, slips_left: cython.int) -> cython.bint:
        if slips_left:
            named: cython.int = self.walker.arcs.data[arc + 1] & self.graph.slip_codes.data[node]
            return slips_left > 1 or named | self.walker.arcs.data[arc + 2] & self.graph.after_any.data[node] != 0
        later: cython.int = self.graph.later_codes.data[node]
        if not self.walker.arcs.data[arc + 1] & self.graph.next_codes.data[node]:
            return False
        return later < 0 or self.walker.arcs.data[arc + 2] & later != 0

    def push(self, arc: cython.int, step: cython.int, letter: cython.int) -> cython.int:
        """With a `step` of -1, the graph stands still."""
        top: cython.int = self.stack.size
        if (
            self.has_letters_only
            and self.walker.arcs.data[arc] != _END
            and self.dead_ends.verdicts[self.walker.arcs.data[arc + 3]] == dead_ends.DEAD
        ):
            return 0
        if self.stack.capacity - top < _FRAME:
            self.stack.reserve(_FRAME)
        self.stack.size += _FRAME
        self.stack.data[top], self.stack.data[top + 1], self.stack.data[top + 2] = arc, self.total, self.node
        self.stack.data[top + 3], self.stack.data[top + 4] = self.length, self.weight
        self.stack.data[top + 5], self.stack.data[top + 6], self.stack.data[top + 7] = (
            self.slips_left,
            self.marked,
            letter,
        )
        if step >= 0:
            self.stack.data[top + 1] += self.graph.steps.data[step + word_graph.WEIGHT]
            self.stack.data[top + 2] = self.graph.steps.data[step + word_graph.TARGET]
            self.stack.data[top + 4] += self.graph.steps.data[step + word_graph.WEIGHT]
            self.stack.data[top + 5] -= self.graph.steps.data[step + word_graph.SLIPS]
            self.stack.data[top + 6] |= self.graph.steps.data[step + word_graph.MARKS]
        return 0

    def record(self) -> cython.int:
        if not self.marked:
            return 0
        if self.weighs_exactly:
            self.bound = min(self.bound, self.total + self.beam + _LONGEST)  # Each arc may have been rounded down.
        result: cython.int
        for result in range(self.marks.size):
            start: cython.int = self.starts.data[result]
            same: cython.int = 0
            if self.starts.data[result + 1] - start == self.length:
                while same < self.length and self.letters.data[start + same] == self.spelled.data[same]:
                    same += 1
                if same == self.length:
                    self.totals.data[result] = min(self.totals.data[result], self.total)
                    known: cython.int = self.weights.data[result]
                    if self.weight < known or (self.weight == known and self.marked < self.marks.data[result]):
                        self.weights.data[result], self.marks.data[result] = self.weight, self.marked
                    return 0
        self.letters.copy(self.spelled, 0, self.length)
        self.starts.push(self.letters.size)
        self.weights.push(self.weight)
        self.totals.push(self.total)
        return self.marks.push(self.marked)
