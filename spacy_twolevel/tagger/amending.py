# cython: boundscheck=False, wraparound=False
"""Stands between the analyzer and the tagger, where the user has corrections or entries of several words."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import cython

from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.categories import Category
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.runtime.corrector import Choice, Corrector, Labels, amended_record
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.spellings import EXACT, NAME
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.tagger.phrases import IN_PHRASE, Phrases


def amending(transducers: Transducers) -> Any:
    """The same, but with analyzers that amend, if there is anything to amend."""
    phrases, tables = Phrases(transducers.compiled), transducers.compiled.corrections
    if not (phrases or tables):
        return transducers
    return _AmendingTransducers(transducers, Corrector([row for table in tables for row in table.rows]), phrases)


class _AmendingTransducers:
    def __init__(self, transducers: Transducers, corrector: Corrector, phrases: Phrases) -> None:
        self._transducers, self._corrector, self._phrases = transducers, corrector, phrases

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transducers, name)

    def analyzer(self) -> "AmendingAnalyzer":
        return AmendingAnalyzer(self._transducers, self._corrector, self._phrases)


class AmendingAnalyzer:
    """Tables and records are amended by the same choices, so that a word has the same readings in both."""

    def __init__(self, transducers: Transducers, corrector: Corrector, phrases: Phrases) -> None:
        self._transducers, self._corrector, self._phrases = transducers, corrector, phrases
        self._analyzer = transducers.analyzer()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._analyzer, name)

    @cached_property
    def _unpruned(self) -> Any:
        return self._transducers.analyzer(pruned=False)

    def phrases_in(self, batch: Any) -> list:
        return self._phrases.proposals(batch, self._analyzer) if self._phrases else []

    def knows(self, word: str) -> bool:
        return self._corrector.is_forced(word) or self._analyzer.knows(word)

    def analyze(self, words: Sequence[str], guess: bool, table: CohortTable, manner: int = 0) -> None:
        found: CohortTable = CohortTable()
        self._analyzer.analyze([_looked_up(word) for word in words], guess, found, manner)
        number: cython.int
        for number, word in enumerate(words):
            if self._corrector.may_favour(word):
                wider: CohortTable = CohortTable()
                self._unpruned.analyze([word], guess, wider, manner)
                if choices := self._corrector.favoured(word, _labels(wider, 0, self._unpruned.categories)):
                    self._write(word, choices, wider, 0, table)
                    continue
            self._write(word, self._choices(word, _labels(found, number, self.categories)), found, number, table)

    def records(self, words: Sequence[str], guess: bool, manner: int = 0) -> list[str]:
        records = self._analyzer.records([_looked_up(word) for word in words], guess, manner)
        for number, word in enumerate(words):
            choices = []
            if self._corrector.may_favour(word):
                record = self._unpruned.records([word], guess, manner)[0]
                choices = self._corrector.favoured(word, _record_labels(record))
            if not choices:
                record = records[number]
                choices = self._choices(word, _record_labels(record))
            records[number] = amended_record(record, _written(word), choices, self._corrector.is_forced(word))
        return records

    def _choices(self, word: str, labels: Labels) -> list[Choice]:
        if (place := _place(word)) < 0:
            return self._corrector.corrected(word, labels)
        words, choices = _looked_up(word).split(" "), []
        for at, (lemma, pos, feats) in enumerate(labels):
            if len(lemmas := lemma.split(" ")) == len(words):
                is_inflected = place == len(words) - 1 or lemmas[place].lower() != words[place].lower()
                choices.append((at, lemmas[place], pos, feats * is_inflected))
        return choices

    def _write(
        self, word: str, choices: list[Choice], found: CohortTable, number: cython.int, table: CohortTable
    ) -> None:
        is_forced = self._corrector.is_forced(word)
        for at, lemma, pos, feats in choices:
            reading: cython.int = found.starts.data[number] + at
            is_same: cython.bint = at >= 0 and found.lemma(reading) == lemma
            table.letters.push_text(lemma)
            table.end_reading(
                self.categories.number(Category(pos, feats)),
                found.weights.data[reading] if at >= 0 else 0,
                found.sources.data[reading] if at >= 0 and not is_forced else cohorts.KNOWN,
                found.spellings.data[reading] if at >= 0 else EXACT | NAME * lemma[:1].isupper(),
                found.part_counts.data[reading] if is_same else 1,
            )
        table.words.append(found.words[number] if _place(word) < 0 else _written(word))
        table.end_word()


def _labels(table: CohortTable, word: cython.int, categories: Any) -> Labels:
    readings = range(table.starts.data[word], table.starts.data[word + 1])
    found = [(table.lemma(reading), categories[table.categories.data[reading]]) for reading in readings]
    return [(lemma, pos, feats) for lemma, (pos, feats) in found]


def _record_labels(record: str) -> Labels:
    return [(reading.lemma, reading.pos, reading.feats) for reading in parse_record(record)]


def _place(form: str) -> int:
    """Which word of an entry the form stands for, or -1."""
    phrase, mark, number = form.rpartition(IN_PHRASE)
    return int(number) if mark and number.isdecimal() and len(number) < 4 and int(number) <= phrase.count(" ") else -1


def _looked_up(form: str) -> str:
    return form if _place(form) < 0 else form.rpartition(IN_PHRASE)[0]


def _written(form: str) -> str:
    return form if _place(form) < 0 else _looked_up(form).split(" ")[_place(form)]
