# cython: boundscheck=False, wraparound=False
"""Writes readings down, either in brief into a `CohortTable` or in full as the text of records."""

from typing import Any

import cython

from spacy_twolevel.automata.paths import Paths
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.categories import Category, parse_features
from spacy_twolevel.runtime.cohorts import CategoryList, CohortTable
from spacy_twolevel.runtime.interpreter import Interpreter
from spacy_twolevel.runtime.spellings import FEATURE_SHIFT, WEIGHT_SHIFT, WRITTEN_BITS, cased_like
from spacy_twolevel.text.characters import plain

_FEATURE_SHIFT = cython.declare(cython.int, FEATURE_SHIFT)
_FEATURE_SETS = cython.declare(cython.int, 1 << WEIGHT_SHIFT - FEATURE_SHIFT)
_WRITTEN_BITS = cython.declare(cython.int, WRITTEN_BITS)


class RecordWriter:
    def __init__(self, paths: Paths, interpreter: Interpreter, categories: CategoryList) -> None:
        self.paths, self.interpreter, self.categories = paths, interpreter, categories
        self.category_numbers, self.out, self.out_ends = IntVector(), IntVector(), IntVector([0])
        self.features: list[str] = []  # Those that respellings add, by their bits.

    def begin(self, table: Any, words: Any) -> None:
        """With a `table` of None, records are written."""
        self.table: CohortTable = table
        self.in_brief, self.words = table is not None, words
        self.out.size, self.out_ends.size = 0, 1

    def write(
        self,
        path: cython.int,
        category: cython.int,
        source: cython.int,
        bits: cython.int,
        respelled: cython.bint,
        text: IntVector,
        start: cython.int,
        end: cython.int,
    ) -> cython.int:
        """Add a reading of the word that is written, or else `respelled`, from `start` to `end` in `text`.

        The interpreter has just read the path.
        """
        weight: cython.longlong = self.paths.weights.data[path]
        length: cython.int = self.interpreter.lemma.size
        features: cython.int = bits >> _FEATURE_SHIFT & _FEATURE_SETS - 1
        if self.in_brief:
            return self.write_row(self.number(category, features), weight, source, bits & _WRITTEN_BITS)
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
        if respelled:
            with cython.gil:
                self.write_standard(text.text(start, end), features)
        self.out.push(0)
        if features:
            with cython.gil:
                return self.out.push_text("\0".join([*self.category(category, features), ""]))
        start, end = (
            self.interpreter.category_starts.data[category],
            self.interpreter.category_starts.data[category + 1],
        )
        return self.out.copy(self.interpreter.category_texts, start, end)

    def write_standard(self, standard: str, features: cython.int) -> cython.int:
        typed = self.words[self.out_ends.size - 1]
        standard = cased_like(standard, typed)
        return self.out.push_text(f"\1{standard}") if features or standard != plain(typed) else 0

    def category(self, category: cython.int, features: cython.int) -> Category:
        """With the features whose bits are given, unless it has a value of its own for them."""
        pos, feats = self.interpreter.categories[category]
        if not features:
            return Category(pos, feats)
        given = parse_features("|".join([name for bit, name in enumerate(self.features) if features >> bit & 1]))
        withheld = self.interpreter.tag_map.withheld(pos)
        added = {name: value for name, value in given.items() if f"{name}={value}" not in withheld}
        merged = [f"{name}={value}" for name, value in (added | parse_features(feats)).items()]
        return Category(pos, "|".join(sorted(merged, key=str.lower)))

    def number(self, category: cython.int, features: cython.int) -> cython.int:
        """That of a category in tables."""
        place: cython.int = category * _FEATURE_SETS + features
        self.category_numbers.fill(place + 1, -1)
        if self.category_numbers.data[place] < 0:
            with cython.gil:
                self.category_numbers.data[place] = self.categories.number(self.category(category, features))
        return self.category_numbers.data[place]

    def write_row(
        self, category: cython.int, weight: cython.longlong, source: cython.int, bits: cython.int
    ) -> cython.int:
        self.table.letters.copy(self.interpreter.lemma, 0, self.interpreter.lemma.size)
        return self.table.end_reading(
            category,
            max(min(weight // 1000, 2_000_000_000), -2_000_000_000),
            source,
            bits,
            self.interpreter.part_count,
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
