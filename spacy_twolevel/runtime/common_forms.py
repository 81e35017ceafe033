# cython: boundscheck=False, wraparound=False
"""The cohorts of a language's commonest forms, found once when the grammar is compiled and packed tightly.

`index` is a hash table of places in `entries`. An entry is a row of variable-length numbers: a form's length and
letters, its number of readings, and for each reading the five numbers of `CohortTable.end_reading`, how many letters
its lemma shares with the form, and the count and letters of the rest.
"""

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.categories import Category
from spacy_twolevel.runtime.cohorts import CategoryList, CohortTable

_MOST_PROBES = cython.declare(cython.int, 64)
_MOST_READINGS = cython.declare(cython.int, 300)
_LAST_CHARACTER = cython.declare(cython.int, 0x10FFFF)


class PackedForms(NamedTuple):
    edition: str
    """Names the code and limits that found the readings. Others might find other ones."""
    categories: list[Category]
    index: Any
    entries: Any


def hash_word(word: str) -> cython.int:
    code: cython.longlong = 1
    for character in word:
        code = (code * 0x3C6EF35F + ord(character)) & 0x7FFFFFFF
    return (code * 0x2C1B3C6D >> 24) & 0x3FFFFFFF


def pack_forms(table: CohortTable, wanted: list[int], categories: CategoryList, edition: str) -> PackedForms:
    numbers = IntVector()
    entries = bytearray(1)  # A place of 0 is an empty slot.
    index = array("i", [0]) * (1 << (3 * len(wanted) // 2).bit_length())
    word: cython.int
    reading: cython.int
    place: cython.int
    for word in wanted:
        text: str = table.words[word]
        numbers.size = 0
        numbers.push(len(text))
        numbers.push_text(text)
        numbers.push(table.count(word))
        for reading in range(table.starts.data[word], table.starts.data[word + 1]):
            start: cython.int = table.lemma_starts.data[reading]
            end: cython.int = table.lemma_starts.data[reading + 1]
            shared: cython.int = 0
            while shared < min(len(text), end - start) and table.letters.data[start + shared] == ord(text[shared]):
                shared += 1
            numbers.push(table.categories.data[reading])
            numbers.push(table.weights.data[reading])
            numbers.push(table.sources.data[reading])
            numbers.push(table.spellings.data[reading])
            numbers.push(table.part_counts.data[reading])
            numbers.push(shared)
            numbers.push(end - start - shared)
            numbers.copy(table.letters, start + shared, end)
        if not 0 <= min(numbers.as_array()) <= max(numbers.as_array()) < 1 << 28 or table.count(word) > _MOST_READINGS:
            continue
        slot = hash_word(text) % len(index)
        while index[slot]:
            slot = (slot + 1) % len(index)
        index[slot] = len(entries)
        for place in range(numbers.size):
            number: cython.int = numbers.data[place]
            while number > 127:
                entries.append(128 | number & 127)
                number >>= 7
            entries.append(number)
    return PackedForms(edition, list(categories), index, entries)


class CommonForms:
    """Reads packed forms. They come from a file, so no number in them is trusted."""

    def __init__(self, packed: PackedForms, categories: CategoryList) -> None:
        self.packed, self.categories, self.index, self.entries = (
            packed,
            categories,
            IntVector(packed.index),
            packed.entries,
        )
        self.entry_words = IntVector(memoryview(packed.entries)[: len(packed.entries) & ~3].cast("i"))  # To prefetch.
        self.size, self.place, self.category_numbers = len(packed.entries), 0, IntVector()
        self.category_numbers.fill(len(packed.categories), -1)

    def locate_all(self, words: Sequence[str], places: IntVector) -> cython.int:
        """Give `places` that of each word's entry, or 0. Each pass has memory fetched for the next."""
        index: cython.int
        places.size = 0
        for word in words:
            places.push(hash_word(word))
            self.index.prefetch(places.data[places.size - 1] & (self.index.size - 1))
        for index in range(places.size if self.index.size else 0):
            self.entry_words.prefetch(self.index.data[places.data[index] & (self.index.size - 1)] >> 2)
        for index, word in enumerate(words):
            places.data[index] = self.locate(word, places.data[index])
        return 0

    def locate(self, word: str, slot: cython.int) -> cython.int:
        for _ in range(_MOST_PROBES if self.index.size else 0):
            entry: cython.int = self.index.data[slot & (self.index.size - 1)]
            if entry <= 0:
                break
            self.place = entry
            if self.read() == len(word):
                for character in word:
                    if self.read() != ord(character):
                        break
                else:
                    return entry
            slot += 1
        return 0

    def unpack(self, entry: cython.int, text: IntVector, guess: cython.bint, table: CohortTable) -> cython.int:
        """Add an entry's readings to the table. `text` is room to work in."""
        start: cython.int = text.size
        self.place = entry
        for _ in range(self.read()):
            text.push(self.read())
        for _ in range(min(self.read(), _MOST_READINGS)):
            category: cython.int = self.read()
            weight: cython.int = self.read()
            source: cython.int = self.read()
            spelling: cython.int = self.read()
            part_count: cython.int = self.read()
            letters: cython.int = table.letters.size
            table.letters.copy(text, start, min(start + self.read(), text.size))
            for _ in range(min(self.read(), self.size - self.place)):
                table.letters.push(min(self.read(), _LAST_CHARACTER))
            if category < self.category_numbers.size and (guess or source == cohorts.KNOWN):
                table.end_reading(self.number(category), weight, source, spelling, part_count)
            else:
                table.letters.size = letters
        text.size = start
        return 0

    def number(self, category: cython.int) -> cython.int:
        if self.category_numbers.data[category] < 0:
            with cython.gil:
                self.category_numbers.data[category] = self.categories.number(self.packed.categories[category])
        return self.category_numbers.data[category]

    def read(self) -> cython.int:
        number: cython.int = 0
        shift: cython.int = 0
        while self.place < self.size and shift < 28:
            byte: cython.int = self.entries[self.place]
            self.place += 1
            number |= (byte & 127) << shift
            if byte < 128:
                break
            shift += 7
        return number
