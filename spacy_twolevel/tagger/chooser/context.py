# cython: boundscheck=False, wraparound=False
"""The cues that a sentence gives about each of its ambiguous words, in time linear in its length."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.chooser.candidates import Candidates


class Cues:
    """After `read`, `cues` has `count` hashes for each ambiguous word.

    The last says whether the sentence is `foreign`: labelled by other conventions, whose habits that cue then takes up.
    """

    def __init__(self, candidates: Candidates) -> None:
        templates = candidates.templates
        self.candidates, self.places, self.salts = (
            candidates,
            IntVector(templates.places),
            IntVector(templates.cue_salts),
        )
        self.starts, self.terms = IntVector(templates.cue_starts), IntVector(templates.cue_terms)
        self.size, self.count, self.foreign = 0, self.salts.size + 1, False
        self.found = IntVector()  # For each place and each word, the position of the word at that place, or -1.
        self.nearest, self.marks, self.rows, self.cues = IntVector(), IntVector(), IntVector(), IntVector()

    def read(self, words: IntVector, first: cython.int, counts: IntVector) -> cython.int:
        """`counts` has the number of candidates at each position."""
        self.size = counts.size
        self.cues.size = self.marks.size = self.rows.size = 0
        self.found.fill((2 + self.places.size // 4) * self.size, 0)
        self.nearest.fill(self.size, 0)
        position: cython.int
        place: cython.int
        for position in range(self.size):
            self.marks.push(self.candidates.marks.data[words.data[first + position]])
            self.rows.push(words.data[first + position] * self.candidates.view_count)
            self.found.data[position] = position
            self.found.data[self.size + position] = self.size - 1
        for place in range(self.places.size // 4):
            self.find(place)
        for position in range(self.size):
            if counts.data[position] > 1:
                self.add_cues(position)
        return 0

    def find(self, place: cython.int) -> None:
        direction: cython.int = self.places.data[4 * place]
        wanted: cython.int = self.places.data[4 * place + 1]
        stopping: cython.int = self.places.data[4 * place + 2]
        origins: cython.int = self.places.data[4 * place + 3] * self.size
        row: cython.int = (2 + place) * self.size
        position: cython.int = self.size - 1 if direction > 0 else 0
        seen: cython.int = -1
        while 0 <= position < self.size:
            self.nearest.data[position] = seen
            marks: cython.int = self.marks.data[position]
            seen = -1 if marks & stopping else seen
            seen = position if marks & wanted else seen
            position -= direction
        for position in range(self.size):
            origin: cython.int = self.found.data[origins + position]
            self.found.data[row + position] = self.nearest.data[origin] if origin >= 0 else -1

    def add_cues(self, position: cython.int) -> cython.int:
        cue: cython.int
        term: cython.int = 0
        for cue in range(self.salts.size):
            code: cython.longlong = self.salts.data[cue]
            while term < self.starts.data[cue + 1]:
                other: cython.int = self.found.data[self.terms.data[term] * self.size + position]
                if other >= 0:
                    code ^= self.candidates.word_views.data[self.rows.data[other] + self.terms.data[term + 1]]
                code = (code * 0x2C1B3C6D >> 20) & 0x3FFFFFFF
                term += 2
            self.cues.push(code)
        return self.cues.push(0x1234567 * self.foreign)
