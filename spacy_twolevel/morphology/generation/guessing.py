"""The forms of lemmas that the grammar lacks."""

import math
import threading
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SURFACE, TAG
from spacy_twolevel.automata.transducer import Transducer
from spacy_twolevel.morphology.generation.analogy import Analogy
from spacy_twolevel.morphology.generation.conventions import Features, WordConventions
from spacy_twolevel.morphology.generation.lexicon import REMEMBERED_WORDS, Form, KnownWords, likeliest_forms
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.runtime.inflection import Inflector, Request
from spacy_twolevel.runtime.plan import build_transducer
from spacy_twolevel.runtime.reading import Reading

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

_ANALOGY_SHARE = 0.6
_ABBREVIATION_TRUST = 30
_LEAST_SHARES = (0.02, 0.1)
"""What the second form, and the later ones, must have of the likeliest form's probability."""


class NewWords:
    """Two opinions are added up: that of the grammar's guesser run backwards, and that of the most similar words."""

    def __init__(self, engine: "Engine", known: KnownWords, conventions: WordConventions) -> None:
        self._engine, self._known, self._conventions = engine, known, conventions
        self._guesser = engine.compiled.guesser
        self._thread = threading.local()
        self.readings = lru_cache(REMEMBERED_WORDS)(self._find_readings)

    def forms(self, lemma: str, pos: str, wanted: Features) -> list[Form]:
        """Likeliest first. Their weights are −ln of their shares."""
        guessed = self._guesser_forms(lemma, pos, wanted)
        odds = {form.text: math.exp(guessed[0].weight - form.weight) for form in guessed}
        shares = {text: (1 - _ANALOGY_SHARE) * each / sum(odds.values()) for text, each in odds.items()}
        sources = {form.text: form for form in guessed}
        # The guesser knows how words are spelled, and not how their letters are read aloud.
        trust = _ANALOGY_SHARE * (1 if lemma[-1].islower() else _ABBREVIATION_TRUST)
        if lemma[-1].islower() and self.longest_likeness(lemma, pos) == 1:
            trust /= 2
        for form, vote in self._analogy.votes(lemma, pos, wanted):
            shares[form.text] = shares.get(form.text, 0) + trust * vote
            sources.setdefault(form.text, form)
        ranked = sorted(shares, key=lambda text: -shares[text])
        return [
            Form(text, -math.log(shares[text]), sources[text].category)
            for rank, text in enumerate(ranked)
            if shares[text] > shares[ranked[0]] * _LEAST_SHARES[rank > 1]
        ]

    def nearest(self, lemma: str, pos: str) -> str:
        """The listed word that is most like this one, or an empty string."""
        models = [model for model in self._analogy.models(lemma, pos) if model.pos]
        return max(models, key=lambda model: model.shared).lemma if models else self._analogy.any_lemma(pos)

    def longest_likeness(self, lemma: str, pos: str) -> int:
        """How many last letters the word shares with the listed word that is most like it."""
        return max((model.shared for model in self._analogy.models(lemma, pos)), default=0)

    def _find_readings(self, lemma: str) -> list[Reading]:
        """The guessed readings that have the word as their lemma."""
        return [reading for reading in self._engine.analyze(lemma, True) if reading.guessed and reading.lemma == lemma]

    def _guesser_forms(self, lemma: str, pos: str, wanted: Features) -> list[Form]:
        if not self._guesser:
            return []
        usual = next((parse_features(reading.feats) for reading in self.readings(lemma) if reading.pos == pos), {})
        groups = self._inflector.cells([tuple(lemma)], Request(lemma, pos, wanted, usual))
        return likeliest_forms(groups, self._generate)

    def _generate(self, tag_forms: Sequence[str]) -> list[list[tuple[str, float]]]:
        assert self._guesser
        if not hasattr(self._thread, "lookup"):
            self._thread.lookup = Lookup(self._guesser, TAG, [self._transducer])
        return self._thread.lookup.apply(tag_forms, SURFACE, True)

    @cached_property
    def _inflector(self) -> Inflector:
        assert self._guesser
        return Inflector(self._guesser, self._engine.settings)

    @cached_property
    def _transducer(self) -> Transducer:
        assert self._guesser
        return build_transducer(self._guesser, self._engine.settings, "t2s", 0).transducer

    @cached_property
    def _analogy(self) -> Analogy:
        vocabulary = self._engine.compiled.vocabulary
        harmony = self._engine.settings.guesser.get("harmony", [])
        return Analogy(self._known, vocabulary().words if vocabulary else [], harmony, self._conventions.like)
