"""A weighted transducer with three tapes: an automaton whose labels each stand for three symbols and a weight."""

from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton

EMPTY = ""
OTHER = "@_IDENTITY_SYMBOL_@"
"""Any character that the machine does not name, the same one on each tape that has it."""

TAG, DEEP, SURFACE = range(3)

HEAVIEST = 1_000_000
WEIGHT_UNIT = 1_000_000
"""Weights are whole millionths, so a path weighs exactly the same in whatever order its arcs are added up."""


class Label(NamedTuple):
    tag: str
    deep: str
    surface: str
    weight: int = 0
    flags: str = ""
    """The flag diacritics that a path must obey here, where they were not compiled away."""

    def on(self, tape: int) -> str:
        return (self.tag, self.deep, self.surface)[tape]


SILENT = Label(EMPTY, EMPTY, EMPTY)


class Machine(NamedTuple):
    automaton: Automaton
    labels: list[Label]
    """What each of the automaton's labels stands for. The first is `SILENT`."""


class LabelTable(dict[Label, int]):
    """Numbers labels as they are first asked for. `list(table)` is a machine's `labels`."""

    def __init__(self) -> None:
        super().__init__({SILENT: 0})

    def __missing__(self, label: Label) -> int:
        self[label] = number = len(self)
        return number
