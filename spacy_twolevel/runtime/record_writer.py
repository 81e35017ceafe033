# cython: boundscheck=False, wraparound=False
"""Writes readings down, either in brief into a `CohortTable` or in full as the text of records."""

from typing import Any

import cython

from spacy_twolevel.automata.paths import Paths
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.cohorts import CategoryList, CohortTable
from spacy_twolevel.runtime.interpreter import Interpreter


class RecordWriter:
    def __init__(self, paths: Paths, interpreter: Interpreter, categories: CategoryList) -> None:
        self.paths, self.interpreter, self.categories = paths, interpreter, categories
        self.category_numbers, self.out, self.out_ends = IntVector(), IntVector(), IntVector([0])

    def begin(self, table: Any) -> None:
        """With a `table` of None, records are written."""
        self.table: CohortTable = table
        self.in_brief = table is not None
        self.out.size, self.out_ends.size = 0, 1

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
        if self.in_brief:
            return self.write_row(category, weight, source, bits)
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

    def write_row(
        self, category: cython.int, weight: cython.longlong, source: cython.int, bits: cython.int
    ) -> cython.int:
        while category >= self.category_numbers.size:
            with cython.gil:
                self.category_numbers.push(
                    self.categories.number(self.interpreter.categories[self.category_numbers.size])
                )
        self.table.letters.copy(self.interpreter.lemma, 0, self.interpreter.lemma.size)
        return self.table.end_reading(
            self.category_numbers.data[category],
            max(min(weight // 1000, 2_000_000_000), -2_000_000_000),
            source,
            bits,
            self.interpreter.part_count,
            min(self.interpreter.piece.size, self.interpreter.lemma.size),
        )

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
        return self.table.end_word() if self.in_brief else self.out_ends.push(self.out.size)

    def records(self) -> list[str]:
        ends: IntVector = self.out_ends
        return [self.out.text(ends.data[word], ends.data[word + 1]) for word in range(ends.size - 1)]
