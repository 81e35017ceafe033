# cython: boundscheck=False, wraparound=False
"""Writes readings down, both as the integers of a `CohortTable` and as the text of a record."""

import cython

from spacy_twolevel.automata.paths import Paths
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.runtime.interpreter import Interpreter


class RecordWriter:
    def __init__(self, paths: Paths, interpreter: Interpreter) -> None:
        self.paths, self.interpreter = paths, interpreter
        self.rows, self.row_ends, self.out, self.out_ends = IntVector(), IntVector([0]), IntVector(), IntVector([0])

    def clear(self) -> None:
        self.rows.size = self.out.size = 0
        self.row_ends.size = self.out_ends.size = 1

    def write(
        self,
        path: cython.int,
        source: cython.int,
        bits: cython.int,
        text: IntVector,
        start: cython.int,
        end: cython.int,
    ) -> cython.int:
        """Add a reading of the word that is written from `start` to `end` in `text`."""
        category: cython.int = self.interpreter.read(path)
        weight: cython.longlong = self.paths.weights.data[path]
        length: cython.int = self.interpreter.lemma.size
        lemma_start: cython.int = self.out.size - self.out_ends.data[self.out_ends.size - 1]
        self.rows.push(category)
        self.rows.push(max(min(weight // 1000, 2_000_000_000), -2_000_000_000))
        self.rows.push(source)
        self.rows.push(bits)
        self.rows.push(self.interpreter.part_count)
        self.rows.push(lemma_start)
        self.rows.push(lemma_start + length)

        compound: cython.bint = self.interpreter.pieces.size > length and self.interpreter.parts.size > 0
        self.out.copy(self.interpreter.lemma, 0, length)
        self.out.push(0)
        if compound:
            self.out.copy(self.interpreter.pieces, 0, self.interpreter.pieces.size)
        self.out.push(0)
        if compound:
            self.out.copy(self.interpreter.parts, 0, self.interpreter.parts.size - 1)
        self.out.push(0)
        self.paths.spell(path, 0, self.out)
        self.out.push(0)
        self.interpreter.write_morphs(path, 1, self.out)
        self.write_surface(path, text, start, end)
        self.write_number(weight)
        self.out.push(0)
        self.write_number(source != cohorts.KNOWN)
        self.out.push(0)
        start, end = (
            self.interpreter.category_starts.data[category],
            self.interpreter.category_starts.data[category + 1],
        )
        return self.out.copy(self.interpreter.category_texts, start, end)

    def write_surface(self, path: cython.int, text: IntVector, start: cython.int, end: cython.int) -> cython.int:
        """The morphs, in the case that the word was written in where that has as many letters."""
        first: cython.int = self.out.size
        letters: cython.int = 0
        index: cython.int
        self.interpreter.write_morphs(path, 2, self.out)
        for index in range(first, self.out.size):
            letters += self.out.data[index] > 1
        for index in range(first, self.out.size if letters == end - start else first):
            if self.out.data[index] > 1:
                self.out.data[index] = text.data[start]
                start += 1
        return 0

    def write_number(self, number: cython.longlong) -> cython.int:
        if number < 0:
            self.out.push(45)  # "-"
            number = -number
        if number >= 10:
            self.write_number(number // 10)
        return self.out.push(48 + number % 10)

    def end_word(self) -> cython.int:
        self.row_ends.push(self.rows.size)
        return self.out_ends.push(self.out.size)

    def records(self) -> list[str]:
        ends: IntVector = self.out_ends
        return [self.out.text(ends.data[word], ends.data[word + 1]) for word in range(ends.size - 1)]

    def append_rows(self, table: CohortTable) -> cython.int:
        earlier: cython.int = table.starts.data[table.starts.size - 1]
        word: cython.int
        for word in range(1, self.row_ends.size):
            table.starts.push(earlier + self.row_ends.data[word] // cohorts.READING_FIELDS)
        return table.readings.copy(self.rows, 0, self.rows.size)
