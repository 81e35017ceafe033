# cython: boundscheck=False, wraparound=False
"""Decides from each text alone in what manner its words are looked up."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime.manners import CASELESS, FIRST_HABIT, FOREIGN
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.foreign_stretches import ForeignStretches
from spacy_twolevel.tagger.slips import Slips
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text import forms, tokens

_CASELESS = cython.declare(cython.int, CASELESS)
_FOREIGN = cython.declare(cython.int, FOREIGN)
_FIRST_HABIT = cython.declare(cython.int, FIRST_HABIT)

# Weights, in thousandths. A word speaks for a habit by how much lighter it is when it is read by the habit.
_PROOF = cython.declare(cython.int, 4500)
_LEAST_GAIN = cython.declare(cython.int, 1500)
_COMMON = cython.declare(cython.int, 10_500)  # So light a word is not worth the asking.
_DOUBT = cython.declare(cython.int, 3000)  # The weight of a guess leaves out how seldom a word is unknown.
_UNREAD = cython.declare(cython.int, 30_000)
_LONGEST_ACRONYM = cython.declare(cython.int, 5)


class TextManners:
    """`choose` replaces the `words` of a batch by their forms in the manner of their text. It serves one cache."""

    def __init__(self, cache: WordCache) -> None:
        self.cache, self.forms, self.habits = cache, cache.forms, cache.analyzer.relation.habits
        self.lacking, self.typed, self.detectable = IntVector(), IntVector(), 0  # For each letter, bits of habits.
        for number, habit in enumerate(self.habits):
            if habit.lacks:
                self.detectable |= _FIRST_HABIT << number
                _mark(self.lacking, habit.lacks, _FIRST_HABIT << number)
                _mark(self.typed, habit.typed, _FIRST_HABIT << number)
        self.pairs, self.variants = Interner(), IntVector()  # For each word and manner, the form to read.
        self.asked, self.gains = Interner(), IntVector()
        self.stretches = ForeignStretches(cache)
        self.slips = Slips(cache, self.stretches.listed)

    def choose(self, batch: Batch) -> cython.int:
        text: cython.int
        token: cython.int
        self.words = batch.words
        for text in range(batch.tokens.text_starts.size - 1):
            first: cython.int = batch.tokens.text_starts.data[text]
            end: cython.int = batch.tokens.text_starts.data[text + 1]
            manner: cython.int = _CASELESS * self.is_caseless(batch, first, end)
            manner |= self.habits_shown(first, end, manner)
            if manner:
                for token in range(first, end):
                    self.words.data[token] = self.variant(self.words.data[token], manner)
        self.cache.look_up()
        if not self.cache.options.guess:
            return 0
        self.stretches.find(batch)
        for token in range(self.stretches.tokens.size):
            place: cython.int = self.stretches.tokens.data[token]
            self.words.data[place] = self.variant(self.words.data[place], _FOREIGN)
        self.cache.look_up()
        return self.slips.find(batch)

    def is_caseless(self, batch: Batch, first: cython.int, end: cython.int) -> cython.bint:
        """The text has no capitals, or it has them on every word, even on such as are never names."""
        small: cython.bint = False
        large: cython.bint = False
        witnesses: cython.int = 0
        token: cython.int
        for token in range(first, end):
            word: cython.int = self.words.data[token]
            shape: cython.int = self.forms.shapes.data[word]
            traits: cython.int = self.forms.traits.data[word]
            small = small or self.forms.flags.data[word] & forms.LOWER_FIRST != 0
            large = large or (shape | shape >> forms.FIRST_SHIFT) & forms.UPPER != 0
            if small and large:
                return False
            common: cython.bint = traits & (forms.KNOWN | forms.NAME | forms.MAY_BE_NAME) == forms.KNOWN
            if (
                common
                and self.forms.flags.data[word] & forms.UPPER_FIRST
                and batch.tokens.opens.data[token] != tokens.OPENS
            ):
                witnesses += 2 if traits & (forms.FINITE | forms.FUNCTION_WORD) else 1
        return small or witnesses > 1

    def habits_shown(self, first: cython.int, end: cython.int, manner: cython.int) -> cython.int:
        """A text shows a habit if it has none of the letters that the habit lacks, and words that need them."""
        possible: cython.int = self.detectable
        token: cython.int = first
        while possible and token < end:
            possible &= ~self.bits_of(self.words.data[token], self.lacking)
            token += 1
        shown: cython.int = 0
        while possible:
            habit: cython.int = possible & -possible
            gain: cython.int = 0
            token = first
            while gain < _PROOF and token < end:
                gain += self.gain(self.words.data[token], habit | manner)
                token += 1
            shown |= habit * (gain >= _PROOF)
            possible ^= habit
        return shown

    def bits_of(self, word: cython.int, bits: IntVector) -> cython.int:
        found: cython.int = 0
        text: str = self.cache.table.words[word]
        for character in text:
            if ord(character) < bits.size:
                found |= bits.data[ord(character)]
        return found

    def gain(self, word: cython.int, manner: cython.int) -> cython.int:
        weight: cython.int = _UNREAD
        if self.cache.table.count(word):
            weight = self.cache.table.weights.data[self.cache.table.starts.data[word]]
        known: cython.bint = self.cache.table.is_known(word)
        weight += 0 if known or self.forms.flags.data[word] & forms.UPPER_FIRST else _DOUBT
        if (known and weight < _COMMON) or self.is_address(word) or not self.bits_of(word, self.typed) & manner:
            return 0
        number: cython.int = self.asked.add_pair(word, manner)
        if number == self.gains.size:
            bound: cython.int = weight - _LEAST_GAIN
            lightest: cython.int = self.cache.analyzer.lightest_respelling(self.cache.table.words[word], manner, bound)
            self.gains.push(weight - lightest if lightest < bound else 0)
        return self.gains.data[number]

    def variant(self, word: cython.int, manner: cython.int) -> cython.int:
        number: cython.int = self.pairs.add_pair(word, manner)
        if number < self.variants.size:
            return self.forms.use(self.variants.data[number])
        habits: cython.int = 0 if self.is_address(word) else self.bits_of(word, self.typed)
        manner &= habits | _FOREIGN | _CASELESS * self.may_change_case(word)
        self.variants.push(self.forms.number_text(self.forms.texts[word], manner) if manner else word)
        return self.variants.data[number]

    def is_address(self, word: cython.int) -> cython.bint:
        text: str = self.forms.texts[word]
        return self.forms.shapes.data[word] & forms.SIGN != 0 and ("@" in text or "." in text[:-1])

    def may_change_case(self, word: cython.int) -> cython.bint:
        """Capitals inside a word are meant, and so are a few in a row that make no known word."""
        shape: cython.int = self.forms.shapes.data[word]
        if not self.forms.flags.data[word] & (forms.LOWER_FIRST | forms.UPPER_FIRST):
            return False
        if not shape & forms.UPPER:
            return True
        if shape & forms.LOWER:
            return False
        return self.forms.lengths.data[word] > _LONGEST_ACRONYM or self.cache.table.is_known(word)


def _mark(bits: IntVector, letters: str, bit: cython.int) -> None:
    for letter in letters:
        bits.fill(ord(letter) + 1, 0)
        bits.data[ord(letter)] |= bit
