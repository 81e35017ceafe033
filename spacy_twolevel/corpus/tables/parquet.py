"""Parquet, read and written a batch of rows at a time."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import IO, Any

from spacy_twolevel.corpus.extras import import_extra
from spacy_twolevel.corpus.tables.table import CorpusRow, CorpusTable, Lemmatized, NoColumnError, cell_text, find_column
from spacy_twolevel.errors import Position, TwolevelError

_BATCH_ROWS = 10_000
_DAMAGED = "not a Parquet file, or a damaged one"


def _pyarrow(name: str) -> Any:
    import_extra("pyarrow.parquet", "parquet", "Parquet", Position(name))
    return import_extra("pyarrow", "parquet", "Parquet", Position(name))


class ParquetTable(CorpusTable):
    def __init__(self, stream: IO[bytes], name: str, text_field: str) -> None:
        self._arrow = _pyarrow(name)
        try:
            self._file = self._arrow.parquet.ParquetFile(stream, pre_buffer=False)
            headings = self._file.schema_arrow.names
        except (self._arrow.ArrowException, OSError, ValueError) as error:
            raise TwolevelError(f"{_DAMAGED}: {error}", Position(name)) from None
        if (column := find_column(headings, text_field)) is None:
            raise NoColumnError(text_field, headings, name)
        super().__init__(name, headings, column)

    def rows(self) -> Iterator[CorpusRow]:
        number = 0
        try:
            for batch in self._file.iter_batches(_BATCH_ROWS, use_threads=False):
                for cells in zip(*map(self._values, batch.columns), strict=True):
                    number += 1
                    yield CorpusRow(number, cells, batch)
        except (self._arrow.ArrowException, OSError, ValueError) as error:
            raise TwolevelError(f"{_DAMAGED}: {error}", Position(self.name, number + 1)) from None

    def _values(self, column: Any) -> list[Any]:
        try:
            return column.to_pylist()
        except (ValueError, OverflowError):  # Python's times have no nanoseconds.
            return column.cast(self._arrow.string()).to_pylist()

    def write_back(self, output: IO[bytes], heading: str, rows: Lemmatized) -> None:
        arrow = self._arrow
        schema = self._file.schema_arrow.append(arrow.field(heading, arrow.string()))
        with arrow.parquet.ParquetWriter(output, schema) as writer:
            for _, group in groupby(rows, key=lambda pair: id(pair[0].source)):
                pairs = list(group)
                cells = [None if row.cells[self.column] is None else lemmas for row, lemmas in pairs]
                columns = [*pairs[0][0].source.columns, arrow.array(cells, arrow.string())]
                writer.write_batch(arrow.record_batch(columns, schema=schema))


def write_parquet(output: IO[bytes], name: str, rows: Iterable[Sequence[Any]]) -> None:
    """The first row has the headings. All columns are text, since those of other formats may mix types."""
    arrow, rows = _pyarrow(name), iter(rows)
    schema = arrow.schema([(heading, arrow.string()) for heading in next(rows)])
    with arrow.parquet.ParquetWriter(output, schema) as writer:
        while batch := list(islice(rows, _BATCH_ROWS)):
            columns = [
                [None if cell is None else cell_text(cell) for cell in cells] for cells in zip(*batch, strict=True)
            ]
            writer.write_batch(arrow.record_batch(columns, schema=schema))
