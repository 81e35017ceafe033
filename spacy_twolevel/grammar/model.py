"""A whole grammar, as read from its files."""

from dataclasses import dataclass, field
from pathlib import Path

from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word

COMPILERS = ("walk", "superpose")


@dataclass
class Grammar:
    lexicon: Lexicon | None = None
    rules: RuleSet | None = None
    words: list[Word] = field(default_factory=list)
    settings: Settings = field(default_factory=Settings)
    examples: list[Path] = field(default_factory=list)
    resolve: bool = False
    compiler: str = COMPILERS[0]
