"""The known words of the open classes, on whose model new ones are made."""

from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.compiler.build import lexicon_machine
from spacy_twolevel.compiler.compiled_rules import CompiledRules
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


class Kind(NamedTuple):
    pos: str
    inflection: str

    def word(self, lemma: str, weight: float = 0.0) -> Word:
        return Word(lemma, self.pos, self.inflection, weight)


class Model(NamedTuple):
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
        self._entries = dict(word_entries(words, classes, []))
        self.frame = Frame(lexicon, classes, settings)
        implied = dict(word_entries(implied_words(self.frame), classes, []))
        self.models = [
            Model(word.lemma, min((split_entry(entry)[0] for _, entry in entries), key=len), Kind(*word[1:3]), entries)
            for word, entries in (self._entries | implied).items()
            if is_model(word)
            and word.lemma.isalpha()
            and not word.lemma.isupper()
            and self.frame.is_open(entries[0][0])
        ]
        if not self.models:
            raise TwolevelError("the grammar's open classes have no words to take as models")

    def compile(self, lexicon: Lexicon) -> Machine:
        return compose(lexicon_machine(expand_expressions(lexicon)), self._rules)

    def machine(self, entries: Iterable[tuple[str, Entry]] = ()) -> Machine:
        """The whole grammar with some entries added."""
        own = [entry for found in self._entries.values() for entry in found]
        return self.compile(with_entries(self._lexicon, [*own, *entries]))
