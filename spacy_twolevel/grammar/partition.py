"""Partition-based rules over several tapes (Grimley-Evans, Kiraz and Pulman 1996), and each tape's lexicon."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import Boundary
from spacy_twolevel.grammar.rules import Arrow

TAPE_SEPARATOR = "|"
"""Stands between the tapes in a deep or a surface form."""

Features = tuple[tuple[str, frozenset[str]], ...]
"""Feature names in order, each with its possible values."""


@dataclass(frozen=True)
class Symbols:
    """One symbol out of `names` (None is any), in a lexical entry that has `features`."""

    names: frozenset[str] | None
    features: Features = ()


@dataclass(frozen=True)
class Chain:
    parts: tuple["TapeExpression", ...]


@dataclass(frozen=True)
class Choice:
    parts: tuple["TapeExpression", ...]


@dataclass(frozen=True)
class Repetition:
    part: "TapeExpression"
    least: int = 0


TapeExpression = Symbols | Boundary | Chain | Choice | Repetition
"""A regular language on one tape."""

Tapes = tuple[TapeExpression, ...]
"""An orthogonal relation: a language for each tape, the lexical ones first."""


class PartitionRule(NamedTuple):
    """Anything may stand before `left` and after `right`. Variables have been given their values."""

    name: str
    left: Tapes
    centre: Tapes
    right: Tapes
    arrow: Arrow
    position: Position


class Coercion(Enum):
    """What the centre of a surface coercion rule is matched against, by the paper's names."""

    ANY_RUN = "2"
    ONE_PARTITION = "2i"
    ONE_OR_NONE = "2ii"


class TapeEntry(NamedTuple):
    tags: tuple[str, ...]
    symbols: tuple[str, ...]
    features: Features
    continuation: str
    position: Position


@dataclass
class PartitionGrammar:
    position: Position
    lexical_tapes: tuple[str, ...] = ("lexical",)
    surface_tapes: tuple[str, ...] = ("surface",)
    rules: list[PartitionRule] = field(default_factory=list)
    coercion: Coercion = Coercion.ANY_RUN
    classes: dict[str, list[TapeEntry]] = field(default_factory=dict)
    """Continuation classes. A tape's lexicon starts at the class that has the tape's name."""
    agreeing: frozenset[str] = frozenset()
    """Features on which all the entries of a word must share a value."""
    tag_order: tuple[str, ...] = ()
    """The lexical tapes in the order that their tags are written, if that is not their own."""
