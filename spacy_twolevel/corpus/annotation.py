# cython: boundscheck=False, wraparound=False
"""A tagged passage as the columns that writers read, with a run's settings applied."""

import unicodedata
from functools import cached_property
from itertools import pairwise
from typing import Any

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.corpus.conllu import EMPTY, sort_features
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.batch import KNOWN, UNREAD, Batch
from spacy_twolevel.tagger.chooser.evidence import NO_EVIDENCE
from spacy_twolevel.tagger.decoder import Cohorts
from spacy_twolevel.text.characters import plain

_UNREAD = cython.declare(cython.int, UNREAD)
_KNOWN = cython.declare(cython.int, KNOWN)
_LONGEST_WORD = 100


class Annotated:
    """Each column has an item for each token. A missing lemma or part of speech is "", and features are None."""

    def __init__(
        self, passage: Passage, batch: Any, number: int, given_starts: list[int] | None, settings: RunSettings
    ) -> None:
        self.passage, self.batch, self.number, self.has_own_sentences = passage, batch, number, given_starts is not None
        self.first: int = batch.first(number)
        """The number of its first token in the batch."""
        self.lemmas: list[str] = batch.lemmas(number)
        self.standings: bytearray = batch.standings(number)
        self._thousandths = IntVector()
        self.pos: list[str] = []
        self.feats: list[str | None] = []
        self.blank: set[int] = set()
        """The tokens that were left as the input had them, for being doubtful."""
        self._cohorts: Cohorts | None = None
        self._doc_tokens: list[Any] = []
        self._fill_columns()
        if batch.evidence or settings.mark_compounds or settings.blank_doubtful:
            self._revise(settings)
        starts = batch.sentence_starts(number) if given_starts is None else given_starts
        self.sentences = [range(*ends) for ends in pairwise([*starts, len(self)])]
        self.kept = list(range(len(self.sentences)))
        """The sentences that are confident enough."""
        if settings.min_confidence:
            self.kept = [index for index in self.kept if self.least_confidence(index) >= settings.min_confidence]

    def __len__(self) -> int:
        return len(self.lemmas)

    @cached_property
    def forms(self) -> list[str]:
        return self.batch.forms(self.number)

    @cached_property
    def starts(self) -> list[int]:
        return self.batch.starts(self.number)

    @cached_property
    def confidences(self) -> list[float]:
        """To three decimals."""
        return [thousandths / 1000 for thousandths in self._thousandths.as_array()]

    @cached_property
    def standards(self) -> dict[int, str]:
        """The standard spellings of the tokens that were read as untidy ones."""
        found = self.batch.standards(self.number)
        return {token: spelling for token, spelling in found.items() if token not in self.blank}

    def _fill_columns(self) -> None:
        batch: Batch = self.batch
        first: cython.int = self.first
        thousandths: IntVector = self._thousandths
        parts_of_speech: list = self.pos
        features: list = self.feats
        standings: bytearray = self.standings
        categories: list = self.batch.categories(self.number)
        token: cython.int
        for token in range(len(categories)):
            confidence: cython.double = batch.confidence(first + token)
            pos: str = cython.cast(tuple, categories[token])[0]
            feats: str = cython.cast(tuple, categories[token])[1]
            features.append(feats if pos or feats else None)
            if standings[token] == _UNREAD and _is_punctuation(_form(batch, first + token)):
                confidence, pos = 1.0, "PUNCT"  # Few grammars trouble to list punctuation, and it is not in doubt.
            thousandths.push(cython.cast(cython.int, confidence * 1000 + 0.5))
            parts_of_speech.append(pos)

    def _revise(self, settings: RunSettings) -> None:
        for token, confidence in enumerate(self.confidences):
            lemma, pos, feats = self.batch.evidence.get(self.first + token, NO_EVIDENCE)
            if settings.blank_doubtful and confidence < settings.doubtful_below:
                self.blank.add(token)
                self.lemmas[token], self.pos[token], self.feats[token] = "", "", None
            elif settings.mark_compounds and not lemma and (reading := self.cohorts.reading(token)):
                lemma = reading.marked_lemma
            self.lemmas[token], self.pos[token] = lemma or self.lemmas[token], pos or self.pos[token]
            if feats:
                self.feats[token] = "" if feats == EMPTY else sort_features(feats)

    @property
    def cohorts(self) -> Cohorts:
        self._cohorts = self._cohorts or Cohorts(self.batch.decoder, *self.batch.undecoded(self.number))
        return self._cohorts

    @property
    def doc_tokens(self) -> list[Any]:
        """Those of the passage's Doc, which match the columns."""
        self._doc_tokens = self._doc_tokens or [token for token in self.passage.doc if not token.text.isspace()]
        return self._doc_tokens

    def cohort(self, token: int) -> list[Reading]:
        """The chosen reading comes first."""
        return self.cohorts.cohort(token)

    def least_confidence(self, sentence: int) -> float:
        tokens = self.sentences[sentence]
        return min(self.confidences[tokens.start : tokens.stop])

    def count_below(self, least: cython.double) -> int:
        count: cython.int = 0
        thousandths: IntVector = self._thousandths
        token: cython.int
        for token in range(thousandths.size):
            count += thousandths.data[token] / 1000.0 < least
        return count

    def unknown_words(self) -> list[str]:
        """Those that could go into a word list."""
        standings: bytearray = self.standings
        words: list = []
        token: cython.int
        for token in range(len(standings)):
            if standings[token] != _KNOWN:
                form: str = _form(self.batch, self.first + token)
                if len(form) <= _LONGEST_WORD and form[0].isalpha() and (form.isalpha() or len(form.split()) == 1):
                    words.append(form)
        return words


@cython.cfunc
def _form(batch: Batch, token: cython.int) -> str:
    return batch.cache.forms.texts[batch.tokens.forms.data[token]]


def _is_punctuation(text: str) -> bool:
    return all(unicodedata.category(character).startswith("P") for character in plain(text))
