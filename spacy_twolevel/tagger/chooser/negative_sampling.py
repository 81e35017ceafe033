# cython: boundscheck=False, wraparound=False, cdivision=True
"""Has each word's context tell its reading from those of random other words.

So agreement and government are learned from every word, and not only from the few that happen to be ambiguous in each
way. Samples are drawn as often as they occur, so what is learned is how much likelier a context makes a reading: just
what the grammar's weights lack.
"""

from array import array

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.chooser import optimizer
from spacy_twolevel.tagger.chooser.lattice import Lattice
from spacy_twolevel.tagger.chooser.optimizer import Optimizer

if not cython.compiled:
    from spacy_twolevel.tagger.chooser.lattice import odds

_SAMPLES = cython.declare(cython.int, 3)
_IMPORTANCE = cython.declare(cython.double, 0.3)
_NEGLIGIBLE = cython.declare(cython.double, 0.02)


class NegativeSampler:
    def __init__(self, lattice: Lattice, optimizer: Optimizer) -> None:
        self.candidates, self.lattice, self.optimizer, self.chance = lattice.candidates, lattice, optimizer, 1
        self.best, self.seen, self.contest = IntVector(), IntVector(), IntVector()
        self.contest_odds = array("d", [0]) * (_SAMPLES + 1)
        self.general_traits, self.own_cues = (
            self.candidates.templates.general_traits,
            self.candidates.templates.own_cues,
        )

    def teach(self) -> cython.int:
        """The lattice holds a sentence as its labels settle it. Where they do not, the model's own choice stands."""
        position: cython.int
        self.best.size = 0
        for position in range(self.lattice.size):
            self.best.push(self.likeliest(position))
        for position in range(self.lattice.size if self.seen.size else 0):
            self.hold_contest(position)
        return self.seen.copy(self.best, 0, self.best.size)

    def likeliest(self, position: cython.int) -> cython.int:
        lattice: Lattice = self.lattice
        best: cython.int = lattice.node_starts.data[position]
        node: cython.int
        for node in range(best + 1, lattice.node_starts.data[position + 1]):
            if lattice.forward[node] * lattice.backward[node] > lattice.forward[best] * lattice.backward[best]:
                best = node
        return lattice.firsts.data[position] + best - lattice.node_starts.data[position]

    def hold_contest(self, position: cython.int) -> cython.int:
        total: cython.double = 0.0
        index: cython.int
        self.lattice.context.cues.size = self.contest.size = 0
        self.lattice.context.add_cues(position)
        for index in range(_SAMPLES + 1):
            self.chance = self.chance * 48271 % 0x7FFFFFFF
            self.contest.push(self.seen.data[self.chance % self.seen.size] if index else self.best.data[position])
            self.contest_odds[index] = odds(self.fit(position, self.contest.data[index], 0.0))
            total += self.contest_odds[index]
        for index in range(_SAMPLES + 1):
            gradient: cython.double = (index == 0) - self.contest_odds[index] / total
            if abs(gradient) > _NEGLIGIBLE:
                self.fit(position, self.contest.data[index], gradient * _IMPORTANCE)
        return 0

    def fit(self, position: cython.int, candidate: cython.int, gradient: cython.double) -> cython.int:
        """The score that any candidate gets from the context of a position. A gradient is added to its weights."""
        total: cython.int = 0
        row: cython.int = candidate * (self.candidates.left - self.candidates.traits)
        side: cython.int = self.candidates.side_rows.data[candidate]
        index: cython.int
        cue: cython.int
        template: cython.int
        for index in range(row, row + self.general_traits):
            for cue in range(self.own_cues, self.lattice.context.count):
                key: cython.int = self.lattice.context.cues.data[cue] + self.candidates.cohort_traits.data[index]
                total += self.touch(key & self.candidates.mask, gradient, optimizer.CUE_RATE)
        for index in range(max(position, 1), min(position + 2, self.lattice.size)):
            left: cython.int = self.candidates.side_rows.data[self.best.data[index - 1]] if index == position else side
            right: cython.int = side if index == position else self.candidates.side_rows.data[self.best.data[index]]
            agreement: cython.int = self.lattice.agreement(left, right)
            for template in range(self.lattice.masks.size):
                total += self.touch(
                    self.lattice.pair_key(left, right, agreement, template), gradient, optimizer.PAIR_RATE
                )
        return total

    def touch(self, key: cython.int, gradient: cython.double, rate: cython.double) -> cython.int:
        if gradient:
            self.optimizer.add(key, gradient, rate)
        return self.candidates.weights[key]
