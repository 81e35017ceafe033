"""What compiling gives."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.automata.orient import Oriented
from spacy_twolevel.errors import LimitError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.corrections import CorrectionTable
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.runtime.added_words import Beside, WordList
from spacy_twolevel.runtime.common_forms import PackedForms
from spacy_twolevel.runtime.compiled_rules import CompiledRules

NO_CLASS_TABLE = (
    "lexicons cannot be added to this grammar: its grammar.toml names no class table (classes) "
    "and no open classes ([guesser] classes)"
)


class Vocabulary(NamedTuple):
    """What it takes to add words."""

    entries: Machine
    """All of the lexicon's, as `compile_entries` gives them."""
    root: str
    classes: ClassTable
    words: list[Word]


class Parts(NamedTuple):
    """Lexicon and rules, each compiled but not composed."""

    lexicon: Machine
    rules: CompiledRules
    settings: Settings


@dataclass
class CompiledGrammar:
    machine: Machine
    settings: Settings = field(default_factory=Settings)
    guesser: Machine | None = None
    """The same endings and rules with open stems."""
    chooser: bytes | None = None
    ready: dict[str, Oriented] = field(default_factory=dict)
    """Transducers that were built beforehand, by their key."""
    # Few users need these two, so a stored grammar unpacks them when they are called.
    parts: Callable[[], Parts] | None = None
    vocabulary: Callable[[], Vocabulary] | None = None
    warnings: list[str] = field(default_factory=list)
    """Those that compiling gave, where it is kept in the cache."""
    digest: str = ""
    """Identifies a stored grammar's content."""
    stored: memoryview | None = None
    """The bytes that it was loaded from."""
    common: PackedForms | None = None
    """The cohorts of the commonest forms, found when it was compiled. They hold for these very words only."""
    generator: Machine | None = None
    """Where generation differs from analysis, the machine that generates."""
    lists: tuple[WordList, ...] = ()
    """The users' words."""
    composed_lists: tuple[WordList, ...] = ()
    """Those that `machine`, `parts` and `vocabulary` have. The difference is `beside` them."""
    beside: Beside | None = None
    machine_digest: str = ""
    """The `digest` before any words were put beside the machine."""
    corrections: tuple[CorrectionTable, ...] = ()
    """They are for the tagger. Looking a word up by itself does not heed them."""

    def renamed(self) -> "CompiledGrammar":
        """With the `digest` that its lists and corrections call for. Their content counts, and not their names."""
        content = [each.digest for each in self.lists], [each.digest for each in self.corrections]
        digest = f"{self.machine_digest} {hashlib.sha256(ascii(content).encode()).hexdigest()}"
        return replace(self, digest=self.machine_digest and digest)

    def composed(self) -> "CompiledGrammar":
        """The same grammar with all its words in one machine."""
        if not self.beside:
            return self
        return replace(self.beside.composed(), chooser=self.chooser, corrections=self.corrections)

    @property
    def uncomposed(self) -> bool:
        """Rules alone whose intersection is too large are kept as `parts`, beside a machine with no words."""
        return self.parts is not None and not any(self.machine.automaton.finals)

    def machine_for(self, transducer: str) -> Machine:
        """The machine that a transducer such as `s2t` or `t2s` is made from."""
        generates = transducer.startswith("t") or transducer.endswith("s")
        return self.generator if generates and self.generator else self.whole_machine()

    def whole_machine(self) -> Machine:
        if self.beside:
            return self.composed().machine
        if self.uncomposed:
            limit = limits.INTERSECTION_ARCS
            raise LimitError(
                f"this needs one transducer, and with no lexicon that of the rules has more than {limit.value:,} arcs; "
                f"add a lexicon, export the rules apart (--rule, or --to kimmo), or set {limit.setting} to allow more"
            )
        return self.machine
