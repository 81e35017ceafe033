"""The known words of the open classes, on whose model new ones are made."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.compiler.build import lexicon_machine
from spacy_twolevel.compiler.compose import compose
from spacy_twolevel.compiler.implied_classes import implied_words
from spacy_twolevel.compiler.open_classes import Frame, is_model, split_entry
from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.compiler.vocabulary import with_entries, word_entries
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.runtime.compiled_rules import CompiledRules

_MOST_MODELS = 30_000
_CHANGING = 4
"""So many letters at the end of a lemma may be spelled otherwise in its forms."""
_PIECE = 5


class Kind(NamedTuple):
    pos: str
    inflection: str

    def word(self, lemma: str, weight: float = 0.0) -> Word:
        return Word(lemma, self.pos, self.inflection, weight)


class ClassModel(NamedTuple):
    lemma: str
    stem: str
    """The start of the lemma that its entries spell as it is."""
    kind: Kind
    entries: list[tuple[str, Entry]]


class OpenGrammar:
    """A grammar in the state in which words can be added to it. `lexicon` does not hold `words`."""

    def __init__(
        self, lexicon: Lexicon, classes: ClassTable, words: list[Word], rules: CompiledRules, settings: Settings
    ) -> None:
        self.classes, self.words, self.settings = classes, words, settings
        self._lexicon, self._rules = lexicon, rules
        self.frame = Frame(lexicon, classes, settings)
        known = [word for word in [*words, *implied_words(self.frame)] if is_model(word) and word.lemma.isalpha()]
        self.models = [
            ClassModel(
                word.lemma, min((split_entry(entry)[0] for _, entry in entries), key=len), Kind(*word[1:3]), entries
            )
            for word, entries in word_entries(_thinned(known), classes, [])
            if not word.lemma.isupper() and self.frame.is_open(entries[0][0])
        ]
        if not self.models:
            raise TwolevelError("the grammar's open classes have no words to take as models")

    def compile(self, lexicon: Lexicon) -> Machine:
        return compose(lexicon_machine(expand_expressions(lexicon)), self._rules)

    def machine(self, entries: Iterable[tuple[str, Entry]] = (), forms: Iterable[str] | None = None) -> Machine:
        """The whole grammar with some entries added. With `forms`, it lacks listed words that none of them can hold."""
        words = self.words
        if forms is not None:
            pieces = {
                form[start : start + size] for form in forms for start in range(len(form)) for size in range(_PIECE + 1)
            }
            words = [word for word in words if word.lemma[:-_CHANGING][:_PIECE].lower() in pieces]
        own = [entry for _, found in word_entries(words, self.classes, []) for entry in found]
        return self.compile(with_entries(self._lexicon, [*own, *entries]))


def _thinned(words: list[Word]) -> list[Word]:
    """An even sample, where there are more words than are needed to learn from."""
    return words[:: math.ceil(len(words) / _MOST_MODELS) or 1]
