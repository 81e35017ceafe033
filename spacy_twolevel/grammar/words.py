"""A row of a word list."""

from typing import NamedTuple

from spacy_twolevel.errors import Position


class Word(NamedTuple):
    lemma: str
    pos: str
    inflection: str
    """One inflection class, in the notation of the grammar's class table."""
    weight: float = 0.0
    tags: str = ""
    """Tags of this word alone, such as `+Abbr`."""
    head: str = ""
    """The last part of a compound, which the word inflects by."""
    position: Position | None = None
