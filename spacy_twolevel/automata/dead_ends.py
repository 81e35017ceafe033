# cython: boundscheck=False, wraparound=False
"""Finds, as they are met, the states of a transducer from which letters alone lead to no word."""

from array import array

import cython

from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.automata.walk import Walker

UNSEEN, LIVE, DEAD, OPEN = range(4)

_END = cython.declare(cython.int, END_OF_INPUT)


class DeadEnds:
    """A loop that reads any letters, as the start of an e-mail address, would else keep every misspelling alive."""

    def __init__(self, walker: Walker, letter_codes: IntVector) -> None:
        """`letter_codes` is not 0 at the codes that count as letters."""
        self.walker, self.letter_codes, self.met, self.trail = walker, letter_codes, IntVector(), IntVector()
        self.verdicts = array("b", [0]) * walker.offsets.size

    def is_dead(self, state: cython.int) -> cython.bint:
        index: cython.int
        if self.verdicts[state] == UNSEEN:
            live: cython.bint = self.reaches_end(state)
            for index in range(self.met.size):
                self.verdicts[self.met.data[index]] = UNSEEN if live else DEAD
            for index in range(0, self.trail.size, 2):
                self.verdicts[self.trail.data[index]] = LIVE
        return self.verdicts[state] == DEAD

    def reaches_end(self, state: cython.int) -> cython.bint:
        """Depth first. The `trail` is left with each state on the way there, and the next arc of it."""
        self.met.size = self.trail.size = 0
        self.enter(state)
        while self.trail.size:
            state = self.trail.data[self.trail.size - 2]
            arc: cython.int = self.trail.data[self.trail.size - 1]
            if arc == self.walker.offsets.data[state + 1]:
                self.trail.size -= 2
                continue
            self.trail.data[self.trail.size - 1] += 1
            code: cython.int = self.walker.arcs.data[5 * arc]
            if code == _END:
                return True
            if not code or (code < self.letter_codes.size and self.letter_codes.data[code]):
                state = self.walker.arcs.data[5 * arc + 3]
                if self.verdicts[state] == LIVE:
                    return True
                if self.verdicts[state] == UNSEEN:
                    self.enter(state)
        return False

    def enter(self, state: cython.int) -> cython.int:
        self.verdicts[state] = OPEN
        self.met.push(state)
        self.trail.push(state)
        return self.trail.push(self.walker.offsets.data[state])
