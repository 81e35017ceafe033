# cython: boundscheck=False, wraparound=False
"""The chains of words that the chooser looks at together: sentences, as a reader sees them."""

from typing import Any

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.mending import Mender
from spacy_twolevel.tagger.text_manners import TextManners
from spacy_twolevel.text import forms, tokens

_LONGEST = cython.declare(cython.int, 250)  # Bounds the lattice's memory where there is no punctuation.


class Chains:
    """After `read`, chain `n` is `starts[n]` up to `starts[n + 1]` of `words` and `tokens`.

    A token that cannot be seen, and each later piece of a word that the tokenizer cut, is a chain of its own.
    """

    def __init__(self) -> None:
        self.mender, self.loners = Mender(), IntVector()
        self.manners: Any = None
        self.starts, self.words, self.tokens = IntVector([0]), IntVector(), IntVector()

    def read(self, batch: Batch) -> cython.int:
        self.mender.mend(batch)
        if batch.cache.options.relax:
            if self.manners is None or self.manners.cache is not batch.cache:
                self.manners = TextManners(batch.cache)
            self.manners.choose(batch)
        self.starts.size, self.words.size, self.tokens.size, self.loners.size = 1, 0, 0, 0
        text: cython.int
        token: cython.int
        for text in range(batch.tokens.text_starts.size - 1):
            for token in range(batch.tokens.text_starts.data[text], batch.tokens.text_starts.data[text + 1]):
                if batch.tokens.opens.data[token] == tokens.OPENS and not self.continues(token):
                    self.end_chain()
                if self.mender.is_tail.data[token] or self.mender.flags(token) & forms.UNSEEN:
                    self.loners.push(token)
                else:
                    self.add(batch, token)
            self.end_chain()
        for token in range(self.loners.size):
            self.add(batch, self.loners.data[token])
            self.end_chain()
        return 0

    def continues(self, token: cython.int) -> cython.bint:
        """A stop that turned out to be an ordinal's ends no sentence."""
        return token > 0 and self.mender.is_tail.data[token - 1] and self.mender.flags(token - 1) & forms.FULL_STOP != 0

    def add(self, batch: Batch, token: cython.int) -> cython.int:
        if self.words.size - self.starts.data[self.starts.size - 1] == _LONGEST:
            self.end_chain()
        self.words.push(batch.words.data[token])
        return self.tokens.push(token)

    def end_chain(self) -> cython.int:
        return self.starts.push(self.words.size) if self.words.size > self.starts.data[self.starts.size - 1] else 0
