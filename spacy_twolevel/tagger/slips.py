# cython: boundscheck=False, wraparound=False, cdivision=True
"""Decides which words of a text are slips. Treebanks have too few to teach a chooser that, so weights decide."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.manners import BOUND_SHIFT, BOUND_STEP, CASELESS, FOREIGN, MISSPELLED
from spacy_twolevel.runtime.spellings import NAME
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text import forms, tokens

_MISSPELLED = cython.declare(cython.int, MISSPELLED)
_SETTLED = cython.declare(cython.int, MISSPELLED | FOREIGN)
_CASELESS = cython.declare(cython.int, CASELESS)
_NAME = cython.declare(cython.int, NAME)
_BOUND_SHIFT = cython.declare(cython.int, BOUND_SHIFT)
_BOUND_STEP = cython.declare(cython.int, BOUND_STEP)

# What a word may be, as bits.
_UNKNOWN = cython.declare(cython.int, 1)
_UNLIKELY = cython.declare(cython.int, 2)
_SPOKEN = cython.declare(cython.int, 4)

_WORDS_A_SLIP = cython.declare(cython.int, 50)  # A text with fewer tokens than this for each slip is careless.
_LONGEST = cython.declare(cython.int, 60)
# Weights, in thousandths.
_LETTER = cython.declare(cython.int, 2400)  # Odd letters make a guess heavy, but a slip no likelier.
_HEAVIEST = cython.declare(cython.int, 60_000)
_LIGHTEST = cython.declare(cython.int, 8000)
_LIKELY_COMPOUND = cython.declare(cython.int, 22_000)
_LETTER_OF_COMPOUND = cython.declare(cython.int, 1900)


class Slips:
    """`find` replaces each of a batch's `words` that is lighter as another word than as any guess."""

    def __init__(self, cache: WordCache, foreign_words: Interner) -> None:
        self.foreign_words = foreign_words
        relation = cache.analyzer.relation
        self.cache, self.forms, self.table = cache, cache.forms, cache.table
        self.head_start, self.careless = relation.weights["head_start"], relation.weights["careless"]
        self.name, self.foreign = relation.weights["name"], relation.weights["foreign"]
        self.foreign_letters = frozenset(relation.foreign_letters + relation.foreign_letters.upper())
        self.spoken = IntVector()  # For each category, whether it is that of a spoken form.
        self.kinds = IntVector()  # For each word.
        self.asked, self.variants, self.proposals, self.counts = Interner(), IntVector(), IntVector(), IntVector()

    def find(self, batch: Batch) -> cython.int:
        """Where a text has spoken forms, or a first round finds slips, names and odd compounds are suspected too."""
        text: cython.int
        while self.kinds.size < self.forms.traits.size:
            self.kinds.push(self.kind(self.kinds.size))
        self.counts.size = 0
        for text in range(len(batch)):
            self.counts.push(self.count_spoken(batch, text))
            if not self.is_careless(batch, text):
                self.propose(batch, text, False)
        self.accept(batch)
        for text in range(len(batch)):
            if self.is_careless(batch, text):
                self.propose(batch, text, True)
        return self.accept(batch)

    def count_spoken(self, batch: Batch, text: cython.int) -> cython.int:
        count: cython.int = 0
        token: cython.int
        for token in range(batch.tokens.text_starts.data[text], batch.tokens.text_starts.data[text + 1]):
            count += self.kinds.data[batch.words.data[token]] & _SPOKEN != 0
        return count

    def is_careless(self, batch: Batch, text: cython.int) -> cython.bint:
        length: cython.int = batch.tokens.text_starts.data[text + 1] - batch.tokens.text_starts.data[text]
        return self.counts.data[text] > length // _WORDS_A_SLIP or length == 1  # One word is a query.

    def kind(self, word: cython.int) -> cython.int:
        if not self.forms.traits.data[word] & forms.KNOWN:
            return _UNKNOWN
        category: cython.int = self.table.categories.data[self.table.starts.data[word]]
        while self.spoken.size <= category:
            self.spoken.push("Style=Coll" in self.cache.categories[self.spoken.size].feats)
        return _SPOKEN * self.spoken.data[category] | _UNLIKELY * self.is_unlikely(word)

    def propose(self, batch: Batch, text: cython.int, careless: cython.bint) -> cython.int:
        token: cython.int
        for token in range(batch.tokens.text_starts.data[text], batch.tokens.text_starts.data[text + 1]):
            word: cython.int = batch.words.data[token]
            if word >= self.kinds.size or not self.kinds.data[word] & (_UNKNOWN | _UNLIKELY * careless):
                continue  # A word that has no kind yet is a slip of the first round.
            opens: cython.bint = batch.tokens.opens.data[token] == tokens.OPENS
            named: cython.bint = self.forms.flags.data[word] & forms.UPPER_FIRST != 0
            if (
                careless
                or not named
                or self.is_cut_short(word)
                or self.forms.manners.data[word] & _CASELESS
                or (opens and not self.looks_like_name(word))
            ):
                number: cython.int = self.asked.add_pair(word, 2 * careless + (opens and named))
                if number == self.variants.size:
                    self.variants.push(self.variant(word, careless, opens))
                elif self.variants.data[number] >= 0:
                    self.forms.use(self.variants.data[number])
                if self.variants.data[number] >= 0:
                    self.proposals.push(text)
                    self.proposals.push(token)
                    self.proposals.push(self.variants.data[number])
        return 0

    def accept(self, batch: Batch) -> cython.int:
        index: cython.int
        self.cache.look_up()
        for index in range(0, self.proposals.size, 3):
            if self.table.count(self.proposals.data[index + 2]):
                self.counts.data[self.proposals.data[index]] += 1
                batch.words.data[self.proposals.data[index + 1]] = self.proposals.data[index + 2]
        self.proposals.size = 0
        return 0

    def is_cut_short(self, word: cython.int) -> cython.bint:
        """An abbreviation has kept its colon and lost its ending."""
        return self.forms.shapes.data[word] & forms.SIGN != 0 and self.forms.texts[word].endswith(":")

    def looks_like_name(self, word: cython.int) -> cython.bint:
        """Its lightest guess needs the capital, or it has more of them."""
        if self.forms.shapes.data[word] & forms.UPPER:
            return True
        return self.table.count(word) and self.table.spellings.data[self.table.starts.data[word]] & _NAME != 0

    def is_unlikely(self, word: cython.int) -> cython.bint:
        """A slip often leaves letters that can be read as a compound of odd parts."""
        reading: cython.int = self.table.starts.data[word]
        likely: cython.int = max(_LIKELY_COMPOUND, _LETTER_OF_COMPOUND * min(self.forms.lengths.data[word], _LONGEST))
        return self.table.part_counts.data[reading] > 1 and self.table.weights.data[reading] > likely

    def variant(self, word: cython.int, careless: cython.bint, opens: cython.bint) -> cython.int:
        """The word as a misspelled form, or -1 if it cannot be one. Codes, acronyms and foreign words cannot."""
        manner: cython.int = self.forms.manners.data[word]
        shape: cython.int = self.forms.shapes.data[word]
        text: str = self.forms.texts[word]
        if manner & _SETTLED or shape & forms.DIGIT or len(text) > _LONGEST:
            return -1
        if self.is_cut_short(word):
            return self.forms.number_text(text, manner | _MISSPELLED | _LIKELY_COMPOUND // _BOUND_STEP << _BOUND_SHIFT)
        if not self.forms.flags.data[word] & forms.LETTER_FIRST:
            return -1
        if shape & (forms.UPPER | forms.SIGN) and not text.replace("-", "").isalpha():
            return -1
        if shape & forms.UPPER and not shape & forms.HYPHEN:
            return -1
        if self.foreign_words.find_pair(self.forms.hashes.data[word], self.forms.lengths.data[word]) >= 0:
            return -1
        bound: cython.int = self.allowance(word) + self.careless * careless
        if shape >> forms.FIRST_SHIFT == forms.UPPER:
            bound -= self.name // 2 if opens or manner & _CASELESS else self.name
        if not self.foreign_letters.isdisjoint(text):
            if not careless:
                return -1
            bound -= self.foreign
        reading: cython.int
        for reading in range(self.table.starts.data[word], self.table.starts.data[word + 1]):
            if self.table.sources.data[reading] in (cohorts.KNOWN, cohorts.RESPELLED):
                bound = min(bound, self.table.weights.data[reading])
        if bound < _LIGHTEST:
            return -1
        return self.forms.number_text(text, manner | _MISSPELLED | min(bound, _HEAVIEST) // _BOUND_STEP << _BOUND_SHIFT)

    def allowance(self, word: cython.int) -> cython.int:
        """What a respelling may weigh. A long word is seldom near another by chance, and a short one often."""
        length: cython.int = self.forms.lengths.data[word]
        guessed: cython.int = _LETTER * length
        if self.table.count(word):
            guessed = min(self.table.weights.data[self.table.starts.data[word]], _LETTER * (length + 3))
        return guessed + self.head_start // 4 * min(length - 5, 4)
