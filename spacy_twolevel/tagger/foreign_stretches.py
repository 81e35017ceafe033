# cython: boundscheck=False, wraparound=False
"""Finds the stretches of a sentence that are in another language."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text import forms, tokens

# Weights, in thousandths. A word's odds are how much more it weighs in the grammar than in another language.
_PROOF = cython.declare(cython.int, 13_000)
_MOST_ODDS = cython.declare(cython.int, 6000)
_MOST_UNLISTED_ODDS = cython.declare(cython.int, 1000)
_UNLISTED = cython.declare(cython.int, 8000)
_UNLISTED_LETTER = cython.declare(cython.int, 1500)
_UNREAD = cython.declare(cython.int, 25_000)
_NATIVE = cython.declare(cython.int, -20_000)


class ForeignStretches:
    """After `find`, `tokens` lists the words of such stretches. Names stay names, in any language."""

    def __init__(self, cache: WordCache) -> None:
        self.cache, self.forms, self.odds, self.tokens = cache, cache.forms, IntVector(), IntVector()
        self.listed, self.weights = Interner(), IntVector()
        for weight, words in cache.analyzer.relation.foreign_words():
            for word in words:
                number: cython.int = self.listed.add_pair(forms.hash_small(word), len(word))
                self.weights.fill(number + 1, weight)

    def find(self, batch: Batch) -> cython.int:
        """A stretch is a run of words whose odds add up to a proof, and to more than those of any part of it."""
        self.tokens.size = 0
        if not self.weights.size:
            return 0
        while self.odds.size < self.forms.traits.size:
            self.odds.push(self.odds_of(self.odds.size))
        token: cython.int
        total: cython.int = 0
        best: cython.int = 0
        start: cython.int = 0
        end: cython.int = 0
        text: cython.int = 0
        for token in range(batch.words.size):
            opens: cython.bint = batch.tokens.opens.data[token] == tokens.OPENS
            while batch.tokens.text_starts.data[text] == token:
                opens, text = True, text + 1
            if total <= 0 or opens or best - total > _PROOF:
                if best >= _PROOF:
                    self.add(batch, start, end)
                total, best, start = 0, 0, token
            total = min(total + self.odds.data[batch.words.data[token]], 1 << 30)
            if total >= best:
                best, end = total, token + 1
        return self.add(batch, start, end) if best >= _PROOF else 0

    def odds_of(self, word: cython.int) -> cython.int:
        if not self.forms.flags.data[word] & forms.LETTER_FIRST:
            return 0
        weight: cython.int = _UNREAD
        if self.cache.table.count(word):
            weight = min(self.cache.table.weights.data[self.cache.table.starts.data[word]], 100_000)
        length: cython.int = self.forms.lengths.data[word]
        number: cython.int = self.listed.find_pair(self.forms.hashes.data[word], length)
        if number >= 0:
            return min(weight - self.weights.data[number], _MOST_ODDS)
        if self.forms.traits.data[word] & forms.NAME:
            return -_MOST_UNLISTED_ODDS
        odds: cython.int = min(weight - _UNLISTED - _UNLISTED_LETTER * min(length, 12), _MOST_UNLISTED_ODDS)
        return (
            max(min(odds, -_MOST_ODDS), _NATIVE) if self.cache.table.is_known(word) else max(odds, -_MOST_UNLISTED_ODDS)
        )

    def add(self, batch: Batch, start: cython.int, end: cython.int) -> cython.int:
        """Where most words have capitals, the stretch is a name, and the grammar knows its small words."""
        before: cython.int = self.tokens.size
        balance: cython.int = 0
        token: cython.int
        for token in range(start, end):
            word: cython.int = batch.words.data[token]
            flags: cython.int = self.forms.flags.data[word]
            if flags & forms.LETTER_FIRST:
                listed: cython.bint = self.odds.data[word] > _MOST_UNLISTED_ODDS
                opens: cython.bint = (
                    batch.tokens.opens.data[token] == tokens.OPENS or self.forms.lengths.data[word] == 1
                )
                if not flags & forms.UPPER_FIRST or (opens and listed):
                    self.tokens.push(token)
                balance += 1 if not flags & forms.UPPER_FIRST else 0 if opens else -1
        if balance < 2:
            self.tokens.size = before
        return 0
