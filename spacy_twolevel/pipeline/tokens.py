# cython: boundscheck=False, wraparound=False
"""A batch of Docs as sentences of word numbers. Each distinct word is looked up once."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

import cython
from spacy import attrs
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector, LongVector
from spacy_twolevel.pipeline.chooser import slots
from spacy_twolevel.pipeline.chooser.candidates import Candidates

ORTH, OFFSET, SPACED, OPENS, NORM, LEMMA, POS, MORPH, COLUMNS = range(9)

_ATTRIBUTES = [
    int(attrs.IDS[name]) for name in ("ORTH", "IDX", "SPACY", "SENT_START", "NORM", "LEMMA", "POS", "MORPH")
]
_SKIPPED = cython.declare(cython.int, 2)  # In `OPENS`, beside the -1, 0 and 1 of spaCy.
_LONGEST_SENTENCE = cython.declare(cython.int, 250)  # Bounds the lattice's memory where there is no punctuation.


def spacy_key(key: cython.longlong) -> cython.ulonglong:
    """The kernel holds spaCy's hashes as signed numbers."""
    return key if cython.compiled else key % 2**64


def batches(docs: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    """The Docs of a batch share a vocabulary."""
    for batch in minibatch(docs, size):
        for _, together in groupby(batch, key=attrgetter("vocab")):
            yield list(together)


class Tokens:
    """After `read`, each token has `COLUMNS` of `columns`, and in `words` its word's number among the candidates.

    Sentence `n` is `sentence_starts[n]` up to `sentence_starts[n + 1]` of `sentence_words` and `sentence_tokens`. It
    leaves out white space, and a full stop that belongs to the word before it.
    """

    def __init__(self, analyzer: Any, guess: bool, candidates: Candidates) -> None:
        self.analyzer, self.guess, self.candidates = analyzer, guess, candidates
        self.numbers, self.new_words = Interner(), list[str]()
        self.doc_starts, self.words = IntVector([0]), IntVector()
        self.sentence_starts, self.sentence_words, self.sentence_tokens = IntVector([0]), IntVector(), IntVector()

    def read(self, docs: list[Doc]) -> None:
        """The Docs share a vocabulary."""
        self.columns = LongVector(b"".join([doc.to_array(_ATTRIBUTES) for doc in docs]))
        self.words.size = self.sentence_words.size = self.sentence_tokens.size = 0
        self.doc_starts.size = self.sentence_starts.size = 1
        token: cython.int
        index: cython.int
        strings = docs[0].vocab.strings
        for doc in docs:
            for token in range(self.words.size, self.words.size + len(doc)):
                word: cython.int = self.number(self.columns.data[token * COLUMNS + ORTH])
                if word == self.candidates.flags.size + len(self.new_words):
                    self.new_words.append(strings[spacy_key(self.columns.data[token * COLUMNS + ORTH])])
                self.words.push(word)
            self.doc_starts.push(self.words.size)
        self.look_up()
        respelled: list[tuple[int, int, bool]] = []
        for index in range(len(docs)):
            self.rejoin(self.doc_starts.data[index], self.doc_starts.data[index + 1], strings, respelled)
        self.look_up()
        for token, word, has_stop in respelled:
            if self.candidates.is_known(word):
                self.words.data[token] = word
                if has_stop:
                    self.columns.data[(token + 1) * COLUMNS + OPENS] = _SKIPPED
        for index in range(len(docs)):
            self.add_sentences(self.doc_starts.data[index], self.doc_starts.data[index + 1])

    def number(self, key: cython.longlong) -> cython.int:
        return self.numbers.add_pair(key >> 32, (key & 0xFFFFFFFF) - 0x80000000)

    def look_up(self) -> cython.int:
        if self.new_words:
            self.analyzer.analyze(self.new_words, self.guess, self.candidates.table)
            self.candidates.describe(self.analyzer.categories)
            self.new_words = []
        return 0

    def flags(self, token: cython.int) -> cython.int:
        return self.candidates.flags.data[self.words.data[token]]

    def glued(self, token: cython.int) -> cython.bint:
        """Whether the token and the next one are pieces of one run of letters."""
        spaced: cython.bint = self.columns.data[token * COLUMNS + SPACED] != 0
        return not spaced and self.flags(token) & slots.LETTER_LAST and self.flags(token + 1) & slots.LETTER_FIRST

    def rejoin(self, first: cython.int, end: cython.int, strings: Any, respelled: list) -> cython.int:
        """Propose other words for tokens that the tokenizer cut: a piece's norm, or a word with its full stop."""
        token: cython.int
        for token in range(first, end):
            row: cython.int = token * COLUMNS
            if (token + 1 < end and self.glued(token)) or (token > first and self.glued(token - 1)):
                norm = strings[spacy_key(self.columns.data[row + NORM])]
                if norm != self.candidates.table.words[self.words.data[token]].lower():
                    respelled.append((token, self.respell(norm), False))
            elif (
                token + 2 < end
                and self.flags(token + 1) & slots.FULL_STOP
                and self.flags(token + 2) & (slots.LOWER_FIRST | slots.COMMA)
                and not self.columns.data[row + SPACED]
                and self.columns.data[row + 2 * COLUMNS + OPENS] != 1
            ):
                respelled.append((token, self.respell(self.candidates.table.words[self.words.data[token]] + "."), True))
        return 0

    def respell(self, text: str) -> cython.int:
        key = get_string_id(text)
        word: cython.int = self.number(key - (key >> 63 << 64))
        if word == self.candidates.flags.size + len(self.new_words):
            self.new_words.append(text)
        return word

    def add_sentences(self, first: cython.int, end: cython.int) -> cython.int:
        """Where a Doc does not say, a sentence starts after a line break or a closing mark, but not in lower case."""
        before: cython.int = 0
        opened: cython.bint = False
        token: cython.int
        for token in range(first, end):
            flags: cython.int = self.flags(token)
            opens: cython.longlong = self.columns.data[token * COLUMNS + OPENS]
            opened = opened or opens == 1
            if flags & slots.SPACE or opens == _SKIPPED:
                before |= flags & slots.LINE_BREAK
                continue
            if not opens and before & (slots.TERMINAL | slots.LINE_BREAK):
                opened = opened or not flags & (slots.LOWER_FIRST | slots.COMMA | slots.TERMINAL)
            length: cython.int = self.sentence_words.size - self.sentence_starts.data[self.sentence_starts.size - 1]
            if length and (opened or length == _LONGEST_SENTENCE):
                self.sentence_starts.push(self.sentence_words.size)
            self.sentence_words.push(self.words.data[token])
            self.sentence_tokens.push(token)
            before, opened = flags, False
        if self.sentence_words.size > self.sentence_starts.data[self.sentence_starts.size - 1]:
            self.sentence_starts.push(self.sentence_words.size)
        return 0
