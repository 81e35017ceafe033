# cython: boundscheck=False, wraparound=False
"""A tagged passage as the columns that writers read, with a run's settings applied."""

import unicodedata
from itertools import pairwise
from typing import Any

import cython

from spacy_twolevel.corpus.conllu import EMPTY, sort_features
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.batch import KNOWN, UNREAD
from spacy_twolevel.tagger.chooser.evidence import NO_EVIDENCE
from spacy_twolevel.tagger.decoder import Cohorts

_UNREAD = cython.declare(cython.int, UNREAD)
_KNOWN = cython.declare(cython.int, KNOWN)


class Annotated:
    """Each column has an item for each token. A missing lemma or part of speech is "", and features are None."""

    def __init__(
        self, passage: Passage, batch: Any, number: int, given_starts: list[int] | None, settings: RunSettings
    ) -> None:
        self.passage, self.batch, self.number, self.has_own_sentences = passage, batch, number, given_starts is not None
        self.forms: list[str] = batch.forms(number)
        self.starts: list[int] = batch.starts(number)
        self.lemmas: list[str] = batch.lemmas(number)
        self.standings: bytearray = batch.standings(number)
        self.confidences: list[float] = []
        """To three decimals."""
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
        self.sentences = [range(*ends) for ends in pairwise([*starts, len(self.forms)])]
        self.kept = list(range(len(self.sentences)))
        """The sentences that are confident enough."""
        if settings.min_confidence:
            self.kept = [index for index in self.kept if self.least_confidence(index) >= settings.min_confidence]

    def _fill_columns(self) -> None:
        confidences: list = self.confidences
        parts_of_speech: list = self.pos
        features: list = self.feats
        standings: bytearray = self.standings
        categories: list = self.batch.categories(self.number)
        token: cython.Py_ssize_t
        confidence: cython.double
        for token, confidence in enumerate(self.batch.confidences(self.number)):
            category = categories[token]
            pos: str = category[0]
            feats: str = category[1]
            features.append(feats if pos or feats else None)
            if standings[token] == _UNREAD and _is_punctuation(self.forms[token]):
                confidence, pos = 1.0, "PUNCT"  # Few grammars trouble to list punctuation, and it is not in doubt.
            confidences.append(cython.cast(cython.int, confidence * 1000 + 0.5) / 1000.0)
            parts_of_speech.append(pos)

    def _revise(self, settings: RunSettings) -> None:
        first = self.batch.first(self.number)
        for token, confidence in enumerate(self.confidences):
            lemma, pos, feats = self.batch.evidence.get(first + token, NO_EVIDENCE)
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
        confidence: cython.double
        for confidence in self.confidences:
            count += confidence < least
        return count

    def unknown_forms(self) -> list[str]:
        standings: bytearray = self.standings
        return [self.forms[token] for token in range(len(standings)) if standings[token] != _KNOWN]


def _is_punctuation(text: str) -> bool:
    return all(unicodedata.category(character).startswith("P") for character in text)
