"""The known words of the open classes, on whose model new ones are made."""

from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.compiler.build import lexicon_machine
from spacy_twolevel.compiler.compiled_rules import CompiledRules
from spacy_twolevel.compiler.compose import compose
from spacy_twolevel.compiler.open_classes import Frame, Tail, is_model, split_entry
from spacy_twolevel.compiler.vocabulary import with_entries, with_words, word_entries
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word


class Kind(NamedTuple):
    """How a word inflects: by a class of the class table, or, in a lexc class, like the entries with some tail."""

    pos: str
    """Of a lexc entry, the class that it stands in."""
    inflection: str
    tail: Tail | None = None

    def word(self, lemma: str, weight: float = 0.0) -> Word:
        return Word(lemma, self.pos, self.inflection, weight)

    def entries(self, lemma: str, classes: ClassTable | None, weight: float = 0.0) -> list[tuple[str, Entry]]:
        """The entries of a word of this kind; none if the lemma does not fit."""
        if self.tail is None:
            found = word_entries([self.word(lemma, weight)], classes, []) if classes else []
            return [entry for _, entries in found for entry in entries]
        stem = lemma.removesuffix(_letters(self.tail.tags))
        return [(self.pos, Entry((*stem, *self.tail.tags), (*stem, *self.tail.deep), self.tail.continuation, weight))]


class Model(NamedTuple):
    lemma: str
    stem: str
    """The start of the lemma that its entries spell as it is."""
    kind: Kind
    entries: list[tuple[str, Entry]]


class OpenGrammar:
    """A grammar in the state in which words can be added to it. `lexicon` does not hold `words`."""

    def __init__(
        self, lexicon: Lexicon, classes: ClassTable | None, words: list[Word], rules: CompiledRules, settings: Settings
    ) -> None:
        self.lexicon, self.classes, self.words, self.rules, self.settings = lexicon, classes, words, rules, settings
        self.frame = Frame(lexicon, classes, settings)
        self.models = _find_models(self.frame, classes, words)
        if not self.models:
            raise TwolevelError(
                "the grammar has no open classes: give it word lists, or name lexc classes as [guesser] classes"
            )

    def compile(self, lexicon: Lexicon) -> Machine:
        return compose(lexicon_machine(lexicon), self.rules)

    def machine(self, entries: Iterable[tuple[str, Entry]] = ()) -> Machine:
        """The whole grammar with some entries added."""
        lexicon = with_words(self.lexicon, self.classes, self.words) if self.classes else self.lexicon
        return self.compile(with_entries(lexicon, entries))


def _find_models(frame: Frame, classes: ClassTable | None, words: list[Word]) -> list[Model]:
    """Where a grammar has word lists, new words are to go in them, and so only listed words are models."""
    models = []
    simple = [word for word in words if is_model(word) and word.lemma.isalpha() and not word.lemma.isupper()]
    for word, entries in word_entries(simple, classes, []) if classes else []:
        if frame.is_open(entries[0][0]):
            stem = min((split_entry(entry)[0] for _, entry in entries), key=len)
            models.append(Model(word.lemma, stem, Kind(word.pos, word.inflection), entries))
    for name, entry in [] if models else frame.stems:
        stem, tail = split_entry(entry)
        if stem:
            models.append(Model(stem + _letters(tail.tags), stem, Kind(name, tail.continuation, tail), [(name, entry)]))
    return models


def _letters(tags: tuple[str, ...]) -> str:
    return "".join(tag for tag in tags if len(tag) == 1)
