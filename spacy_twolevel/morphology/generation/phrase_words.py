"""Cuts a phrase into words, and gives each word the readings that it may have there."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings
from spacy_twolevel.morphology.generation.features import NUMBER, PLURAL, SINGULAR, changed, fits
from spacy_twolevel.morphology.generation.lexicon import REMEMBERED_WORDS, Form
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.runtime.reading import Reading

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

POS, NAME, NOUN = "pos", "PROPN", "NOUN"
Writer = Callable[[str, str, Features, bool], list[Form]]
"""Gives the forms of a lemma, a part of speech and features, and guesses if it is asked to."""

_WORD = re.compile(r"[^\W_](?:[^\s\"“”„«»()\[\]{},;!?]|(?<=\d),(?=\d))*|[%§€$£](?::\w+)?")

# What a reading loses, on the scale of the grammar's weights.
_GUESSED = 3.0
_UNUSUAL = 4.0
_NOT_WRITTEN_SO = 2.5
_AGAINST_TAGGER = 5.0
_NO_CAPITAL = 3.0
_UNUSUAL_FEATURES = {"Style", "Clitic"}


class WordCandidate(NamedTuple):
    lemma: str
    features: Features
    """With the part of speech among them."""
    cost: float
    guessed: bool

    @property
    def pos(self) -> str:
        return self.features[POS]


@dataclass(eq=False)
class PhraseWord:
    text: str
    start: int
    gap: str
    """What stands between it and the word before."""
    candidates: list[WordCandidate]
    """Likeliest first."""

    def is_likeliest(self, pattern: Features) -> bool:
        return bool(self.candidates) and fits(self.candidates[0].features, pattern)


class PhraseReader:
    def __init__(self, engine: "Engine", conventions: GenerationSettings, write: Writer) -> None:
        self._engine, self._write, self._base = engine, write, conventions.words.base
        self._kept = set(conventions.phrases.kept)
        self._mark = conventions.numbers.ending_mark
        values = [
            [(name, value) for value in conventions.tables.order.get(name, []) if value]
            for name in conventions.phrases.agreement
        ]
        self._cells = [dict(cell) for cell in product(*values)]
        self._candidates = lru_cache(REMEMBERED_WORDS)(self._find_candidates)

    def words(self, phrase: Any) -> list[PhraseWord]:
        """Of a string, or of a spaCy Span, whose annotation then counts for the readings that it agrees with."""
        text, tokens = text_of(phrase), tokens_of(phrase)
        tagged = {token.idx - tokens[0].idx: token for token in tokens}
        words: list[PhraseWord] = []
        end, capitals_tell = 0, not text.isupper()
        for found in _WORD.finditer(text):
            word, start = found[0], found.start()
            if word[-1] in ".:'’…" and all(each.guessed for each in self._candidates(word, False)):
                word = word.rstrip(".:'’…")
            candidates = self._candidates(word, bool(words) and capitals_tell)
            if start in tagged and tagged[start].text == word:
                candidates = sorted((_retagged(each, tagged[start]) for each in candidates), key=_cost)
            words.append(PhraseWord(word, start, text[end:start], candidates))
            end = start + len(word)
        return words

    def as_written(self, word: PhraseWord) -> WordCandidate:
        """The word taken to be its own dictionary form."""
        own = (each.pos for each in word.candidates if each.lemma == word.text and not each.guessed)
        pos = next((pos for pos in own if pos in ("NUM", "ADJ")), NOUN if word.text.islower() else NAME)
        return WordCandidate(word.text, changed({POS: pos, NUMBER: SINGULAR}, self._base), 0, True)

    def _find_candidates(self, word: str, inside: bool) -> list[WordCandidate]:
        if len(word) > limits.WORD_LENGTH.value:
            return []
        return sorted(self._read(word, inside), key=_cost)

    def _read(self, word: str, inside: bool) -> Iterator[WordCandidate]:
        """A capital inside a phrase speaks for a name."""
        readings = self._engine.analyze(word, guess=True)
        if self._mark and self._mark in word[1:-1] and all(reading.guessed for reading in readings):
            yield from self._with_marked_ending(word)
        for reading in readings:
            features = parse_features(reading.feats)
            cost = reading.weight + _UNUSUAL * len(features.keys() & _UNUSUAL_FEATURES)
            cost += _NO_CAPITAL * (inside and word[0].isupper() and reading.lemma[:1].islower())
            if reading.guessed:
                cost += _GUESSED + self._doubt(word, reading, features)
            elif features.get(NUMBER) == PLURAL and reading.pos in (NAME, NOUN):
                cost += self._unusual_form(word, reading, features)
            yield WordCandidate(reading.lemma, features | {POS: reading.pos}, cost, reading.guessed)

    def _doubt(self, word: str, reading: Reading, features: Features) -> float:
        """A guessed lemma should give the word back, and a new name is seldom plural or possessed."""
        if reading.pos not in (NAME, NOUN):
            return _UNUSUAL * word[0].isupper()
        unusual = reading.pos == NAME and (features.get(NUMBER) == PLURAL or bool(features.keys() & self._kept))
        return _UNUSUAL * (unusual + (reading.lemma[-1] in ":'")) + self._unusual_form(word, reading, features)

    def _unusual_form(self, word: str, reading: Reading, features: Features) -> float:
        forms = [form.text.lower() for form in self._write(reading.lemma, reading.pos, features, True)]
        return _NOT_WRITTEN_SO * (2 - (word.lower() in forms[:1]) - (word.lower() in forms))

    def _with_marked_ending(self, word: str) -> Iterator[WordCandidate]:
        """What is before the mark is the lemma, and the cell is the one that gives the word: sdp:n."""
        lemma = word.rpartition(self._mark)[0]
        pos = NOUN if lemma.islower() else NAME
        for features in self._cells:
            if any(form.text == word for form in self._write(lemma, pos, features, True)):
                yield WordCandidate(lemma, features | {POS: pos}, 0, False)


def text_of(phrase: Any) -> str:
    return phrase if isinstance(phrase, str) else phrase.text


def tokens_of(phrase: Any) -> list[Any]:
    return [] if isinstance(phrase, str) else list(phrase) if hasattr(phrase, "__iter__") else [phrase]


def _cost(candidate: WordCandidate) -> float:
    return candidate.cost


def _retagged(candidate: WordCandidate, token: Any) -> WordCandidate:
    lemma = token.lemma_.replace("#", "").lower()
    faults = bool(lemma and lemma != candidate.lemma.lower()) + bool(token.pos_ and token.pos_ != candidate.pos)
    faults += any(candidate.features.get(name, value) != value for name, value in token.morph.to_dict().items())
    return candidate._replace(cost=candidate.cost + _AGAINST_TAGGER * faults)
