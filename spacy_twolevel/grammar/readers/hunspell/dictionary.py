"""What a pair of .aff and .dic files says."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from spacy_twolevel.errors import Position

Flags = frozenset[str]
"""The flags written on a stem or an affix, and the `Role` of each that has one."""


class Role(StrEnum):
    """The directives that give a flag a meaning. No flag is spelled like one of them."""

    CIRCUMFIX = "CIRCUMFIX"
    COMPOUNDBEGIN = "COMPOUNDBEGIN"
    COMPOUNDEND = "COMPOUNDEND"
    COMPOUNDFLAG = "COMPOUNDFLAG"
    COMPOUNDFORBIDFLAG = "COMPOUNDFORBIDFLAG"
    COMPOUNDMIDDLE = "COMPOUNDMIDDLE"
    COMPOUNDPERMITFLAG = "COMPOUNDPERMITFLAG"
    FORBIDDENWORD = "FORBIDDENWORD"
    FORCEUCASE = "FORCEUCASE"
    KEEPCASE = "KEEPCASE"
    NEEDAFFIX = "NEEDAFFIX"
    ONLYINCOMPOUND = "ONLYINCOMPOUND"
    WARN = "WARN"


class LetterSet(NamedTuple):
    """One place of a condition. `.` is the negation of no letters."""

    listed: frozenset[str]
    negated: bool

    def admits(self, letter: str) -> bool:
        return (letter in self.listed) != self.negated


class Affix(NamedTuple):
    flag: str
    crosses: bool
    """Whether it combines with an affix at the other end of the word."""
    strip: str
    text: str
    condition: tuple[LetterSet, ...]
    """What the word must have at the affix's end, the stripped letters included, from that end inwards."""
    flags: Flags
    fields: tuple[str, ...]


class Stem(NamedTuple):
    word: str
    flags: Flags
    fields: tuple[str, ...]
    position: Position
    upper_only: bool = False
    """Stands for a word like McDonald in upper-case text, and nowhere else."""


@dataclass
class Affixes:
    """The .aff file."""

    position: Position
    prefixes: list[Affix] = field(default_factory=list)
    suffixes: list[Affix] = field(default_factory=list)
    switches: set[str] = field(default_factory=set)
    """The directives that take no value."""
    shortest_part: int = 3
    most_parts: int | None = None
    compound_rules: list[list[tuple[str, str]]] = field(default_factory=list)
    """Each rule's flags, each with its quantifier: `*`, `?` or none."""
    bad_joints: list[tuple[str, str]] = field(default_factory=list)
    """The end of a part and the start of the next, which a compound may not have together."""
    breaks: list[str] = field(default_factory=lambda: ["-", "^-", "-$"])
