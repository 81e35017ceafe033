"""What the users' word lists have changed in a compiled grammar."""

from collections.abc import Callable
from typing import Any, NamedTuple

from spacy_twolevel.automata.detour import Uncomposed
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.grammar.words import Word


class WordList(NamedTuple):
    """A list as it was understood: every word has its class and its weight."""

    name: str
    digest: str
    """Of the file's content."""
    removed: list[Word]
    added: list[Word]

    def undone(self) -> "WordList":
        return self._replace(removed=self.added, added=self.removed)


class Beside(NamedTuple):
    """The words that a grammar has been given since its machine was composed."""

    uncomposed: Uncomposed
    lexicon: Callable[[], Machine]
    composed: Callable[[], Any]
    """Gives a `CompiledGrammar` whose machine has them. That takes seconds, and only exporting and the like need it."""
    revision: Any
    """What the next list starts from."""
