"""Reads the class table, which says how a word list's lemmas become lexicon entries."""

import math
import re
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.text.tables import read_number, read_table

_RANGE = re.compile(r"(?<!\S)([0-9]{1,3})-([0-9]{1,3})(?!\S)")
_TEXT_COLUMNS = ("step", "match", "stem", "tags", "joins", "continuation", "problem")


def read_classes(path: Path) -> ClassTable:
    table = read_table(path, ["class", "joins", "continuation"], comment="!")
    return ClassTable([_row(cells, position) for cells, position, _ in table.rows])


def _row(cells: dict[str, str], position: Position) -> ClassRow:
    step, match, stem, tags, joins, continuation, problem = (cells.get(name, "") for name in _TEXT_COLUMNS)
    try:
        re.compile(match).sub(stem, "")
    except (re.error, IndexError, OverflowError, RecursionError) as error:
        raise TwolevelError(f"cannot rewrite {match!r} as {stem!r}: {error}", position) from None
    also = cells.get("also", "").lower()
    if also not in ("", "yes", "no"):
        raise TwolevelError(f"`also` is yes, no or empty, not {also!r}", position)
    marks = _RANGE.sub(lambda ends: " ".join(map(str, range(int(ends[1]), int(ends[2]) + 1))), cells["class"])
    pos, weight = cells.get("pos", "").upper(), read_number(cells.get("weight", ""))
    if not math.isfinite(weight):
        raise TwolevelError(f"the weight {cells['weight']!r} is no number", position)
    return ClassRow(step, pos, marks, match, stem, tags, joins, continuation, weight, also == "yes", problem)
