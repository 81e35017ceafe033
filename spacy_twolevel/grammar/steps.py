"""Build steps: what is done to lexicon∘rules before it analyzes or generates."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import Expression
from spacy_twolevel.grammar.rules import RuleSet

DIRECTIONS = ("analysis", "generation")


@dataclass(eq=False)
class Step:
    """Changes one tape: the tags or the surface."""

    tape: int
    position: Position
    only: str
    """One of `DIRECTIONS`, or empty for both."""


@dataclass(eq=False)
class Rewrite(Step):
    """Composes two-level rules or an expression with the tape."""

    relation: RuleSet | Expression
    reads_lower: bool = False
    """Whether the tape meets the relation's lower side, and gets its upper side."""
    weight: float = 0.0
    """Is added for each symbol that changes."""


@dataclass(eq=False)
class Relabel(Step):
    """Gives the symbols that match a pattern each of some outcomes, or leaves their paths out if there are none."""

    outcomes: dict[str, list[tuple[str | None, float]]] = field(default_factory=dict)
    """For each pattern: the new symbol, or None for the same one, and a weight to add."""


@dataclass(eq=False)
class Move(Step):
    """Moves a symbol to the right, past those that it should follow."""

    moved: list[str]
    past: list[str]


def matcher(patterns: Iterable[str]) -> Callable[[str], object]:
    """Tells whether a symbol fits a pattern. In a longer pattern, `*` is any text and `[0-9]` is a digit."""
    escaped = (
        re.escape(pattern).replace(r"\*", ".*" if len(pattern) > 1 else r"\*").replace(re.escape("[0-9]"), "[0-9]")
        for pattern in patterns
    )
    return re.compile("|".join(escaped) or "(?!)").fullmatch
