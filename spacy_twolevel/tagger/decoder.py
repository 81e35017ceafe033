"""Whole readings, with their deep forms and morphs, for those who ask. Choosing needs none of that."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.runtime.manners import RELAXED
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.text.forms import split_key

_REMEMBERED = 20_000


class Decoder:
    """Analyzes words again, in full, by their keys among the `Forms`. It remembers the latest, and is thread-safe."""

    def __init__(self, transducers: Transducers, options: Options) -> None:
        self._transducers, self._guess, self._lock = transducers, options.guess, ForkSafeLock()
        self._manner = RELAXED * options.relax
        self._analyzer: Any = None
        self._recent: dict[str, list[Reading]] = {}
        self._older: dict[str, list[Reading]] = {}

    def records(self, words: Sequence[str]) -> list[str]:
        by_manner: dict[int, dict[str, str]] = {}
        for key in dict.fromkeys(words):
            text, manner = split_key(key)
            by_manner.setdefault(manner | self._manner, {})[key] = text
        records: dict[str, str] = {}
        with self._lock:
            analyzer, self._analyzer = self._analyzer or self._transducers.analyzer(), None
            for manner, texts in by_manner.items():
                records.update(zip(texts, analyzer.records(list(texts.values()), self._guess, manner), strict=True))
            self._analyzer = analyzer
        return list(map(records.__getitem__, words))

    def readings(self, word: str) -> list[Reading]:
        """Lightest first. The list is shared, and must not be changed."""
        readings = self._recent.get(word)
        if readings is None:
            readings = self._older.get(word) or parse_record(
                self.records([word])[0], getattr(self._transducers, "find_bases", None)
            )
            if len(self._recent) >= _REMEMBERED:
                self._older, self._recent = self._recent, {}
            self._recent[word] = readings
        return readings


class RecordDecoder:
    """Stands for a decoder where the words are their records already, as in what was stored."""

    readings = staticmethod(lru_cache(_REMEMBERED)(parse_record))
    records: Any = staticmethod(list)


class Cohorts(NamedTuple):
    """Those of one text's tokens, undecoded. Token `n`'s probabilities start at `firsts[n]`."""

    decoder: Any
    words: Sequence[str]
    firsts: Sequence[int]
    probabilities: Sequence[float]

    def shares(self, token: int) -> Sequence[float]:
        return self.probabilities[self.firsts[token] : self.firsts[token + 1]]

    def cohort(self, token: int) -> list[Reading]:
        """The likeliest first."""
        shares = self.shares(token)
        readings = self.decoder.readings(self.words[token])
        return [readings[rank] for rank in sorted(range(len(shares)), key=shares.__getitem__, reverse=True)]

    def reading(self, token: int) -> Reading | None:
        first, end = self.firsts[token], self.firsts[token + 1]
        if end - first < 2:
            return self.decoder.readings(self.words[token])[0] if end > first else None
        shares = self.probabilities[first:end]
        return self.decoder.readings(self.words[token])[shares.index(max(shares))]
