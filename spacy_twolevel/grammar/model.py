"""A whole grammar, as read from its files."""

from dataclasses import dataclass, field
from pathlib import Path

from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.partition import PartitionGrammar
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word

COMPILERS = ("walk", "superpose", "pyfoma")


@dataclass
class Grammar:
    lexicon: Lexicon | None = None
    rules: RuleSet | None = None
    words: list[Word] = field(default_factory=list)
    classes: ClassTable | None = None
    partition: PartitionGrammar | None = None
    """Stands in place of `lexicon` and `rules`."""
    settings: Settings = field(default_factory=Settings)
    examples: list[Path] = field(default_factory=list)
    chooser: bytes | None = None
    """A trained model, which is carried along unread."""
    resolve: bool = False
    compiler: str = COMPILERS[0]
