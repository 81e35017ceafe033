"""A compiled grammar's words, as lists have changed them."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property

from spacy_twolevel.automata.flags import parse_flag
from spacy_twolevel.compiler.analogy import WordIndex
from spacy_twolevel.compiler.open_lexicon import Entries, OpenLexicon
from spacy_twolevel.compiler.vocabulary import word_entries
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.morphology.word_lists.class_votes import ClassVotes
from spacy_twolevel.runtime.added_words import WordList
from spacy_twolevel.runtime.analyzer import Analyzer
from spacy_twolevel.runtime.compiled_grammar import NO_CLASS_TABLE, CompiledGrammar
from spacy_twolevel.runtime.plan import Plan
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.transducers import Transducers


class Composed:
    """What is worked out once about the words that a grammar's machine has."""

    def __init__(self, compiled: CompiledGrammar) -> None:
        if not (compiled.vocabulary and compiled.parts):
            raise TwolevelError(NO_CLASS_TABLE)
        self._parts, self._settings = compiled.parts, compiled.settings
        self.vocabulary = compiled.vocabulary()
        self.index = WordIndex(self.vocabulary.words)
        self.heaviest = max((word.weight for word in self.vocabulary.words), default=0.0)
        self.has_flags = any(parse_flag(symbol) for label in self.vocabulary.entries.labels for symbol in label[:2])
        # Those that are ready, or else those that are the quickest to build.
        self.transducers = Transducers(compiled, Plan.parse("auto" if len(compiled.ready) > 1 else []))
        self._lock = ForkSafeLock()

    def analyze(self, word: str, guess: bool) -> list[Reading]:
        with self._lock:
            return parse_record(self._analyzer.records([word], guess)[0])

    @cached_property
    def _analyzer(self) -> Analyzer:
        return self.transducers.analyzer()

    @cached_property
    def votes(self) -> ClassVotes:
        return ClassVotes(self.index, self._settings)

    @cached_property
    def lexicon(self) -> OpenLexicon:
        return OpenLexicon(self.vocabulary.entries, self.vocabulary.root, self._parts().rules)


class Revision:
    """It never changes, so that threads can go on with one while the next is made."""

    def __init__(self, composed: Composed) -> None:
        self.composed, self.classes = composed, composed.vocabulary.classes
        self.changed: dict[str, list[Word]] = {}
        """By lemma, all the words that it has now."""
        self._lexicon: OpenLexicon | None = None
        self._lagging: dict[str, list[Word]] = {}  # The words that the lexicon still has for a changed lemma.

    def words_of(self, lemma: str) -> list[Word]:
        return self.changed[lemma] if lemma in self.changed else self.composed.index.words_of(lemma)

    def words(self) -> list[Word]:
        kept = [word for word in self.composed.vocabulary.words if word.lemma not in self.changed]
        return kept + [word for words in self.changed.values() for word in words]

    def after(self, lists: Sequence[WordList]) -> "Revision":
        new = copy(self)
        new.changed, new._lagging = dict(self.changed), dict(self._lagging)
        for _, _, removed, added in lists:
            for words, is_added in (removed, False), (added, True):
                for word in words:
                    before = new.words_of(word.lemma)
                    new._lagging.setdefault(word.lemma, before)
                    new.changed[word.lemma] = [other for other in before if other != word] + [word] * is_added
        return new

    def with_lexicon(self) -> tuple["Revision", OpenLexicon]:
        new, lagging = copy(self), self._lagging
        changed = [lemma for lemma in lagging if set(lagging[lemma]) != set(self.changed[lemma])]
        removed, added = (self._entries(words[lemma] for lemma in changed) for words in (lagging, self.changed))
        lexicon = (self._lexicon or self.composed.lexicon).revised(removed, added)
        new._lexicon, new._lagging = lexicon, {}
        return new, lexicon

    def _entries(self, groups: Iterable[list[Word]]) -> Entries:
        return [entry for words in groups for _, entries in word_entries(words, self.classes, []) for entry in entries]
