"""Reads a transducer in AT&T text as a lexicon: a continuation class for each state, and an entry for each arc."""

import math
from pathlib import Path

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


def read_att(path: Path) -> Lexicon:
    """The first side holds the tag forms, unless the second has more tags. Several transducers are united."""
    text = read_text(path)
    # Elsewhere than in Apertium's files, which have no other name for it, ε is a Greek letter.
    lttoolbox = not any(name in text for name in _EPSILONS) and not any(letter in text for letter in "αιο")
    symbols = _Symbols(dict.fromkeys([*_EPSILONS, *[_LTTOOLBOX_EPSILON] * lttoolbox], EMPTY))
    lexicon = Lexicon()
    starts = lexicon.classes[lexicon.root] = []
    section = 0
    for number, line in enumerate(text.split("\n"), 1):
        position = Position(str(path), number)
        if line.strip() == _SEPARATOR:
            section = len(starts)
        elif line.strip():
            state, entry = _row(_cells(line), section, symbols, position)
            if len(starts) == section:
                starts.append(Entry((), (), state, position=position))
            lexicon.classes.setdefault(state, []).append(entry)
            if entry.continuation != END:
                lexicon.classes.setdefault(entry.continuation, [])
    if not starts:
        raise TwolevelError("the file has no arcs and no states", Position(str(path)))
    # OpenFst starts where the first line does; HFST and foma start at 0, whatever the order of the lines.
    for section, start in enumerate(starts):
        if (zero := _state("0", section, start.position)) in lexicon.classes:
            starts[section] = start._replace(continuation=zero)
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


def _row(cells: list[str], section: int, symbols: _Symbols, position: Position) -> tuple[str, Entry]:
    if len(cells) > 5 or not all(cells):
        raise TwolevelError(f"expected 'source target input output weight' or 'state weight', not {cells}", position)
    state = _state(cells[0], section, position)
    if len(cells) <= 2:
        return state, Entry((), (), END, _weight(cells[1:], position), position)
    upper, lower = symbols[cells[2]], symbols[cells[min(3, len(cells) - 1)]]
    if UNKNOWN in (upper, lower):
        raise TwolevelError(f"{UNKNOWN} cannot be used: a symbol that no arc names may only stand for itself", position)
    return state, Entry((upper,), (lower,), _state(cells[1], section, position), _weight(cells[4:], position), position)


def _state(text: str, section: int, position: Position | None) -> str:
    if not text.isdecimal():
        raise TwolevelError(f"a state is a number, not {text!r}", position)
    return f"{section}.{text.lstrip('0') or 0}"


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
