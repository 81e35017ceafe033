"""A whole grammar, as read from its files."""

from dataclasses import dataclass, field
from pathlib import Path

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.partition import PartitionGrammar
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.steps import Step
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
    network: Machine | None = None
    """A transducer that another tool has compiled. It stands in place of `lexicon`."""
    generation_lexicon: Lexicon | None = None
    """The lexicon that generates, where other lines are left out of it than of `lexicon`."""
    steps: list[Step] = field(default_factory=list)

    @property
    def is_stepwise(self) -> bool:
        """Whether there is more to compiling it than composing one lexicon with one set of rules."""
        return bool(self.steps or self.network or self.generation_lexicon)
