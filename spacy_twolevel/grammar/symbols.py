"""Symbols are strings, of one character or several. These have a meaning of their own."""

from typing import NamedTuple

from spacy_twolevel.automata.machine import EMPTY, OTHER

__all__ = ["EMPTY", "OTHER", "Pair"]


class Pair(NamedTuple):
    """A deep symbol and its realization. `EMPTY` is the zero of deletions and insertions."""

    deep: str
    surface: str

    def __str__(self) -> str:
        deep, surface = ({EMPTY: "0", OTHER: "?", "0": "%0"}.get(symbol, symbol) for symbol in self)
        return deep if deep == surface else f"{deep}:{surface}"
