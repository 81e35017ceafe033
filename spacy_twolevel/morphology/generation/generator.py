"""Checks what a caller asks to have written, and hands it to the part that writes it."""

import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.generation.conventions import Features, read_conventions
from spacy_twolevel.morphology.generation.features import Feats, Labels, read_features
from spacy_twolevel.morphology.generation.lexicon import Form
from spacy_twolevel.morphology.generation.number_words import NumberWords
from spacy_twolevel.morphology.generation.paradigm import Paradigm, Row
from spacy_twolevel.morphology.generation.phrases import PhraseInflector
from spacy_twolevel.morphology.generation.words import Words
from spacy_twolevel.runtime.categories import Category
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.text.characters import composed

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine


class Generator:
    """Writes words, phrases and numbers. One instance can be used from several threads."""

    def __init__(self, engine: "Engine") -> None:
        self._engine = engine
        self.conventions = read_conventions(engine.settings)
        self.labels = Labels(engine.settings, self.conventions)
        self.words = Words(engine, self.conventions)
        self._numbers = NumberWords(self.words, self.conventions)
        self._phrases = PhraseInflector(engine, self.conventions, self.words, self.forms)

    def inflect(self, lemma: str, pos: str = "", feats: Feats = "", guess: bool = False) -> list[str]:
        lemma, wanted = composed(_text(lemma, "the lemma")), read_features(feats)
        is_phrase = guess and " " in lemma.strip() and pos in ("", *self.conventions.words.alike)
        if is_phrase and not self.words.known.lexeme(lemma, pos).readings:
            return self._phrases.inflect(lemma, wanted)
        return [form.text for form in self.forms(lemma, pos, wanted, guess)]

    def forms(self, lemma: str, pos: str, wanted: Features, guess: bool) -> list[Form]:
        forms = self.words.forms(lemma, pos, wanted, guess)
        if guess and not forms and lemma[:-1].isdecimal() and lemma[-1] == ".":  # An ending takes the stop's place.
            return self.forms(lemma[:-1], pos or "ADJ", wanted, False)
        if len(forms) > 1 and not lemma[-1].islower():
            return self._numbers.as_read_aloud(lemma, forms, self.words.with_local_case(lemma, 0, wanted))
        return forms

    def inflect_phrase(self, phrase: Any, feats: Feats) -> list[str]:
        return self._phrases.inflect(_phrase(phrase), self._checked(feats))

    def base_form(self, phrase: Any) -> str:
        return self._phrases.base_form(_phrase(phrase))

    def number_words(self, number: int, feats: Feats) -> list[str]:
        if isinstance(number, bool) or not hasattr(number, "__index__"):
            raise TwolevelError(f"the number must be a whole number, not {number!r}")
        return self._numbers.forms(operator.index(number), self._checked(feats))

    def number_value(self, text: str) -> int | None:
        return self._numbers.numerals.value(composed(_text(text, "the numeral")))

    def paradigm(self, word: str, pos: str = "", guess: bool = False) -> Paradigm:
        word = composed(_text(word, "the word"))
        is_lemma = self.words.known.lexeme(word, "").stems
        lemmas = [word] if is_lemma else dict.fromkeys(reading.lemma for reading in self._engine.analyze(word))
        cells = [cell for lemma in lemmas for cell in self._known_cells(lemma) if pos in ("", cell[0].pos)]
        if guess and not cells and len(word.split()) == 1:
            cells = list(self._guessed_cells(word, pos))
        return Paradigm(cells, self.conventions.tables)

    def _known_cells(self, lemma: str) -> Iterator[Row]:
        known = self.words.known
        lexeme = known.lexeme(lemma, "")
        tag_forms = [tags for stem in lexeme.stems[:1] for tags in known.inflector.paradigm(stem)]
        for tags, found in zip(tag_forms, known.generate(lemma, tag_forms), strict=True):
            for reading in self._engine.readings_of(found[0][0], tags)[:1] if found else []:
                category = Category(reading.pos, reading.feats)
                forms = [Form(text, weight, category) for text, weight in found]
                forms = self.words.usage.ranked(forms, lexeme.last_part)
                texts = [form.text for form in self._numbers.as_read_aloud(lemma, forms, read_features(reading.feats))]
                usual = self._engine.readings_of(texts[0], tags) if texts[0] != found[0][0] else []
                yield usual[0] if usual else reading, texts

    def _guessed_cells(self, word: str, pos: str) -> Iterator[Row]:
        """The cells are those of the known word that it is inflected most like."""
        model = self.words.model(word, pos, True)
        pos = pos or model.pos
        for reading, _ in self._known_cells(
            model.lemma if model.known else self.words.new.nearest(model.lemma, model.pos)
        ):
            if model.pos in ("", reading.pos) and (forms := self.forms(word, pos, read_features(reading.feats), True)):
                text, weight, category = min(forms, key=lambda form: form.category.feats.count("|"))
                made = Reading(
                    word, (word,), pos or reading.pos, category.feats, "", "", (text,), weight, True, (), word
                )
                yield made, [form.text for form in forms]

    def _checked(self, feats: Feats) -> Features:
        if cause := self.labels.fault("", feats):
            raise TwolevelError(cause)
        return read_features(feats)


def _text(text: Any, name: str) -> str:
    if not isinstance(text, str):
        raise TwolevelError(f"{name} must be a string, not {text!r}")
    return text


def _phrase(phrase: Any) -> Any:
    if not isinstance(phrase, str) and not hasattr(phrase, "doc"):
        raise TwolevelError(f"the phrase must be a string or a spaCy Span, not {phrase!r}")
    return phrase
