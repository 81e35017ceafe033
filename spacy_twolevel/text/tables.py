"""Tables as people and spreadsheets save them."""

import csv
import math
import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_text

DELIMITERS = "\t;,"
LINES_ABOVE_HEADER = 30

_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')


class TableRow(NamedTuple):
    cells: dict[str, str]
    """Every column's text, trimmed, by its heading in lower case."""
    position: Position
    surplus: tuple[str, ...] = ()
    """Text in cells to the right of the last heading."""


class Table(NamedTuple):
    headings: list[str]
    """As the file spells them."""
    rows: list[TableRow]


def read_table(
    path: str | Path, required: Collection[str] | Callable[[list[str]], bool], comment: str = "", advice: str = ""
) -> Table:
    """Read the rows under the first line that has the `required` headings, given in lower case.

    `required` may instead be a test of a line's cells, in lower case, and `advice` then says what it asks for. Cells
    are parted by tabs, semicolons or commas, whichever the header uses. Blank rows, rows that start with `comment`,
    and titles are skipped.
    """
    lines = read_text(path).split("\n")
    is_header = required if callable(required) else set(required).issubset
    for index, line in enumerate(lines[:LINES_ABOVE_HEADER]):
        for delimiter in sorted(DELIMITERS, key=line.count, reverse=True):
            headings = split_line(line, delimiter)
            if _is_filled(headings, comment) and is_header([heading.lower() for heading in headings]):
                body = _rows(lines[index + 1 :], delimiter, Position(str(path), index + 2))
                return _table(headings, body, comment, Position(str(path), index + 1))
    wanted = f"; {advice}" if callable(required) else f" with the columns {', '.join(required)}"
    raise TwolevelError(f"found no header row{wanted}", Position(str(path), 1))


def split_line(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line. Between tabs, a lone quotation mark is text."""
    cells = [cell.strip() for cell in line.split(delimiter)]
    if '"' not in line:
        return cells
    if delimiter == "\t" or len(line) > csv.field_size_limit():
        return [match[1].replace('""', '"').strip() if (match := _QUOTED.fullmatch(cell)) else cell for cell in cells]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def read_number(cell: str) -> float:
    """With a decimal point or comma. An empty cell is 0, and one with no number is NaN."""
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-") or 0)
    except ValueError:
        return math.nan


def _is_filled(cells: list[str], comment: str) -> bool:
    return any(cells) and not (comment and cells[0].startswith(comment))


def _rows(lines: list[str], delimiter: str, start: Position) -> Iterator[tuple[Position, list[str]]]:
    if delimiter == "\t":
        for number, line in enumerate(lines, start.line):
            yield Position(start.file, number), split_line(line, delimiter)
        return
    position = start
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if start.line + reader.line_num > position.line + 1 and reader.line_num == len(lines):
                raise csv.Error('a quotation mark is never closed; write it as """"')
            yield position, [cell.strip() for cell in cells]
            position = Position(start.file, start.line + reader.line_num)
    except csv.Error as error:
        raise TwolevelError(f"not a table: {error}", position) from None


def _table(headings: list[str], body: Iterator[tuple[Position, list[str]]], comment: str, position: Position) -> Table:
    while not headings[-1]:
        headings.pop()
    keys = [heading.lower() for heading in headings]
    for heading, key in zip(headings, keys, strict=True):
        if key and keys.count(key) > 1:
            raise TwolevelError(f"two columns are headed {heading!r}", position)
    padding = [""] * len(keys)
    rows = [
        TableRow(dict(zip(keys, cells + padding, strict=False)), place, tuple(filter(None, cells[len(keys) :])))
        for place, cells in body
        if _is_filled(cells, comment)
    ]
    return Table(headings, rows)
