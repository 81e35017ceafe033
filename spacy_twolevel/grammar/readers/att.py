"""Reads a transducer in AT&T text as a lexicon: a continuation class for each state, and an entry for each arc."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import read_number

EPSILON = "@0@"
UNKNOWN = "@_UNKNOWN_SYMBOL_@"
ESCAPES = {" ": "@_SPACE_@", "\t": "@_TAB_@"}

_EPSILONS = (EPSILON, "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>")
_LTTOOLBOX_EPSILON = "ε"
_SEPARATOR = "--"


class AttRow(NamedTuple):
    """An arc, or with no target, a final state."""

    section: int
    state: str
    target: str | None
    upper: str
    lower: str
    weight: float
    position: Position


def att_rows(text: str, file: str) -> Iterator[AttRow]:
    # Elsewhere than in Apertium's files, which have no other name for it, ε is a Greek letter.
    lttoolbox = not any(name in text for name in _EPSILONS) and not any(letter in text for letter in "αιο")
    symbols = _Symbols(dict.fromkeys([*_EPSILONS, *[_LTTOOLBOX_EPSILON] * lttoolbox], EMPTY))
    section, empty = 0, True
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() == _SEPARATOR:
            section += 1
        elif line.strip():
            empty = False
            yield _row(_cells(line), section, symbols, Position(file, number))
    if empty:
        raise TwolevelError("the file has no arcs and no states", Position(file))


def read_att(path: Path) -> Lexicon:
    """The first side holds the tag forms, unless the second has more tags. Several transducers are united."""
    lexicon = Lexicon({"Root": []})
    starts: dict[int, Entry] = {}
    for section, state, target, upper, lower, weight, position in att_rows(read_text(path), str(path)):
        if UNKNOWN in (upper, lower):
            cause = f"{UNKNOWN} cannot be used: a symbol that no arc names may only stand for itself"
            raise TwolevelError(cause, position)
        starts.setdefault(section, Entry((), (), f"{section}.{state}", position=position))
        entries = lexicon.classes.setdefault(f"{section}.{state}", [])
        if target is None:
            entries.append(Entry((), (), END, weight, position))
        else:
            entries.append(Entry((upper,), (lower,), f"{section}.{target}", weight, position))
            lexicon.classes.setdefault(f"{section}.{target}", [])
    # OpenFst starts where the first line does; HFST and foma start at 0, whatever the order of the lines.
    lexicon.classes[lexicon.root] = [
        start._replace(continuation=f"{section}.0") if f"{section}.0" in lexicon.classes else start
        for section, start in starts.items()
    ]
    if _is_analyser(lexicon):
        for entries in lexicon.classes.values():
            entries[:] = [entry._replace(tags=entry.deep, deep=entry.tags) for entry in entries]
    return lexicon


class _Symbols(dict[str, str]):
    def __missing__(self, name: str) -> str:
        symbol = name.replace("@_COLON_@", ":")
        for character, escape in ESCAPES.items():
            symbol = symbol.replace(escape, character)
        self[name] = symbol
        return symbol


def _cells(line: str) -> list[str]:
    if "\t" not in line.strip():
        return line.split()
    # foma and lttoolbox write a space as itself.
    cells = [cell.strip(" ") or cell for cell in line.lstrip().rstrip("\t").split("\t")]
    return cells[:4] if cells[4:] and cells[4].isspace() else cells


def _row(cells: list[str], section: int, symbols: _Symbols, position: Position) -> AttRow:
    if len(cells) > 5 or not all(cells):
        raise TwolevelError(f"expected 'source target input output weight' or 'state weight', not {cells}", position)
    state = _state(cells[0], position)
    if len(cells) <= 2:
        return AttRow(section, state, None, EMPTY, EMPTY, _weight(cells[1:], position), position)
    upper, lower = symbols[cells[2]], symbols[cells[min(3, len(cells) - 1)]]
    return AttRow(section, state, _state(cells[1], position), upper, lower, _weight(cells[4:], position), position)


def _state(text: str, position: Position) -> str:
    if not text.isdecimal():
        raise TwolevelError(f"a state is a number, not {text!r}", position)
    return text.lstrip("0") or "0"


def _weight(cells: list[str], position: Position) -> float:
    weight = read_number("".join(cells))
    if not math.isfinite(weight):
        raise TwolevelError(f"a weight is a finite number, not {cells[0]!r}", position)
    return weight


def _is_analyser(lexicon: Lexicon) -> bool:
    arcs = {
        entry.tags + entry.deep for entries in lexicon.classes.values() for entry in entries if entry.tags != entry.deep
    }
    upper, lower = (len({arc[side] for arc in arcs if len(arc[side]) > 1 and arc[side][0] in "+<["}) for side in (0, 1))
    return lower > upper
