# cython: boundscheck=False, wraparound=False, cdivision=True
"""Many spellings of one word, as a small weighted automaton."""

import cython

from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector

if not cython.compiled:
    # The fields of a step. `BITS` are those of its code in a look-ahead, and `LATER_BITS` of what follows with no slip.
    LETTER, CODE, BITS, LATER_BITS, TARGET, WEIGHT, SLIPS, MARKS, SIBLING, STEP_SIZE = range(10)
    ANY_LETTER = -1

_END = cython.declare(cython.int, END_OF_INPUT)


class WordGraph:
    """A node's steps are linked from `firsts[node]` through their `SIBLING`s, and -1 ends the list.

    Node 0 starts, and a node's steps that are no slips come first.
    A step reads a letter, which a transducer knows by its code. It has a weight, counts as some slips, and leaves
    marks, which are bits. `next_codes` and `later_codes` are a node's two look-aheads for paths with no slips. With one
    slip, the next code is among `slip_codes`, or else the one after it is among `after_any`.
    """

    def __init__(self, code_bits: IntVector) -> None:
        self.code_bits = code_bits
        self.firsts, self.steps, self.next_codes, self.later_codes = IntVector(), IntVector(), IntVector(), IntVector()
        self.slip_codes, self.after_any = IntVector(), IntVector()

    def clear(self, length: cython.int) -> cython.int:
        """Leaves a node before each of a word's letters, and a final one."""
        self.firsts.size = self.steps.size = 0
        self.firsts.fill(length + 1, -1)
        return self.add_step(length, 0, _END, length, 0, 0, 0)

    def add_node(self) -> cython.int:
        self.firsts.push(-1)
        return self.firsts.size - 1

    def add_step(
        self,
        node: cython.int,
        letter: cython.int,
        code: cython.int,
        target: cython.int,
        weight: cython.int,
        slips: cython.int,
        marks: cython.int,
    ) -> cython.int:
        step: cython.int = self.steps.size
        self.steps.reserve(STEP_SIZE)
        self.steps.data[step + LETTER], self.steps.data[step + CODE] = letter, code
        self.steps.data[step + BITS] = -1 if code == ANY_LETTER else self.code_bits.data[code]
        self.steps.data[step + TARGET], self.steps.data[step + WEIGHT] = target, weight
        self.steps.data[step + SLIPS], self.steps.data[step + MARKS] = slips, marks
        before: cython.int = -1
        after: cython.int = self.firsts.data[node]
        while slips and after >= 0 and not self.steps.data[after + SLIPS]:
            before, after = after, self.steps.data[after + SIBLING]
        self.steps.data[step + SIBLING] = after
        if before < 0:
            self.firsts.data[node] = step
        else:
            self.steps.data[before + SIBLING] = step
        self.steps.size += STEP_SIZE
        return 0

    def add_skip(
        self,
        node: cython.int,
        target: cython.int,
        weight: cython.int,
        slips: cython.int,
        marks: cython.int,
        most_slips: cython.int,
    ) -> cython.int:
        """Go on as from `target`, whose steps must all be there."""
        step: cython.int = self.firsts.data[target]
        while step >= 0:
            if self.steps.data[step + SLIPS] + slips <= most_slips and self.steps.data[step + CODE] != ANY_LETTER:
                self.add_step(
                    node,
                    self.steps.data[step + LETTER],
                    self.steps.data[step + CODE],
                    self.steps.data[step + TARGET],
                    self.steps.data[step + WEIGHT] + weight,
                    self.steps.data[step + SLIPS] + slips,
                    self.steps.data[step + MARKS] | marks,
                )
            step = self.steps.data[step + SIBLING]
        return 0

    def reads_only(self, codes: IntVector) -> cython.bint:
        """Whether `codes` is other than 0 at the code of each letter that a step names."""
        step: cython.int = 0
        while step < self.steps.size:
            code: cython.int = self.steps.data[step + CODE]
            if code > _END and not (code < codes.size and codes.data[code]):
                return False
            step += STEP_SIZE
        return True

    def look_ahead(self) -> cython.int:
        """Where the word may end, nothing comes later, so any code will do."""
        node: cython.int
        step: cython.int
        codes: cython.int
        more: cython.int
        self.next_codes.size = self.later_codes.size = self.slip_codes.size = self.after_any.size = 0
        for node in range(self.firsts.size):
            step, codes, more = self.firsts.data[node], 0, 0
            while step >= 0:
                if self.steps.data[step + CODE] != ANY_LETTER:
                    more |= self.steps.data[step + BITS]
                if not self.steps.data[step + SLIPS]:
                    codes |= self.steps.data[step + BITS]
                step = self.steps.data[step + SIBLING]
            self.next_codes.push(codes)
            self.slip_codes.push(more)
        for node in range(self.firsts.size):
            step, codes, more = self.firsts.data[node], 0, 0
            while step >= 0:
                following: cython.int = self.next_codes.data[self.steps.data[step + TARGET]]
                self.steps.data[step + LATER_BITS] = -1 if self.steps.data[step + CODE] == _END else following
                if self.steps.data[step + CODE] == ANY_LETTER:
                    more |= following
                elif not self.steps.data[step + SLIPS]:
                    codes |= self.steps.data[step + LATER_BITS]
                step = self.steps.data[step + SIBLING]
            self.later_codes.push(codes)
            self.after_any.push(more)
        return 0
