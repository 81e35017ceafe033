# cython: boundscheck=False, wraparound=False
"""From a text, or from another tokenizer's tokens, to the columns of a batch."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.errors import NotTextError
from spacy_twolevel.text import tokens
from spacy_twolevel.text.forms import Forms
from spacy_twolevel.text.judge import Judge
from spacy_twolevel.text.letters import Letters
from spacy_twolevel.text.scanner import Scanner
from spacy_twolevel.text.sentences import SENTENCE_LINES, SentenceSplitter
from spacy_twolevel.text.stops import FullStops
from spacy_twolevel.text.token_rules import TokenRules
from spacy_twolevel.text.tokens import Tokens

_SENTENCE_LINES = cython.declare(cython.int, SENTENCE_LINES)


class Dictionary(Protocol):
    """What a tokenizer asks of the lexicon."""

    forms: Forms

    def look_up(self) -> int:
        """Give the new forms their traits."""

    def knows(self, word: str) -> bool: ...


class Tokenizer:
    """Serves one thread at a time. It loses nothing: all that lies between its tokens is white space."""

    def __init__(self, rules: TokenRules, teacher: Any = None) -> None:
        self.rules, self.teacher, self.letters = rules, teacher, Letters()
        self.judge, self.numbers = Judge({}), IntVector()
        self.scanner: Any = None

    def consult(self, dictionary: Dictionary) -> None:
        """Call this first, and again when the forms are numbered anew."""
        self.dictionary, self.forms, self.is_fused = dictionary, dictionary.forms, IntVector()
        self.stops = FullStops(self.rules, self.forms, self.judge, dictionary.knows)
        self.splitter = SentenceSplitter(self.forms, self.judge)

    def cut(self, texts: Iterable[Any], batch: Tokens, lines: cython.int) -> cython.int:
        """Add texts with their tokens and sentences. Each stage takes them all, so that its tables stay cached."""
        if self.scanner is None:  # Those who bring their own tokens never pay for it.
            self.scanner, self.judge = Scanner(self.rules.patterns), Judge(self.rules.weights, self.teacher)
            self.consult(self.dictionary)
            self.note_fused_words()
        first: cython.int = batch.text_starts.size - 1
        for text in texts:
            self.add_tokens(text, batch, lines)
        self.dictionary.look_up()
        self.stops.join(batch, first)
        return self.find_sentences(batch, first, lines, True)

    def add_tokens(self, text: Any, batch: Tokens, lines: cython.int) -> cython.int:
        if not isinstance(text, str):
            raise NotTextError(text)
        scanner: Scanner = self.scanner
        self.letters.read(str.__str__(text), None if lines == _SENTENCE_LINES else self.dictionary)
        scanner.scan(self.letters)
        self.forms.number_all(self.letters.written, scanner.starts, scanner.ends, self.numbers)
        index: cython.int
        for index in range(scanner.starts.size):
            start: cython.int = scanner.starts.data[index]
            form: cython.int = self.numbers.data[index]
            if form >= self.is_fused.size or self.is_fused.data[form]:
                self.add_pieces(batch, form, start, scanner.gaps.data[index])
            else:
                batch.add(form, start, scanner.ends.data[index], scanner.gaps.data[index])
        return batch.end_text()

    def note_fused_words(self) -> cython.int:
        """So that most words are seen not to be fused by their hash."""
        listed: Forms = Forms()
        for word in self.rules.fused_words:
            listed.number_text(word)
        self.fused_hashes, self.has_suffixes = set(listed.hashes.as_array()), bool(self.rules.suffixes)
        return 0

    def add_pieces(self, batch: Tokens, form: cython.int, start: cython.int, gap: cython.int) -> cython.int:
        """Add a form that may be two words fused."""
        text: str = self.forms.texts[form]
        may_be_fused: cython.bint = self.has_suffixes or self.forms.hashes.data[form] in self.fused_hashes
        fusion = self.rules.fusion(text) if may_be_fused else None
        self.is_fused.fill(form + 1, 1)
        self.is_fused.data[form] = fusion is not None
        if fusion is None:
            return batch.add(form, start, start + len(text), gap)
        self.forms.uses.data[form] = 0
        cut: cython.int = fusion.cut
        token: cython.int = batch.add(self.forms.number_text(text[:cut]), start, start + cut, tokens.TOUCHING)
        batch.add(self.forms.number_text(text[cut:]), start + cut, start + len(text), gap)
        batch.fused.data[token + 1] = fusion.multiword
        if fusion.norm:
            batch.norms.data[token] = self.forms.number_text(fusion.norm)
        return 0

    def take(self, words: Sequence[str], spaces: Sequence[bool], batch: Tokens, lines: cython.int) -> cython.int:
        """Add a text that is given as its words, each with or without a space after it."""
        start: cython.int = 0
        word: str
        for word, space in zip(words, spaces, strict=True):
            batch.add(self.forms.number_text(word), start, start + len(word), tokens.SPACE * bool(space))
            start += len(word) + bool(space)
        batch.end_text()
        return self.find_sentences(batch, batch.text_starts.size - 2, lines, False)

    def find_sentences(self, batch: Tokens, first: cython.int, lines: cython.int, learned: cython.bint) -> cython.int:
        """In the texts from `first` on. What was learned holds for our own tokens only."""
        text: cython.int
        self.dictionary.look_up()
        for text in range(first, batch.text_starts.size - 1):
            self.splitter.split(batch, text, lines, learned)
        return 0
