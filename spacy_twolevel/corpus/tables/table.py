"""What tables of all formats have in common."""

import json
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, NamedTuple

from spacy_twolevel.errors import Position, TwolevelError


class CorpusRow(NamedTuple):
    line: int
    """Where it starts in a text file; elsewhere the number of the row."""
    cells: Sequence[Any]
    source: Any = None
    """What its own format needs to write it back unchanged."""
    fault: TwolevelError | None = None


Lemmatized = Iterable[tuple[CorpusRow, str]]


class NoColumnError(TwolevelError):
    def __init__(self, wanted: str, headings: Iterable[Any], name: str) -> None:
        found = ", ".join([repr(cell_text(heading)[:30]) for heading in headings if heading][:10]) or "none"
        super().__init__(f"no column {wanted!r} (found: {found}); name the text's with --text-field", Position(name))


class CorpusTable(ABC):
    """An open table. Its rows can be read once."""

    def __init__(self, name: str, headings: Iterable[Any], column: int) -> None:
        self.name, self.headings, self.column = name, list(map(cell_text, headings)), column

    @abstractmethod
    def rows(self) -> Iterator[CorpusRow]:
        """Those under the header, blank ones too, with a cell for each heading."""

    @abstractmethod
    def write_back(self, output: IO[bytes], heading: str, rows: Lemmatized) -> None:
        """Write the same table in the same format, with one more column."""

    @property
    def names(self) -> list[str]:
        """The headings, where each column must have one of its own."""
        names: dict[str, None] = {}
        for number, heading in enumerate(self.headings, 1):
            while not heading or heading in names:
                heading = f"{heading or 'column'}_{number}"
            names[heading] = None
        return list(names)

    def text(self, row: CorpusRow) -> str:
        return cell_text(row.cells[self.column])


def find_column(headings: Iterable[Any], wanted: str) -> int | None:
    """By its exact heading, or else in any case and with any spaces round it."""
    texts = list(map(cell_text, headings))
    if wanted in texts:
        return texts.index(wanted)
    keys = [unicodedata.normalize("NFC", text).strip().casefold() for text in [*texts, wanted]]
    return keys.index(keys[-1]) if keys[-1] in keys[:-1] else None


def cell_text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    if isinstance(cell, list | dict):
        return json.dumps(cell, ensure_ascii=False, default=cell_text)
    return "" if cell is None or cell != cell else str(cell)  # NaN is how pandas leaves a cell empty.
