"""A table's rows as the records of an annotation run."""

import json
from collections.abc import Iterator

from spacy_twolevel.corpus.read.inputs import Opened
from spacy_twolevel.corpus.read.records import Record
from spacy_twolevel.corpus.tables.files import open_table
from spacy_twolevel.corpus.tables.table import cell_text
from spacy_twolevel.errors import Position


def table_records(opened: Opened, format: str, text_field: str) -> Iterator[Record]:
    """Each row that is not blank goes on as a line of JSON, with its other cells as fields."""
    with open_table(opened, format, text_field) as table:
        names = table.names
        for row in table.rows():
            if row.fault or any(cell_text(cell).strip() for cell in row.cells):
                fields = dict(zip(names, row.cells, strict=True))
                del fields[names[table.column]]
                content = json.dumps({**fields, text_field: table.text(row)}, ensure_ascii=False, default=cell_text)
                yield Record("jsonl", content, Position(table.name, row.line), ("# newdoc",), row.fault)
