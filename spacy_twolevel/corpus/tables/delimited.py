"""CSV and TSV. A row is written back as it was typed, with its quotation marks and spaces."""

import codecs
import csv
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import IO, Any

from spacy_twolevel import limits
from spacy_twolevel.corpus.read.inputs import Opened
from spacy_twolevel.corpus.read.paragraphs import UNREADABLE
from spacy_twolevel.corpus.tables.table import CorpusRow, CorpusTable, Lemmatized, NoColumnError, cell_text, find_column
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_lines
from spacy_twolevel.text.tables import DELIMITERS, LINES_ABOVE_HEADER, split_line

USUAL_DELIMITERS = {"csv": ",", "tsv": "\t"}

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class DelimitedTable(CorpusTable):
    def __init__(self, opened: Opened, format: str, text_field: str) -> None:
        head = opened.stream.peek(1)
        self._line_end = "\r\n" if b"\r\n" in head.partition(b"\n")[0] + b"\n" else "\n"
        # Excel takes a file with no mark for one in a code page, as this one may have been.
        self._marked = head.startswith(codecs.BOM_UTF8) or "\ufffd" in head.decode(errors="replace")[:-1]
        self._faults: deque[TwolevelError] = deque()
        self._lines = read_lines(opened.stream, opened.name, self._note)
        self._ahead = deque(islice(self._lines, LINES_ABOVE_HEADER))
        usual, headings = USUAL_DELIMITERS[format], list[str]()
        self._top: list[str] = []
        while self._ahead and self._ahead[0] != UNREADABLE:
            self._top.append(line := self._ahead.popleft())
            for self._delimiter in sorted(dict.fromkeys(usual + DELIMITERS + "|"), key=line.count, reverse=True):
                cells = split_line(line, self._delimiter)
                if (column := find_column(cells, text_field)) is not None:
                    super().__init__(opened.name, cells, column)
                    return
                headings = max(headings, cells, key=len) if len(headings) < 2 else headings
        raise self._faults[0] if self._ahead else NoColumnError(text_field, headings, opened.name)

    def _note(self, fault: TwolevelError) -> str:
        self._faults.append(fault)
        return UNREADABLE

    def rows(self) -> Iterator[CorpusRow]:
        number, width = len(self._top) + 1, len(self.headings)
        while (line := self._next_line()) is not None:
            lines, cells = self._quoted(line) if '"' in line else ([line], line.split(self._delimiter))
            source, fault = "\n".join(lines), None
            if width == 1 and len(cells) > 1:  # A list of texts, which nobody has quoted.
                cells, source = [source], _quote(source)
            if line == UNREADABLE:
                fault = self._faults.popleft()
            elif any(map(str.strip, cells[width:])):
                cause = f"the row has {len(cells)} cells, and the header {width}; put quotation marks round its text"
                fault = TwolevelError(cause, Position(self.name, number))
            padding = width - len(cells)
            if source:  # The new cell must stand under its heading.
                source = source.rsplit(self._delimiter, max(-padding, 0))[0] + self._delimiter * padding
            yield CorpusRow(number, cells[:width] + [""] * padding, source, fault)
            number += len(lines)

    def _next_line(self) -> str | None:
        return self._ahead.popleft() if self._ahead else next(self._lines, None)

    def _quoted(self, first: str) -> tuple[list[str], list[str]]:
        """A row's lines and cells. Quotation marks that don't enclose whole cells are text, as in most TSV files."""
        lines = [first]

        def read_on() -> Iterator[str]:
            yield first + "\n"
            while (line := self._next_line()) is not None:
                lines.append(line)
                if line == UNREADABLE:
                    return
                yield line + "\n"

        former = csv.field_size_limit(limits.RECORD_LENGTH.value)
        try:
            spaced = self._delimiter != "\t" and f'{self._delimiter} "' in first
            cells = next(csv.reader(read_on(), delimiter=self._delimiter, strict=True, skipinitialspace=spaced))
        except csv.Error:
            cells = []
        finally:
            csv.field_size_limit(former)
        tabs = len(self.headings) - 1 if self._delimiter == "\t" else 0
        if cells and not (tabs and len(lines) > 1 and all(line.count("\t") == tabs for line in lines)):
            return lines, cells
        self._ahead.extendleft(reversed(lines[1:]))
        return [first], first.split(self._delimiter)

    def write_back(self, output: IO[bytes], heading: str, rows: Lemmatized) -> None:
        def extended(source: str, cell: str) -> str:
            return f"{source}{self._delimiter}{_written(cell, self._delimiter)}" if source else ""

        body = (extended(row.source, lemmas) for row, lemmas in rows)
        output.write(codecs.BOM_UTF8 * self._marked)
        for line in chain(self._top[:-1], [extended(self._top[-1], heading)], body):
            output.write((line + self._line_end).encode())


def write_delimited(output: IO[bytes], delimiter: str, rows: Iterable[Sequence[Any]]) -> None:
    for cells in rows:
        output.write((delimiter.join([_written(cell, delimiter) for cell in cells]) + "\n").encode())


def _written(cell: Any, delimiter: str) -> str:
    text = cell_text(cell)
    if isinstance(cell, str | bytes) and text.startswith(_FORMULA_STARTS):
        text = "'" + text  # Or a spreadsheet would run it as a formula.
    return _quote(text) if any(mark in text for mark in (delimiter, '"', "\n", "\r")) else text


def _quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
