"""Word forms with their counts: a table of them, or running text to count them in."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.characters import plain
from spacy_twolevel.text.tables import DELIMITERS, LINES_ABOVE_HEADER, split_line

_HEADINGS = [["form", "word", "token", "type", "item"], ["count", "frequency", "freq", "n"]]
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ ,.'][0-9]{3})+")
_NUMBER = re.compile(rf"{_GROUPED.pattern}|[0-9]{{1,30}}(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{{1,2}})?")
_WORD = re.compile(r"\w+(?:[-':]\w+)*")
_SAMPLE = 100
_MOST_SPACED_CELLS = 4
"""A line with more words is prose."""
_FEW_ROWS = 3


class _Layout(NamedTuple):
    delimiter: str
    first_row: int
    form: int
    figure: int


def count_words(lines: Iterable[str]) -> Counter[str]:
    return Counter(word for line in lines for word in _WORD.findall(plain(line)))


def read_counts(lines: Iterable[str], name: str, columns: Sequence[str] = ()) -> Counter[str]:
    """Reads a table, or else text. `columns` are the headings or numbers of the forms' and the counts' columns."""
    rows = ((number, plain(line)) for number, line in enumerate(lines, 1) if line.strip(" \xa0" + DELIMITERS))
    sample = list(islice(rows, _SAMPLE))
    layout = _layout(sample, name, [column.strip().lower() for column in columns])
    if not layout:
        return count_words(line for _, line in chain(sample, rows))
    figures = []
    for number, line in chain(sample[layout.first_row :], rows):
        cells = dict(enumerate(_cells(line, layout.delimiter)))
        if not _NUMBER.fullmatch(cells.get(layout.figure, "")):
            cause = f"expected a form and its count, as above, not {line.strip()[:60]!r}; --text reads running text"
            raise TwolevelError(cause, Position(name, number))
        figures.append((cells.get(layout.form, ""), cells[layout.figure]))
    # 1.200 has a decimal point only beside other figures that do.
    points = any("." in figure and not _GROUPED.fullmatch(figure) for _, figure in figures)
    counts: Counter[str] = Counter()
    for form, figure in figures:
        if len(form.split()) == 1:
            counts[form] += _number(figure, points)  # type: ignore[assignment]
    return counts


def _layout(sample: list[tuple[int, str]], name: str, columns: list[str]) -> _Layout | None:
    tables = {delimiter: [_cells(line, delimiter) for _, line in sample] for delimiter in DELIMITERS + " "}
    wanted = [[column] for column in columns] or _HEADINGS
    for delimiter, rows in tables.items():
        for at, row in enumerate(rows[:LINES_ABOVE_HEADER]):
            headings = [cell.lower() for cell in row]
            found = [next((headings.index(word) for word in words if word in headings), -1) for words in wanted]
            if -1 not in found and not any(map(_NUMBER.fullmatch, row)) and any(map(_is_data, rows[at + 1 : at + 3])):
                return _Layout(delimiter, at + 1, *found)
    for delimiter, rows in tables.items():
        first = next((at for at, row in enumerate(rows[:LINES_ABOVE_HEADER]) if _is_data(row)), len(rows))
        data = list(filter(_is_data, rows[first:]))
        may_be_prose = first >= _FEW_ROWS or (delimiter in ", " and any(row[2:] for row in data) and not columns)
        if len(data) > (len(rows) - first) / 2 and (len(data) >= _FEW_ROWS or not may_be_prose):
            return _Layout(delimiter, first, *_columns(data, columns, Position(name, sample[first][0])))
    if columns:
        raise TwolevelError(f"found no table with the columns {' and '.join(columns)}", Position(name))
    return None


def _columns(rows: list[list[str]], named: list[str], position: Position) -> tuple[int, int]:
    """Where a table with no known headings has its forms and its counts. A column of ranks is neither."""
    width = max(map(len, rows))
    if named:
        if not all(column in map(str, range(1, width + 1)) for column in named):
            raise TwolevelError(f"found no columns {' and '.join(named)}; the table has {width}", position)
        return int(named[0]) - 1, int(named[1]) - 1
    forms, figures, ranks = [], [], []
    for at in range(width):
        cells = [row[at] for row in rows if row[at:] and row[at]]
        if len(cells) > len(rows) / 2:
            if sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells) / 2:
                figures.append(at)
            else:
                forms.append(at)
            if all(map(str.isdecimal, cells)) and len({float(cell) - row for row, cell in enumerate(cells)}) == 1:
                ranks.append(at)
    if len(figures) > 1:
        figures = [at for at in figures if at not in ranks[:1]]
    if len(forms) != 1 or len(figures) != 1:
        raise TwolevelError(
            f"cannot tell which of {', '.join(map(repr, rows[0]))} are the form and its count; name their columns, "
            "as in --columns 1,3, or give --text for running text",
            position,
        )
    return forms[0], figures[0]


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter != " ":
        return split_line(line, delimiter)
    cells = line.split(maxsplit=_MOST_SPACED_CELLS)
    return cells if len(cells) <= _MOST_SPACED_CELLS else [line]


def _is_data(cells: list[str]) -> bool:
    words = [cell for cell in cells if len(cell.split()) == 1 and not _NUMBER.fullmatch(cell)]
    return bool(words) and any(map(_NUMBER.fullmatch, cells))


def _number(text: str, points: bool) -> float:
    if _GROUPED.fullmatch(text) and not (points and _NUMBER.fullmatch("0" + text) and "." in text):
        return float(re.sub(r"\D", "", text))
    return float(text.replace(",", "."))
