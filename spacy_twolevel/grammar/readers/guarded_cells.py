"""A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`. An apostrophe before it keeps it text."""

import re
from collections.abc import Collection
from pathlib import Path

from spacy_twolevel.text.tables import TableRow, read_table

_FORMULA = re.compile(r"'*[=+\-@]")


def guarded(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def read_guarded(path: Path, required: Collection[str], comment: str = "") -> list[TableRow]:
    """A table's rows, whether their cells are guarded or not."""
    rows = read_table(path, required, comment).rows
    return [row._replace(cells={key: _unguarded(cell) for key, cell in row.cells.items()}) for row in rows]


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
