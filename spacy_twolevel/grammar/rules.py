"""Two-level rules."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import Expression
from spacy_twolevel.grammar.symbols import Pair


class Arrow(Enum):
    RESTRICT = "=>"
    COERCE = "<="
    BOTH = "<=>"
    FORBID = "/<="


class Context(NamedTuple):
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Rule:
    name: str
    centre: Expression
    arrow: Arrow
    contexts: tuple[Context, ...]
    position: Position
    exceptions: tuple[Context, ...] = ()
    standalone: bool = False
    """Whether the centre is a language of pair strings. Such a rule joins no union and yields to no other rule."""

    @property
    def identity(self) -> tuple[str, Position]:
        """The same for all the cases that one written rule stands for."""
        return self.name, self.position

    @property
    def expressions(self) -> tuple[Expression, ...]:
        return (self.centre, *(side for context in self.contexts + self.exceptions for side in context))


@dataclass(frozen=True)
class TableRule:
    """A rule given as its automaton. State 0 starts, and a pair that a state lacks is refused there."""

    name: str
    transitions: tuple[dict[Pair, int], ...]
    finals: frozenset[int]
    position: Position


@dataclass
class RuleSet:
    pairs: list[Pair] = field(default_factory=list)
    """The feasible pairs. With `Pair(OTHER, OTHER)` among them, a deep symbol that none names realizes as itself."""
    rules: list[Rule | TableRule] = field(default_factory=list)
    diacritics: frozenset[str] = frozenset()
    """Deep symbols that realize as nothing, unseen by the rules that do not name them."""
    conjunctive: bool = False
    """Whether each `=>` rule holds by itself. Otherwise rules on one pair permit the union of their contexts."""
    undeclared: dict[Pair, Position] = field(default_factory=dict)
    """The pairs that are feasible only because a rule names them, and where each first stands."""
