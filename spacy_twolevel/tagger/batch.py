# cython: boundscheck=False, wraparound=False
"""The tokens of some texts with their chosen readings, as columns. Strings are made for those who ask."""

from array import array
from typing import Any

import cython

from spacy_twolevel.automata.automaton import Ints
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.categories import Category
from spacy_twolevel.runtime.spellings import cased_like
from spacy_twolevel.tagger.chooser.evidence import Evidence
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text import tokens
from spacy_twolevel.text.characters import UNUSUAL
from spacy_twolevel.text.tokens import Tokens

NO_CATEGORY = Category("", "")
UNREAD, GUESSED, KNOWN = range(3)


class Batch:
    """A tokenizer fills `tokens`, and whoever knows something of a token puts it in `evidence`. The chooser then gives:

    - `words`: the word of the cache that each token is read as;
    - `probabilities`: of token `n`'s readings, from `firsts[n]` on, in the order of the cache;
    - `chosen`: each token's reading in the cache, or -1.

    The methods give a column for the tokens of one text, by the text's number.
    """

    def __init__(self, cache: WordCache, decoder: Any) -> None:
        self.cache, self.decoder, self.tokens = cache, decoder, Tokens()
        self.evidence: dict[int, Evidence] = {}
        self.words, self.chosen, self.firsts = IntVector(), IntVector(), IntVector([0])
        self.probabilities = self.all_probabilities = array("f")

    def make_room(self) -> cython.int:
        """For the choices among the readings of `words`."""
        token: cython.int
        for token in range(self.words.size):
            self.firsts.push(self.firsts.data[token] + self.cache.table.count(self.words.data[token]))
        self.probabilities = self.all_probabilities = array("f", [0]) * self.firsts.data[self.words.size]
        return self.chosen.fill(self.words.size, -1)

    def __len__(self) -> int:
        return self.tokens.text_starts.size - 1

    def first(self, text: cython.int) -> cython.int:
        if not 0 <= text < self.tokens.text_starts.size:
            raise IndexError(text)
        return self.tokens.text_starts.data[text]

    def forms(self, text: cython.int) -> list[str]:
        texts: list = self.cache.forms.texts
        return [texts[self.tokens.forms.data[token]] for token in range(self.first(text), self.first(text + 1))]

    def starts(self, text: cython.int) -> list[int]:
        return [self.tokens.starts.data[token] for token in range(self.first(text), self.first(text + 1))]

    def sentence_starts(self, text: cython.int) -> list[int]:
        """Here and below, tokens are counted from the text's first."""
        first: cython.int = self.first(text)
        count: cython.int = self.first(text + 1) - first
        return [index for index in range(count) if self.tokens.opens.data[first + index] == tokens.OPENS]

    def norms(self, text: cython.int) -> dict[int, str]:
        """The words that pieces of fused words stand for."""
        first: cython.int = self.first(text)
        return {
            index: self.cache.forms.texts[self.tokens.norms.data[first + index]]
            for index in range(self.first(text + 1) - first)
            if self.tokens.norms.data[first + index] >= 0
        }

    def lemmas(self, text: cython.int) -> list[str]:
        """A token with no reading is its own lemma."""
        texts: list = self.cache.forms.texts
        return [
            self.cache.lemma(self.chosen.data[token])
            if self.chosen.data[token] >= 0
            else texts[self.tokens.forms.data[token]]
            for token in range(self.first(text), self.first(text + 1))
        ]

    def categories(self, text: cython.int) -> list[Category]:
        categories = self.cache.categories
        return [
            categories[self.cache.table.categories.data[self.chosen.data[token]]]
            if self.chosen.data[token] >= 0
            else NO_CATEGORY
            for token in range(self.first(text), self.first(text + 1))
        ]

    def standings(self, text: cython.int) -> bytearray:
        """Whether each token is `UNREAD`, or its chosen reading is `GUESSED` or `KNOWN`."""
        standings = bytearray()
        token: cython.int
        for token in range(self.first(text), self.first(text + 1)):
            reading: cython.int = self.chosen.data[token]
            standings.append(0 if reading < 0 else 1 + (self.cache.table.sources.data[reading] == cohorts.KNOWN))
        return standings

    def standards(self, text: cython.int) -> dict[int, str]:
        """The standard spellings of the tokens whose chosen readings are relaxed."""
        first: cython.int = self.first(text)
        found = {}
        token: cython.int
        for token in range(first, self.first(text + 1)):
            if self.chosen.data[token] >= 0 and (standard := self.standard(token)):
                found[token - first] = standard
        return found

    def standard(self, token: cython.int) -> str:
        """The table has the spelling of a word's lightest reading, so only other readings need decoding."""
        word: cython.int = self.words.data[token]
        reading: cython.int = self.chosen.data[token]
        rank: cython.int = reading - self.cache.table.starts.data[word]
        manner: cython.int = self.cache.forms.manners.data[word]
        if not manner and self.cache.table.sources.data[reading] != cohorts.RESPELLED:
            return ""
        typed: str = self.cache.forms.texts[word]
        if manner and not rank and typed.isalpha() and not UNUSUAL.search(typed):
            standard = cased_like(self.cache.table.words[word], typed)
            return "" if standard == typed else standard
        return self.decoder.readings(self.cache.forms.keys[word])[rank].standard

    def confidences(self, text: cython.int) -> list[float]:
        return [self.confidence(token) for token in range(self.first(text), self.first(text + 1))]

    def confidence(self, token: cython.int) -> cython.double:
        if self.chosen.data[token] < 0:
            return 0.0
        rank: cython.int = self.chosen.data[token] - self.cache.table.starts.data[self.words.data[token]]
        return self.probabilities[self.firsts.data[token] + rank]

    def undecoded(self, text: cython.int) -> tuple[list[str], Ints, array]:
        """What `Cohorts` is made of: the words' keys, where each one's probabilities start, and those."""
        first: cython.int = self.first(text)
        end: cython.int = self.first(text + 1)
        keys: list = self.cache.forms.keys
        firsts: IntVector = IntVector()
        token: cython.int
        for token in range(first, end + 1):
            firsts.push(self.firsts.data[token] - self.firsts.data[first])
        words = [keys[self.words.data[token]] for token in range(first, end)]
        return words, firsts.as_array(), self.all_probabilities[self.firsts.data[first] : self.firsts.data[end]]
