"""The form of one word that fits a request: known or guessed, and ranked by usage."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings, RequestRewrite
from spacy_twolevel.morphology.generation.features import NUMBER, PLACE, PLURAL, changed, fits
from spacy_twolevel.morphology.generation.guessing import NewWords
from spacy_twolevel.morphology.generation.lexicon import REMEMBERED_WORDS, Form, KnownWords, distinct, last_part_start
from spacy_twolevel.morphology.generation.usage import FormUsage
from spacy_twolevel.runtime.categories import parse_features

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

_NAME, _NOUN = "PROPN", "NOUN"
_SHORT_PART = 5
_MARKS_OF_OTHER_FORMS = {"Clitic", "Style", "Person[psor]"}


class ModelWord(NamedTuple):
    """The word that a lemma is inflected as. For a word that the grammar knows, it is that word."""

    lemma: str
    pos: str
    usual: Features
    """The features of the dictionary form."""
    last_part: int = 0
    known: bool = True
    own: Features = {}  # noqa: RUF012
    """Features that every form has: those of a participle, for an adjective that the grammar knows only as one."""
    start: str = ""
    """Letters that come before each of the model's forms."""
    capital: bool = False
    """Whether those forms get a capital."""
    skipped: int = 0
    """How many of their letters `start` stands in for."""


