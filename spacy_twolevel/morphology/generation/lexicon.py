"""The forms of the words that a grammar knows, compounds and derivatives among them."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from spacy_twolevel.morphology.generation.conventions import Features
from spacy_twolevel.runtime.categories import Category, parse_features
from spacy_twolevel.runtime.inflection import Cell, Inflector, Request, Stem
from spacy_twolevel.runtime.reading import Reading

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

REMEMBERED_WORDS = 10_000


class Form(NamedTuple):
    text: str
    weight: float
    category: Category


class Lexeme(NamedTuple):
    """What the grammar knows of a lemma."""

    stems: list[Stem]
    readings: list[Reading]
    """Those of the dictionary form that have it as their lemma."""
    usual: Features
    """The features of the dictionary form."""
    last_part: int
    """Where the last part of a compound starts, or 0."""


class KnownWords:
    def __init__(self, engine: "Engine") -> None:
        self._engine = engine
        self.inflector = Inflector(engine.tag_machine, engine.settings)
        self.lexeme = lru_cache(REMEMBERED_WORDS)(self._find_lexeme)

    def forms(self, lemma: str, pos: str, wanted: Features) -> list[Form]:
        """Lightest first."""
        lexeme = self.lexeme(lemma, pos)
        groups = self.inflector.cells(lexeme.stems, Request(lemma, pos, wanted, lexeme.usual))
        return likeliest_forms(groups, partial(self.generate, lemma))

    def all_forms(self, lemma: str) -> set[str]:
        """Those that a paradigm shows."""
        tag_forms = [tags for stem in self.lexeme(lemma, "").stems[:1] for tags in self.inflector.paradigm(stem)]
        return {text for found in self.generate(lemma, tag_forms) for text, _ in found}

    def generate(self, lemma: str, tag_forms: Sequence[str]) -> list[list[tuple[str, float]]]:
        """The tags of a compound or a derivative may spell other lemmas too: varainsiirto and varojensiirto."""
        results = self._engine.run("t2s", tag_forms, weighted=True)
        for tags, found in zip(tag_forms, results, strict=True):
            if len(found) > 1 and not tags.startswith(lemma):
                found[:] = [each for each in found if self._is_form_of(lemma, each[0], tags)] or found
        return results

    def _is_form_of(self, lemma: str, text: str, tags: str) -> bool:
        return text.startswith(lemma[:-1]) or any(each.lemma == lemma for each in self._engine.readings_of(text, tags))

    def _find_lexeme(self, lemma: str, pos: str) -> Lexeme:
        """The stems of compounds and derived words are found by analyzing the lemma."""
        own = [reading for reading in self._engine.analyze(lemma) if reading.lemma == lemma]
        listed = [tuple(lemma)] if self.inflector.knows(tuple(lemma)) else []
        stems = list(dict.fromkeys(listed + [self.inflector.stem_of(reading.tags) for reading in own]))
        readings = [reading for reading in own if pos in ("", reading.pos)]
        if not readings:
            return Lexeme(stems, [], {}, 0)
        return Lexeme(stems, readings, parse_features(readings[0].feats), last_part_start(readings[0]))


def last_part_start(reading: Reading) -> int:
    _, mark, last = reading.marked_lemma.rpartition("#")
    return len(reading.lemma) - len(last) if mark else 0


def likeliest_forms(
    groups: list[list[Cell]], generate: Callable[[Sequence[str]], list[list[tuple[str, float]]]]
) -> list[Form]:
    """The distinct forms of the group of cells that has the lightest one."""
    best: list[Form] = []
    for cells in groups:
        results = zip(cells, generate([cell.tags for cell in cells]), strict=True)
        forms = [Form(text, weight, cell.category) for cell, found in results for text, weight in found]
        forms.sort(key=attrgetter("weight"))
        if forms and (not best or forms[0].weight < best[0].weight):
            best = forms
    return distinct(best)


def shared_length(first: str, second: str) -> int:
    """Of their common start."""
    length = min(len(first), len(second))
    return next((index for index in range(length) if first[index] != second[index]), length)


def distinct(forms: list[Form]) -> list[Form]:
    if len(forms) < 2:
        return forms
    first: dict[str, Form] = {}
    for form in forms:
        first.setdefault(form.text, form)
    return list(first.values())
