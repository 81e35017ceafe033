"""A row of a word list."""

from typing import NamedTuple

from spacy_twolevel.errors import Position, warn

LISTED_FAULTS = 20

PREFIX = "prefix"
"""The class of a bound first part of compounds."""

PLURAL = "pl"
"""After a class: the word is plural only, and listed in the plural."""

BOUNDARY = "#"
"""Stands between the parts of a compound."""

UNSETTLED = "?"
"""As `Word.first`: the first part inflects, by the class that it has as a word of its own."""

Fault = tuple[str, Position | None]
"""Why a row cannot be used, and where it stands."""


class Word(NamedTuple):
    lemma: str
    pos: str
    inflection: str
    """One inflection class, in the notation of the grammar's class table. Empty until `like` or `head` settles it."""
    weight: float = 0.0
    """−ln probability; 0 where the list gives none."""
    tags: str = ""
    """Tags of this word alone, such as `+Abbr`."""
    head: str = ""
    """The last part of a compound, which the word inflects by. Earlier parts may come before it: `työ#kumppani`."""
    position: Position | None = None
    like: str = ""
    """A known word whose class this one takes."""
    first: str = ""
    """The class of a compound's first part, where that part inflects along with the last."""
    rare: bool = False
    """Whether the word seldom inflects by this class, so that its other classes come first."""
    is_bare: bool = False
    """A user's row that names no class, model or part. What is assumed of it takes nothing away from the grammar."""
    examples: tuple[str, ...] = ()
    """Inflected forms, which settle the class of a bare word."""

    def parts(self) -> list[str]:
        """The lemma, cut where `head` says."""
        later = [self.head] if self.lemma.endswith(self.head) else self.head.split(BOUNDARY)
        first = self.lemma.removesuffix("".join(later))
        return [first, *later] if first and first != self.lemma and all(later) else [self.lemma]


def is_capitalised(lemma: str) -> bool:
    return lemma[0].isupper() and lemma[1:].islower()


def report_unused(faults: list[Fault]) -> None:
    """Warn of the first rows that cannot be used, and count the rest: a dictionary can have hundreds."""
    for cause, position in faults[:LISTED_FAULTS]:
        warn(f"{cause}; the row is left out", position)
    if rest := faults[LISTED_FAULTS:]:
        position = rest[0][1]
        warn(f"{len(rest):,} more rows cannot be used and are left out", position and Position(position.file))
