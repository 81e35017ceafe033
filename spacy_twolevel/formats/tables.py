"""Tables as people and spreadsheets save them."""

import csv
import re
from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.formats.text import read_text

_DELIMITERS = "\t;,"
_QUOTED = re.compile(r'"((?:[^"]|"")+|)"')
_LINES_ABOVE_HEADER = 30


class Row(NamedTuple):
    cells: dict[str, str]
    """Every column's text, trimmed, by its heading in lower case."""
    position: Position
    surplus: tuple[str, ...] = ()
    """Text in cells to the right of the last heading."""


class Table(NamedTuple):
    headings: list[str]
    """As the file spells them."""
    rows: list[Row]


def read_table(path: str | Path, required: Collection[str] | Callable[[list[str]], bool], comment: str = "") -> Table:
    """Read the rows under the first line that has the `required` headings, given in lower case.

    `required` may instead be a test of a line's cells, in lower case. Cells are parted by tabs, semicolons or
    commas, whichever the header uses. Blank rows, rows that start with `comment`, and titles are skipped.
    """
    lines = read_text(path).split("\n")
    is_header = required if callable(required) else set(required).issubset
    for index, line in enumerate(lines[:_LINES_ABOVE_HEADER]):
        for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
            headings = next(iter(_split([line], delimiter, Position(str(path), index + 1))))[1]
            if any(headings) and is_header([heading.lower() for heading in headings]):
                body = _split(lines[index + 1 :], delimiter, Position(str(path), index + 2))
                return _table(headings, body, comment, Position(str(path), index + 1))
    wanted = "" if callable(required) else f" with the columns {', '.join(required)}"
    raise TwolevelError(f"found no header row{wanted}", Position(str(path), 1))


def _split(lines: list[str], delimiter: str, start: Position) -> list[tuple[Position, list[str]]]:
    if delimiter == "\t":
        # In tab-separated files a lone quotation mark is text.
        return [
            (Position(start.file, number), [cell.strip() for cell in _tab_cells(line)])
            for number, line in enumerate(lines, start.line)
        ]
    rows, position = [], start
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            rows.append((position, [cell.strip() for cell in cells]))
            position = Position(start.file, start.line + reader.line_num)
    except csv.Error as error:
        raise TwolevelError(f"not a table: {error}", position) from None
    return rows


def _tab_cells(line: str) -> list[str]:
    cells = line.split("\t")
    if '"' not in line:
        return cells
    return [match[1].replace('""', '"') if (match := _QUOTED.fullmatch(cell.strip())) else cell for cell in cells]


def _table(headings: list[str], body: list[tuple[Position, list[str]]], comment: str, position: Position) -> Table:
    while not headings[-1]:
        headings.pop()
    keys = [heading.lower() for heading in headings]
    for heading, key in zip(headings, keys, strict=True):
        if key and keys.count(key) > 1:
            raise TwolevelError(f"two columns are headed {heading!r}", position)
    padding = [""] * len(keys)
    rows = [
        Row(dict(zip(keys, cells + padding, strict=False)), place, tuple(filter(None, cells[len(keys) :])))
        for place, cells in body
        if any(cells) and not (comment and cells[0].startswith(comment))
    ]
    return Table(headings, rows)
