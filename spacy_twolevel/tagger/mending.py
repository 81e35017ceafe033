# cython: boundscheck=False, wraparound=False
"""Reads as one word what a tokenizer cut in pieces, and a word without the marks that were left stuck to it."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.text import forms, tokens


class Mender:
    """`mend` sets the `words` of a batch. The first piece stands for a whole word, and `is_tail` marks the others."""

    def __init__(self) -> None:
        self.is_tail = IntVector()

    def mend(self, batch: Batch) -> cython.int:
        self.tokens, self.forms = batch.tokens, batch.cache.forms
        self.proposals: list[tuple[int, int, int, bool]] = []  # First token, end, word, and whether it must be known.
        batch.words.copy(self.tokens.forms, 0, self.tokens.forms.size)
        self.is_tail.size = 0
        self.is_tail.fill(batch.words.size, 0)
        text: cython.int
        token: cython.int
        end: cython.int
        word: cython.int
        for text in range(self.tokens.text_starts.size - 1):
            self.propose_in(self.tokens.text_starts.data[text], self.tokens.text_starts.data[text + 1])
        if hasattr(batch.cache.analyzer, "phrases_in"):
            self.proposals += batch.cache.analyzer.phrases_in(batch)
        batch.cache.look_up()
        for token, end, word, must_be_known in self.proposals:
            usable = batch.cache.table.is_known(word) if must_be_known else batch.cache.table.count(word)
            if usable and not self.is_tail.data[token]:
                batch.words.data[token] = word
                while token + 1 < end:
                    token += 1
                    self.is_tail.data[token] = 1
        return 0

    def propose_in(self, first: cython.int, end: cython.int) -> cython.int:
        token: cython.int
        for token in range(first, end):
            flags: cython.int = self.flags(token)
            if flags & forms.STUCK and not self.is_known(token):
                text = self.text(token)
                self.propose(token, token + 1, forms.unstuck(text), text.endswith("'"))
            if self.tokens.norms.data[token] >= 0:
                self.proposals.append((token, token + 1, self.tokens.norms.data[token], True))
            if token + 2 >= end or self.tokens.gaps.data[token] != tokens.TOUCHING:
                continue
            following: cython.int = self.flags(token + 1)
            if following & forms.JOINER and self.tokens.gaps.data[token + 1] == tokens.TOUCHING:
                if self.flags(token + 2) & forms.LOWER_FIRST:
                    whole = self.text(token) + self.text(token + 1) + self.text(token + 2)
                    self.propose(token, token + 3, whole, not flags & forms.LETTER_LAST)
            elif following & forms.FULL_STOP and self.may_own_stop(token, end):
                self.propose(token, token + 2, self.text(token) + ".", True)
        return 0

    def may_own_stop(self, token: cython.int, end: cython.int) -> cython.bint:
        """The sentence goes on after it, or the word numbers an item of a list."""
        if not self.flags(token) & (forms.LETTER_LAST | forms.DIGIT_LAST):
            return False
        after: cython.int = token + 2 + (token + 3 < end and self.flags(token + 2) & forms.UNSEEN != 0)
        if self.tokens.opens.data[after] != tokens.OPENS:
            return not self.flags(after) & forms.EMOTICON
        return self.tokens.opens.data[token] == tokens.OPENS and self.flags(token) & forms.DIGIT_FIRST != 0

    def propose(self, token: cython.int, end: cython.int, text: str, must_be_known: cython.bint) -> cython.int:
        self.proposals.append((token, end, self.forms.number_text(text), must_be_known))
        return 0

    def text(self, token: cython.int) -> str:
        return self.forms.texts[self.tokens.forms.data[token]]

    def flags(self, token: cython.int) -> cython.int:
        return self.forms.flags.data[self.tokens.forms.data[token]]

    def is_known(self, token: cython.int) -> cython.bint:
        return self.forms.traits.data[self.tokens.forms.data[token]] & forms.KNOWN != 0
