# cython: boundscheck=False, wraparound=False
"""All that is known of each distinct word without its context, so that a word is paid for once."""

from functools import lru_cache
from typing import Any

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts, manners
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.runtime.spellings import NAME
from spacy_twolevel.tagger.chooser.evidence import Evidence
from spacy_twolevel.tagger.chooser.templates import FUNCTION_WORDS, hash_text
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.text import forms
from spacy_twolevel.text.forms import Forms

FORGOTTEN = manners.FORGOTTEN

_CASELESS = cython.declare(cython.int, manners.CASELESS)
_NAME = cython.declare(cython.int, NAME)
_LETTERS_A_WORD = cython.declare(cython.int, 40)


class WordCache:
    """A word's number is the same among the `forms` and in the `table`. It only grows; `pruned` gives a smaller one."""

    def __init__(self, analyzer: Any, options: Options) -> None:
        self.analyzer, self.options, self.categories = analyzer, options, analyzer.categories
        self.forms, self.table, self.category_traits = Forms(), CohortTable(), IntVector()
        self.lemmas: list[str | None] = []

    @property
    def size(self) -> int:
        """In words. Very long ones count as many."""
        return max(self.forms.uses.size, self.forms.numbers.items.size // _LETTERS_A_WORD)

    def look_up(self) -> cython.int:
        """Catch up with the new forms."""
        first: cython.int = self.forms.traits.size
        while first < self.forms.uses.size:
            end: cython.int = first + 1
            while end < self.forms.uses.size and self.forms.manners.data[end] == self.forms.manners.data[first]:
                end += 1
            manner = self.forms.manners.data[first] | manners.RELAXED * self.options.relax
            self.analyzer.analyze(self.forms.texts[first:end], self.options.guess, self.table, manner)
            self.add_traits()
            first = end
        return 0

    def knows(self, word: str) -> bool:
        return self.analyzer.knows(word)

    def add_traits(self) -> cython.int:
        table: CohortTable = self.table
        word: cython.int
        reading: cython.int
        while self.category_traits.size < len(self.categories):
            self.category_traits.push(_traits_of(*self.categories[self.category_traits.size]))
        for word in range(self.forms.traits.size, table.starts.size - 1):
            first: cython.int = table.starts.data[word]
            traits: cython.int = self.category_traits.data[table.categories.data[first]] if table.count(word) else 0
            for reading in range(first, table.starts.data[word + 1]):
                if table.sources.data[reading] == cohorts.KNOWN:
                    traits |= forms.KNOWN
                    if table.spellings.data[reading] & _NAME:
                        traits |= forms.NAME if reading == first else forms.MAY_BE_NAME
            self.forms.traits.push(traits)
            if self.forms.manners.data[word] & _CASELESS:
                self.reshape(word)
        self.lemmas += [None] * (table.categories.size - len(self.lemmas))
        return 0

    def reshape(self, word: cython.int) -> cython.int:
        """Where case means nothing, a word looks to the chooser as its lightest reading would be written."""
        text: str = self.table.words[word]
        rest: str = text[1:]
        shape: cython.int = self.forms.shapes.data[word] & (forms.DIGIT | forms.HYPHEN | forms.SIGN)
        shape |= forms.LOWER * (rest != rest.upper()) | forms.UPPER * (rest != rest.lower())
        self.forms.shapes.data[word] = shape | (forms.UPPER if text[:1].isupper() else forms.LOWER) << forms.FIRST_SHIFT
        return 0

    def lemma(self, reading: cython.int) -> str:
        lemma = self.lemmas[reading]
        if lemma is None:
            lemma = self.lemmas[reading] = self.table.lemma(reading)
        return lemma

    def labels(self, word: cython.int) -> list[Evidence]:
        """The lemma, part of speech and features of each of a word's readings."""
        return [
            Evidence(self.lemma(reading), *self.categories[self.table.categories.data[reading]])
            for reading in range(self.table.starts.data[word], self.table.starts.data[word + 1])
        ]

    def lightest(self, word: cython.int) -> tuple[float, int]:
        """The weight and the number of parts of a word's first reading."""
        reading: cython.int = self.table.starts.data[word]
        return self.table.weights.data[reading] / 1000, self.table.part_counts.data[reading]

    def pruned(self, most: int) -> "WordCache":
        """A cache of the most used words. Their counts are halved, so that old favourites give way in time."""
        kept: WordCache = WordCache(self.analyzer, self.options)
        uses = self.forms.uses.as_array()
        word: cython.int
        for word in sorted(range(self.forms.traits.size), key=uses.__getitem__, reverse=True)[:most]:
            if uses[word] > 1 and len(self.forms.texts[word]) <= _LETTERS_A_WORD:
                form: cython.int = kept.forms.number_text(self.forms.texts[word], self.forms.manners.data[word])
                kept.forms.uses.data[form] = uses[word] // 2
                kept.table.copy_word(self.table, word)
        kept.category_traits = self.category_traits
        kept.add_traits()
        return kept


def _traits_of(pos: str, feats: str) -> int:
    start: cython.int = feats.find("Case=")
    case = feats[start + 5 : start + 8] if start >= 0 else ""
    return _traits_in_case(pos, case) | forms.FINITE * ("VerbForm=Fin" in feats)


@lru_cache(512)
def _traits_in_case(pos: str, case: str) -> int:
    category = hash_text(f"{pos} {case if case in ('', 'Nom', 'Gen') else 'other'}") & 0xFFFF
    return (
        category << forms.CATEGORY_SHIFT
        | forms.FUNCTION_WORD * (pos in FUNCTION_WORDS)
        | forms.NOMINATIVE * (case == "Nom")
    )
