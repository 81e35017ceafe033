"""Excel's XLSX. The new column is put into the sheet's own XML: saved by openpyxl, a workbook would lose its charts
and the values of its formulas."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any
from xml.sax.saxutils import escape

from spacy_twolevel.corpus.extras import import_extra
from spacy_twolevel.corpus.tables.table import CorpusRow, CorpusTable, Lemmatized, NoColumnError, cell_text, find_column
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.text.tables import LINES_ABOVE_HEADER

_LONGEST_CELL, _MOST_ROWS, _LARGEST_EXACT = 32_767, 1_048_576, 10**15
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_ROW = re.compile(r"<(\w+:|)row\b([^>]*?)(?:/>|>(.*?)</\1row>)", re.DOTALL)
_ROW_NUMBER = re.compile(r"""\sr=["'](\d+)""")
_CELL_COLUMN = re.compile(r"""<(?:\w+:)?c\s(?:[^>]*?\s)?r=["']([A-Z]+)[^>]*?(/?)>""")
_SPANS = re.compile(r"""\sspans=["'][^"']*["']""")
_DIMENSION = re.compile(r"""(<(?:\w+:)?dimension ref=["'])[^"']*""")


def _openpyxl(name: str) -> Any:
    return import_extra("openpyxl", "excel", "XLSX", Position(name))


class WorkbookTable(CorpusTable):
    """The first sheet that has the column."""

    def __init__(self, stream: IO[bytes], name: str, text_field: str) -> None:
        self._stream, openpyxl = stream, _openpyxl(name)
        found, first_headings = [], list[Any]()
        with _reading(name):
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # Some programs state them wrongly.
                for number, cells in enumerate(islice(sheet.values, LINES_ABOVE_HEADER), 1):
                    first_headings = list(filter(None, cells)) if len(first_headings) < 2 else first_headings
                    if (column := find_column(cells, text_field)) is not None:
                        found.append((sheet, number, list(cells), column))
                        break
            if not found:
                raise NoColumnError(text_field, first_headings, name)
            self._sheet, self._header_row, headings, column = found[0]
            self._values = [
                list(map(_unescaped, cells)) for cells in islice(self._sheet.values, self._header_row, None)
            ]
        if len(found) > 1:
            warn(f"{len(found)} sheets have the column; only {self._sheet.title!r} is read", Position(name))
        width = max(map(_filled_width, [headings, *self._values]))
        super().__init__(name, (headings + [None] * width)[:width], column)

    def rows(self) -> Iterator[CorpusRow]:
        width = len(self.headings)
        for number, cells in enumerate(self._values, self._header_row + 1):
            yield CorpusRow(number, (cells + [None] * width)[:width])

    def write_back(self, output: IO[bytes], heading: str, rows: Lemmatized) -> None:
        cells = {row.line: _escaped(lemmas, Position(self.name, row.line)) for row, lemmas in rows if lemmas}
        cells[self._header_row] = _escaped(heading, Position(self.name))
        with zipfile.ZipFile(self._stream) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
            for part in source.infolist():
                with _reading(self.name):
                    content = source.read(part)
                    if part.filename == self._sheet._worksheet_path:
                        content = self._with_column(content.decode(), cells).encode()
                target.writestr(part, content)

    def _with_column(self, sheet: str, cells: dict[int, str]) -> str:
        utils = _openpyxl(self.name).utils
        # A cell that has only a style does not take up its column.
        taken = {letters for letters, is_empty in _CELL_COLUMN.findall(sheet) if not is_empty}
        index = 1 + max([len(self.headings), *map(utils.column_index_from_string, taken)])
        column, number = utils.get_column_letter(index), 0

        def extended(row: re.Match[str]) -> str:
            nonlocal number
            prefix, attributes, content = row[1], _SPANS.sub("", row[2]), row[3] or ""
            number = int(stated[1]) if (stated := _ROW_NUMBER.search(attributes)) else number + 1
            if number not in cells:
                return row[0]
            beyond = [
                cell for cell in _CELL_COLUMN.finditer(content) if utils.column_index_from_string(cell[1]) >= index
            ]
            start = beyond[0].start() if beyond else len(content)
            end = beyond[0].end() if beyond and beyond[0][1] == column else start
            text = f'<{prefix}is><{prefix}t xml:space="preserve">{escape(cells[number])}</{prefix}t></{prefix}is>'
            cell = f'<{prefix}c r="{column}{number}" t="inlineStr">{text}</{prefix}c>'
            return f"<{prefix}row{attributes}>{content[:start]}{cell}{content[end:]}</{prefix}row>"

        sheet = _ROW.sub(extended, sheet)
        return _DIMENSION.sub(rf"\g<1>A1:{column}{number}", sheet, 1)


def write_workbook(output: IO[bytes], name: str, rows: Iterable[Sequence[Any]]) -> None:
    openpyxl = _openpyxl(name)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()

    def cell_of(value: Any, position: Position) -> Any:
        if value is None or value == "" or _is_native(value):
            return None if value == "" else value
        cell = openpyxl.cell.WriteOnlyCell(sheet, _escaped(cell_text(value), position))
        cell.data_type = "s"  # Or =1+1 would be a formula.
        return cell

    try:
        for number, cells in enumerate(rows, 1):
            if number > _MOST_ROWS:
                raise TwolevelError(f"a sheet holds only {_MOST_ROWS:,} rows; write CSV or Parquet", Position(name))
            sheet.append([cell_of(value, Position(name, number)) for value in cells])
    finally:
        sheet.close()
    book.save(output)


def _is_native(value: Any) -> bool:
    """Whether Excel has a type that holds it whole."""
    if isinstance(value, datetime.date | datetime.time):
        return not getattr(value, "tzinfo", None)
    return isinstance(value, int | float) and abs(value) < _LARGEST_EXACT


def _filled_width(cells: list[Any]) -> int:
    return max([number for number, cell in enumerate(cells, 1) if cell is not None], default=0)


def _escaped(text: str, position: Position) -> str:
    text = _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(text) > _LONGEST_CELL:
        raise TwolevelError(f"a cell of XLSX holds only {_LONGEST_CELL:,} characters; write CSV or Parquet", position)
    return text


def _unescaped(cell: Any) -> Any:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), cell) if isinstance(cell, str) else cell


@contextmanager
def _reading(name: str) -> Iterator[None]:
    """The failures of openpyxl share no class, and its warnings are of what it would not save."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (TwolevelError, MemoryError):
        raise
    except Exception as error:
        cause = f"not an XLSX workbook, or one that is damaged or locked with a password: {error}"
        raise TwolevelError(cause, Position(name)) from None