class Words:
    def __init__(self, engine: "Engine", conventions: GenerationSettings) -> None:
        self._engine, self._conventions, self._places = engine, conventions.words, conventions.places
        self._listed_places = {word: name for name, words in self._places.words.items() for word in words}
        self.known = KnownWords(engine)
        self.new = NewWords(engine, self.known, conventions.words)
        self.model = lru_cache(REMEMBERED_WORDS)(self._find_model)

    @cached_property
    def usage(self) -> FormUsage:
        return FormUsage(self._engine.settings)

    def forms(self, lemma: str, pos: str, wanted: Features, guess: bool = False) -> list[Form]:
        """The usual one first."""
        model = self.model(lemma, pos, guess)
        wanted = self.with_local_case(lemma, model.last_part + len(model.start), wanted)
        if pos and model.pos != pos:  # An adjective may be known only as a noun, which has no degree.
            wanted = {name: value for name, value in wanted.items() if name in model.usual or name != "Degree"}
        wanted = model.own | wanted | {name: value for name, value in model.own.items() if name == NUMBER}
        first = [form for request in self._preferred(model, wanted) for form in self._fitting(model, request)]
        forms = distinct(first + self._fitting(model, wanted))
        if model.start or model.capital:
            forms = [form._replace(text=model.start + _cased(form.text, model)) for form in forms]
        if guess and forms and self._may_be_simple(lemma, model):
            others = self._fitting(ModelWord(lemma, pos or forms[0].category.pos, model.usual, known=False), wanted)
            if others and all(form.text != others[0].text for form in forms):
                forms.insert(1, others[0])
        return forms

    def _may_be_simple(self, lemma: str, model: ModelWord) -> bool:
        """Whether a word that was taken for a compound looks as much like the simple words: karelianismi."""
        start = model.last_part + len(model.start)
        if (
            not model.known
            or not 0 < start < len(lemma)
            or not lemma[start - 1].isalpha()
            or len(lemma) - start > _SHORT_PART
        ):
            return False
        if model.start:
            return True
        listed = self.known.inflector.knows(tuple(lemma))
        return not listed and self.new.longest_likeness(lemma, model.pos) > len(lemma) - start

    def with_local_case(self, lemma: str, last_part: int, wanted: Features) -> Features:
        """With `Place` turned into the case that this word takes for it."""
        if PLACE not in wanted or not self._places.series:
            return wanted
        name = self._listed_places.get(lemma) or self.usage.answer(PLACE, lemma, last_part)
        if not self.usage.knows(PLACE, lemma) and lemma not in self._listed_places:
            endings = (
                f"-{lemma[cut:].lower()}" for cut in range(len(lemma) * (lemma.islower() and not last_part), len(lemma))
            )
            name = next((self._listed_places[ending] for ending in endings if ending in self._listed_places), name)
        series = self._places.series.get(name) or next(iter(self._places.series.values()))
        return changed(wanted, {PLACE: ""} | series[wanted[PLACE]]) if wanted[PLACE] in series else wanted

    def _preferred(self, model: ModelWord, wanted: Features) -> Iterator[Features]:
        for rewrite in self._conventions.preferred:
            if _applies(rewrite, model, wanted):
                yield changed(wanted, rewrite.then)
        if wanted.get(NUMBER) != PLURAL and model.pos in (_NAME, "") and self.is_plural_name(model.lemma):
            base = self._conventions.base
            if not fits(base | wanted, base):
                yield wanted | {NUMBER: PLURAL}

    def is_plural_name(self, lemma: str) -> bool:
        """Whether a name is singular only in its dictionary form: Kauniainen, but Kauniaisissa."""
        return lemma[:1].isupper() and (lemma in self._places.plural or self.usage.knows(NUMBER, lemma))

    def _fitting(self, model: ModelWord, wanted: Features) -> list[Form]:
        for request in self._requests(model, wanted):
            if not model.known:
                forms = self.new.forms(model.lemma, model.pos, request)
            else:
                forms = self.known.forms(model.lemma, model.pos, request)
            if forms:
                return self.usage.ranked(forms, model.last_part) if len(forms) > 1 and model.known else forms
        return []

    def _requests(self, model: ModelWord, wanted: Features) -> Iterator[Features]:
        """The request itself, and then ever looser ones."""
        yield wanted
        plain = {name: value for name, value in wanted.items() if name not in self._conventions.incidental}
        if plain != wanted:
            yield plain
        for rewrite in self._conventions.fallbacks:
            if _applies(rewrite, model, plain):
                plain = changed(plain, rewrite.then)
                yield plain

    def _find_model(self, lemma: str, pos: str, guess: bool) -> ModelWord:
        lexeme = self.known.lexeme(lemma, pos)
        if not guess or lexeme.readings or not lemma or (lexeme.stems and self.known.forms(lemma, pos, {})):
            return ModelWord(lemma, pos, lexeme.usual, lexeme.last_part)
        return self._known_model(lemma, pos) or self._new_model(lemma, pos)

    def _known_model(self, word: str, pos: str) -> ModelWord | None:
        """The word as another part of speech, or in lower case, or as a form of another lemma."""
        alike, base = self._conventions.alike, self._conventions.base
        for reading in self._engine.analyze(word):
            features = parse_features(reading.feats)
            same = pos in ("", reading.pos)
            lower = reading.lemma == word[0].lower() + word[1:]
            nominal = bool(base) and fits(features, base) and not features.keys() & _MARKS_OF_OTHER_FORMS
            if (same and lower) or (nominal and (same or pos in alike) and not word.isupper()):
                own = {} if reading.lemma.lower() == word.lower() else changed(features, dict.fromkeys(base, ""))
                if own.get(NUMBER) != PLURAL:
                    own.pop(NUMBER, None)
                capital = word[0].isupper() and reading.lemma[0].islower()
                return ModelWord(reading.lemma, reading.pos, features, last_part_start(reading), True, own, "", capital)
        return None

    def _new_model(self, lemma: str, pos: str) -> ModelWord:
        if "#" in lemma[1:-1]:  # A treebank's mark between the parts of a compound.
            return self.model(lemma.replace("#", ""), pos, True)
        readings = self.new.readings(lemma)
        likely = next((reading.pos for reading in readings if reading.feats), _NOUN)
        pos = pos or (_NAME if lemma[0].isupper() else likely)
        cut = max(lemma.rfind("-", 0, -1), lemma.rfind(" ", 0, -1)) + 1
        if cut:
            last = self.model(lemma[cut:], pos, True)
            return last._replace(start=lemma[:cut] + last.start)
        if self._conventions.abbreviation and re.search(self._conventions.abbreviation, lemma):
            letters = lemma[:-1] + lemma[-1].upper()[0]
            return ModelWord(letters, _NAME, {}, known=False, start=lemma, skipped=len(letters))
        reading = next((reading for reading in readings if reading.pos == pos), None)
        if reading and (cut := last_part_start(reading)):
            last = self.model(lemma[cut:], pos, False)
            return last._replace(start=lemma[:cut])
        return ModelWord(lemma, pos, parse_features(reading.feats) if reading else {}, known=False)


def _applies(rewrite: RequestRewrite, model: ModelWord, wanted: Features) -> bool:
    pos_fits = not rewrite.pos or not model.pos or model.pos in rewrite.pos
    return pos_fits and fits(wanted, rewrite.when) and fits(model.usual, rewrite.lemma)


def _cased(text: str, model: ModelWord) -> str:
    return text[:1].upper() + text[1:] if model.capital else text[model.skipped :]
