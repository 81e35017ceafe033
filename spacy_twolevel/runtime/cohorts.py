# cython: boundscheck=False, wraparound=False
"""What choosing needs to know of the cohorts of many words, with no Python object for a reading."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime.categories import Category

# Sources of a reading. All but the first are guesses.
KNOWN, OPEN_STEM, KNOWN_HEAD, RESPELLED = range(4)


class CategoryList(list[Category]):
    """Numbers categories as they are first met."""

    def __init__(self) -> None:
        self._numbers: dict[Category, int] = {}

    def number(self, category: Category) -> int:
        if category not in self._numbers:
            self._numbers[category] = len(self)
            self.append(category)
        return self._numbers[category]


class CohortTable:
    """Word `n`, spelled `words[n]` for lookup, has the readings `starts[n]` up to `starts[n + 1]`, lightest first.

    A reading has its `categories` number, its `weights` in thousandths, its `sources`, the bits of the `spellings`
    under which it was found, and its `part_counts`. Its lemma is `lemma_starts[n]` up to `lemma_starts[n + 1]` of
    `letters`. All else is found by analyzing the word again.
    """

    def __init__(self) -> None:
        self.words: list[str] = []
        self.starts, self.lemma_starts, self.letters = IntVector([0]), IntVector([0]), IntVector()
        self.categories, self.weights, self.sources = IntVector(), IntVector(), IntVector()
        self.spellings, self.part_counts = IntVector(), IntVector()

    def end_reading(
        self,
        category: cython.int,
        weight: cython.int,
        source: cython.int,
        spelling: cython.int,
        part_count: cython.int,
    ) -> cython.int:
        """Its lemma has just been added to `letters`."""
        self.categories.push(category)
        self.weights.push(weight)
        self.sources.push(source)
        self.spellings.push(spelling)
        self.part_counts.push(part_count)
        return self.lemma_starts.push(self.letters.size)

    def end_word(self) -> cython.int:
        return self.starts.push(self.categories.size)

    def copy_word(self, other: "CohortTable", word: cython.int) -> cython.int:
        reading: cython.int
        for reading in range(other.starts.data[word], other.starts.data[word + 1]):
            self.letters.copy(other.letters, other.lemma_starts.data[reading], other.lemma_starts.data[reading + 1])
            self.end_reading(
                other.categories.data[reading],
                other.weights.data[reading],
                other.sources.data[reading],
                other.spellings.data[reading],
                other.part_counts.data[reading],
            )
        self.words.append(other.words[word])
        return self.end_word()

    def count(self, word: cython.int) -> cython.int:
        return self.starts.data[word + 1] - self.starts.data[word]

    def is_known(self, word: cython.int) -> cython.bint:
        return self.count(word) > 0 and self.sources.data[self.starts.data[word]] == KNOWN

    def lemma(self, reading: cython.int) -> str:
        return self.letters.text(self.lemma_starts.data[reading], self.lemma_starts.data[reading + 1])
