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
from spacy_twolevel.pipeline.stuck_marks import unstuck
from spacy_twolevel.tagger.chooser import slots
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.slots import CLOSING_MARKS
from spacy_twolevel.text.characters import UNUSUAL

ORTH, OFFSET, SPACED, OPENS, NORM, LEMMA, POS, MORPH, COLUMNS = range(9)

_ATTRIBUTES: list[Any] = [
    int(attrs.IDS[name]) for name in ("ORTH", "IDX", "SPACY", "SENT_START", "NORM", "LEMMA", "POS", "MORPH")
]
_TAIL = cython.declare(cython.int, 2)  # In `OPENS`, beside the -1, 0 and 1 of spaCy.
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
    leaves out white space. Where the tokenizer cut a word, its first token stands for it, and each other one is a
    sentence of its own.
    """

    def __init__(self, analyzer: Any, guess: bool, candidates: Candidates) -> None:
        self.analyzer, self.guess, self.candidates = analyzer, guess, candidates
        self.numbers, self.new_words = Interner(), list[str]()
        self.doc_starts, self.words = IntVector([0]), IntVector()
        self.sentence_starts, self.sentence_words, self.sentence_tokens = IntVector([0]), IntVector(), IntVector()

    def read(self, docs: list[Doc]) -> None:
        """The Docs share a vocabulary."""
        arrays: list[Any] = [doc.to_array(_ATTRIBUTES) for doc in docs]
        self.columns = LongVector(b"".join(arrays))
        self.words.size = self.sentence_words.size = self.sentence_tokens.size = 0
        self.doc_starts.size = self.sentence_starts.size = 1
        token: cython.int
        index: cython.int
        strings = docs[0].vocab.strings
        closing: list[int] = []
        for doc in docs:
            for token in range(self.words.size, self.words.size + len(doc)):
                word: cython.int = self.number(self.columns.data[token * COLUMNS + ORTH])
                if word == self.candidates.flags.size + len(self.new_words):
                    text: str = strings[spacy_key(self.columns.data[token * COLUMNS + ORTH])]
                    if not text.isascii() and UNUSUAL.search(text):
                        text, marks = unstuck(text)
                        closing += [word] if set(marks).intersection(CLOSING_MARKS) else []
                    self.new_words.append(text)
                self.words.push(word)
            self.doc_starts.push(self.words.size)
        self.look_up()
        for word in closing:
            self.candidates.flags.data[word] |= slots.TERMINAL
        respelled: list[tuple[int, int, int, bool]] = []
        for index in range(len(docs)):
            self.rejoin(self.doc_starts.data[index], self.doc_starts.data[index + 1], strings, respelled)
        self.look_up()
        for token, end, word, must_be_known in respelled:
            usable = self.candidates.is_known(word) if must_be_known else self.candidates.table.records[word]
            if usable and self.columns.data[token * COLUMNS + OPENS] != _TAIL:
                self.words.data[token] = word
                for index in range(token + 1, end):
                    self.columns.data[index * COLUMNS + OPENS] = _TAIL
                    self.add_word(index)
                    self.end_sentence()
        for index in range(len(docs)):
            self.add_sentences(self.doc_starts.data[index], self.doc_starts.data[index + 1])

    def forget(self, word: cython.int) -> int:
        """The number of a new word: the same one, looked up as though the lexicon lacked it."""
        self.new_words.append(self.candidates.table.words[word])
        self.analyzer.forgetful = True
        try:
            self.look_up()
        finally:
            self.analyzer.forgetful = False
        return self.number(-1 - word)

    def number(self, key: cython.longlong) -> cython.int:
        return self.numbers.add_pair(key >> 32, key & 0x7FFFFFFF)

    def look_up(self) -> cython.int:
        if self.new_words:
            self.analyzer.analyze(self.new_words, self.guess, self.candidates.table)
            self.candidates.describe(self.analyzer.categories)
            self.new_words = []
        return 0

    def flags(self, token: cython.int) -> cython.int:
        return self.candidates.flags.data[self.words.data[token]]

    def touches(self, token: cython.int, left: cython.int, right: cython.int) -> cython.bint:
        """Whether the token and the next one have these flags, and no space between them."""
        return (
            self.flags(token) & left
            and self.flags(token + 1) & right
            and not self.columns.data[token * COLUMNS + SPACED]
        )

    def rejoin(self, first: cython.int, end: cython.int, strings: Any, respelled: list) -> cython.int:
        """Propose words where the tokenizer erred: each with the tokens it spans, and whether it must be known."""
        texts: list = self.candidates.table.words
        token: cython.int
        piece: cython.int
        for token in range(first, end):
            if self.flags(token) & slots.QUOTE_LAST and not self.candidates.is_known(self.words.data[token]):
                respelled.append((token, token + 1, self.respell(texts[self.words.data[token]].rstrip("'")), True))
            if token + 1 == end or self.columns.data[token * COLUMNS + SPACED]:
                continue
            text: str = texts[self.words.data[token]]
            if self.touches(token, slots.LETTER_LAST, slots.LETTER_FIRST):
                # Only the tokenizer's exceptions cut so, and they give each piece a norm.
                for piece in range(token, token + 2):
                    norm = strings[spacy_key(self.columns.data[piece * COLUMNS + NORM])]
                    if norm != texts[self.words.data[piece]].lower():
                        respelled.append((piece, piece + 1, self.respell(norm), True))
            elif token + 2 == end or self.columns.data[(token + 2) * COLUMNS + OPENS] == 1:
                continue
            elif self.touches(token + 1, slots.JOINER, slots.LOWER_FIRST):
                whole = text + texts[self.words.data[token + 1]] + texts[self.words.data[token + 2]]
                respelled.append((token, token + 3, self.respell(whole), not self.flags(token) & slots.LETTER_LAST))
            elif self.flags(token + 1) & slots.FULL_STOP and self.may_own_stop(token, first, end):
                respelled.append((token, token + 2, self.respell(text + "."), True))
        return 0

    def may_own_stop(self, token: cython.int, first: cython.int, end: cython.int) -> cython.bint:
        """The sentence goes on after it, or the word makes no sense without it, or it numbers an item of a list."""
        following: cython.int = self.flags(token + 2 + (token + 3 < end and self.is_blank(token + 2)))
        if following & (slots.LOWER_FIRST | slots.COMMA) or not self.candidates.is_known(self.words.data[token]):
            return True
        start: cython.int = token - (token > first and self.is_blank(token - 1))
        opens: cython.bint = start == first or self.flags(start - 1) & (slots.TERMINAL | slots.LINE_BREAK)
        return opens and self.flags(token) & slots.DIGIT_FIRST

    def is_blank(self, token: cython.int) -> cython.bint:
        """A non-breaking or second space is a token of its own."""
        return self.flags(token) & (slots.SPACE | slots.LINE_BREAK) == slots.SPACE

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
            if flags & slots.SPACE or opens == _TAIL:
                before |= flags & slots.LINE_BREAK
                continue
            if not opens and before & (slots.TERMINAL | slots.LINE_BREAK):
                opened = opened or not flags & (slots.LOWER_FIRST | slots.COMMA | slots.TERMINAL)
            length: cython.int = self.sentence_words.size - self.sentence_starts.data[self.sentence_starts.size - 1]
            if opened or length == _LONGEST_SENTENCE:
                self.end_sentence()
            self.add_word(token)
            before, opened = flags, False
        return self.end_sentence()

    def add_word(self, token: cython.int) -> cython.int:
        self.sentence_words.push(self.words.data[token])
        return self.sentence_tokens.push(token)

    def end_sentence(self) -> cython.int:
        if self.sentence_words.size > self.sentence_starts.data[self.sentence_starts.size - 1]:
            self.sentence_starts.push(self.sentence_words.size)
        return 0
