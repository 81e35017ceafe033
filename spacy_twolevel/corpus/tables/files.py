"""Opens a table of any format, and writes it out with a column of lemmas."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, tee
from tempfile import TemporaryFile
from typing import IO

from spacy_twolevel.atomic import atomic_writer, writing
from spacy_twolevel.corpus.compression import compressing, output_compression
from spacy_twolevel.corpus.read.inputs import Opened
from spacy_twolevel.corpus.tables.delimited import USUAL_DELIMITERS, DelimitedTable, write_delimited
from spacy_twolevel.corpus.tables.parquet import ParquetTable, write_parquet
from spacy_twolevel.corpus.tables.table import CorpusRow, CorpusTable, find_column
from spacy_twolevel.corpus.tables.workbook import WorkbookTable, write_workbook
from spacy_twolevel.errors import Position, TwolevelError

LemmasOf = Callable[[Iterable[tuple[str, Position]]], Iterable[str]]
"""Gives a cell of lemmas for each text, and may read ahead."""


@contextmanager
def open_table(opened: Opened, format: str, text_field: str) -> Iterator[CorpusTable]:
    if format in USUAL_DELIMITERS:
        yield DelimitedTable(opened, format, text_field)
        return
    with ExitStack() as stack:
        stream: IO[bytes] = opened.stream
        if not stream.seekable():  # Both formats are read from the end.
            stream = stack.enter_context(TemporaryFile())
            shutil.copyfileobj(opened.stream, stream)
        yield (WorkbookTable if format == "xlsx" else ParquetTable)(stream, opened.name, text_field)


def write_with_lemmas(table: CorpusTable, output: str, format: str | None, heading: str, lemmas_of: LemmasOf) -> None:
    """`format` is None for the table's own."""
    if find_column(table.names, heading) is not None:
        raise TwolevelError(f"has a column {heading!r} already; name another with --lemma-field", Position(table.name))
    ahead, behind = tee(map(_sound, table.rows()))
    rows = zip(behind, lemmas_of((table.text(row), Position(table.name, row.line)) for row in ahead), strict=True)
    cells = chain([[*table.names, heading]], ([*row.cells, lemmas] for row, lemmas in rows))
    with writing(output), atomic_writer(output) as file, compressing(file, output_compression(output)) as stream:
        if format is None:
            table.write_back(stream, heading, rows)
        elif format in USUAL_DELIMITERS:
            write_delimited(stream, USUAL_DELIMITERS[format], cells)
        else:
            (write_workbook if format == "xlsx" else write_parquet)(stream, output, cells)


def _sound(row: CorpusRow) -> CorpusRow:
    if row.fault:
        raise row.fault
    return row
