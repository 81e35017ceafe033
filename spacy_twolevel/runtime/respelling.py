# cython: boundscheck=False, wraparound=False
"""Adds the readings of the standard spellings that an untidy word may stand for."""

import cython

from spacy_twolevel.automata.paths import Ranking
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.cohort_draft import CohortDraft
from spacy_twolevel.runtime.spellings import (
    EXACT,
    LOOSE,
    NAME,
)

_NAME = cython.declare(cython.int, NAME)
_LOOSE = cython.declare(cython.int, LOOSE)
_EXACT = cython.declare(cython.int, EXACT)
_HEAVIEST_RESPELLING = cython.declare(cython.int, 70_000)  # In thousandths, as are all bounds of searches.


class Respelling:
    """The draft's relaxer finds the spellings, and they are looked up and ranked here."""

    def __init__(self, draft: CohortDraft) -> None:
        self.draft = draft

    def undo_habits(self, written: cython.int) -> cython.int:
        """The text vouches for these respellings, so they count as known, and the word as written has no head start."""
        start: cython.int = self.draft.spellings.data[written]
        bound: cython.int = self.lightest(self.draft.readings, _HEAVIEST_RESPELLING) + self.draft.relaxer.habit_beam
        count: cython.int = self.draft.relaxer.by_habits(
            self.draft.text, start, self.draft.spellings.data[written + 1], self.draft.manner, bound
        )
        self.draft.rank(self.look_up_found(count, written, cohorts.KNOWN), self.draft.readings, self.draft.beam, 0)
        bound = self.lightest(self.draft.readings, 0) + self.draft.relaxer.habit_beam
        while count and self.draft.readings.order.size > 1:
            if (
                self.draft.readings.weights.data[self.draft.readings.order.data[self.draft.readings.order.size - 1]]
                // 1000
                <= bound
            ):
                break
            self.draft.readings.order.size -= 1
        return 0

    def add_neighbours(self, first: cython.int, end: cython.int) -> cython.int:
        spelling: cython.int
        for spelling in range(first, end, 3):
            if self.draft.spellings.data[spelling + 2] & _LOOSE:
                self.draft.rank(
                    self.draft.look_up(self.draft.known, spelling, 0, cohorts.RESPELLED),
                    self.draft.guesses,
                    self.draft.beam,
                    1,
                )
        return self.undo_slips(first, _HEAVIEST_RESPELLING, self.draft.guesses)

    def undo_slips(self, written: cython.int, bound: cython.int, ranking: Ranking) -> cython.int:
        start: cython.int = self.draft.spellings.data[written]
        count: cython.int = self.draft.relaxer.by_all_means(
            self.draft.text, start, self.draft.spellings.data[written + 1], self.draft.manner, bound
        )
        beam: cython.longlong = self.draft.relaxer.beam
        return self.draft.rank(self.look_up_found(count, written, cohorts.RESPELLED), ranking, 1000 * beam, 0)

    def look_up_found(self, count: cython.int, written: cython.int, source: cython.int) -> cython.int:
        """Look up what the relaxer has found, and give the number of the first new path."""
        first: cython.int = self.draft.paths.weights.size
        result: cython.int
        path: cython.int
        for result in range(count):
            if self.draft.relaxer.found.totals.data[result] > self.draft.relaxer.found.bound:
                continue
            spelling: cython.int = self.draft.spellings.size
            self.draft.spellings.push(self.draft.text.size)
            self.draft.spellings.push(self.draft.relaxer.spell(result, self.draft.text))
            self.draft.spellings.push(self.draft.relaxer.bits(result, self.draft.spellings.data[written + 2]))
            before: cython.int = self.draft.look_up(self.draft.known, spelling, 0, source)
            if self.draft.spellings.data[spelling + 2] & _NAME and self.draft.spellings.data[written + 2] == _EXACT:
                self.draft.keep_small_initial(before, written)
            for path in range(before, self.draft.paths.weights.size):
                too_heavy: cython.bint = self.draft.paths.weights.data[path] // 1000 > self.draft.relaxer.bound
                category: cython.int = 0 if too_heavy else self.draft.interpreter.read(path)
                if too_heavy or self.draft.interpreter.foreign.data[category]:
                    self.draft.origins.data[2 * path] = -1
        return first

    def lightest(self, ranking: Ranking, otherwise: cython.longlong) -> cython.int:
        """In thousandths, and no more than a respelling may weigh."""
        index: cython.int
        for index in range(ranking.order.size):
            if ranking.paths.data[ranking.order.data[index]] >= 0:
                otherwise = ranking.weights.data[ranking.order.data[index]] // 1000
                break
        return max(min(otherwise, _HEAVIEST_RESPELLING), -_HEAVIEST_RESPELLING)
