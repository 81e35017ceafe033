"""A word transducer: a machine turned to read one tape, in the layout that lookup runs on."""

from typing import NamedTuple

from spacy_twolevel.automata.automaton import Ints
from spacy_twolevel.automata.machine import Label

NO_INPUT, END_OF_INPUT, FIRST_SYMBOL = range(3)
"""Input codes. Arcs that read the end of the input stand for Mohri's final outputs."""

INPUT, NEXT_CODES, LATER_CODES, TARGET, OUTPUT, ARC_SIZE = range(6)
"""The fields of an arc. transducer.pxd has these, and the next, for compiled code."""
NEEDS_SIGN = -(2**31)
"""The bit of `NEXT_CODES` which says that letters and hyphens alone do not lead from the arc to the end of a word."""


_LOOKAHEAD_BITS, _COMMON_CODES = 31, 36


class Transducer(NamedTuple):
    """Reads one symbol an arc, or none, and writes a string of the labels of the machine that it was made from."""

    offsets: Ints
    """Where each state's arcs start, counted in arcs. They are in the order of their input."""
    arcs: Ints
    """The fields of each arc.

    `NEXT_CODES` has the `lookahead_bits` of the codes that can be read next, and `LATER_CODES` of those after that.
    """
    output_starts: Ints
    outputs: Ints
    """The labels of all outputs, one output after another."""
    costs: Ints
    """For each arc, what it adds to the least that a path can come to weigh, in thousandths."""
    alphabet: list[str]
    """The input symbols, coded from `FIRST_SYMBOL` on."""
    labels: list[Label]

    @property
    def state_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def arc_count(self) -> int:
        return len(self.arcs) // ARC_SIZE

    @property
    def byte_count(self) -> int:
        return 4 * (len(self.offsets) + len(self.arcs) + len(self.output_starts) + len(self.outputs) + len(self.costs))


def input_codes(alphabet: list[str]) -> dict[str, int]:
    return {"": NO_INPUT} | {symbol: code for code, symbol in enumerate(alphabet, FIRST_SYMBOL)}


def lookahead_bits(alphabet: list[str]) -> list[int]:
    """For each input code. Rare characters share the bit of `NO_INPUT`, so that they are not taken for common ones."""
    symbols = enumerate([""] * FIRST_SYMBOL + alphabet)
    return [
        1 if code >= _COMMON_CODES and len(symbol) == 1 else 1 << code % _LOOKAHEAD_BITS for code, symbol in symbols
    ]


def word_codes(alphabet: list[str]) -> list[bool]:
    """For each input code, whether a word with no signs may have it."""
    return [True] * FIRST_SYMBOL + [symbol == "-" or (symbol.isalpha() and len(symbol) == 1) for symbol in alphabet]
