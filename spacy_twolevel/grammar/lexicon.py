"""A lexicon of continuation classes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import Expression

END = "#"
"""The continuation that ends a word."""


class Entry(NamedTuple):
    """Symbols of `tags` and `deep` pair off from the left; `EMPTY` holds a place, and pads the shorter side."""

    tags: tuple[str, ...]
    deep: tuple[str, ...]
    continuation: str
    weight: float = 0.0
    position: Position | None = None
    expression: Expression | None = None
    """Stands in place of `tags` and `deep`."""


@dataclass
class Lexicon:
    classes: dict[str, list[Entry]] = field(default_factory=dict)
    root: str = "Root"
    headings: dict[str, Position] = field(default_factory=dict)
    """Where each class that a user wrote is defined."""
