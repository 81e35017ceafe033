"""Adds a word to the reviewer's word list, once the grammar has shown that it can use it."""

import csv
import io
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_twolevel.atomic import write_text
from spacy_twolevel.errors import Position, TwolevelError, TwolevelWarning
from spacy_twolevel.formats.tables import read_table
from spacy_twolevel.formats.text import read_text
from spacy_twolevel.review.choices import typed_text

_HEADER = "lemma\tpos\tclass\tlike\n"


def save_word(path: Path, word: dict[str, str], load: Callable[[Path], object]) -> None:
    """`word` has a text for each column. `load` loads the grammar with a word list."""
    cells = {name: typed_text(text, f"the {name}") for name, text in word.items() if name == "lemma" or text.strip()}
    for text in cells.values():
        if not text[0].isalnum():  # It would be a comment to us, or a formula to a spreadsheet.
            raise TwolevelError(f"{text!r} must start with a letter or a digit")
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always", TwolevelWarning)
        trial = Path(folder, path.name)
        _append(trial, cells)
        load(trial)
    for complaint in complaints:
        if str(complaint.message).startswith(str(trial)):
            raise TwolevelError(str(complaint.message).partition(": ")[2].removesuffix("; the row is left out"))
    _append(path, cells)


def _append(path: Path, cells: dict[str, str]) -> None:
    """Add a row in the list's own layout: it may be one that the user made."""
    text, columns = _HEADER, _HEADER.split()
    if path.exists():
        text = read_text(path)
        columns = [heading.lower() for heading in read_table(path, ["lemma"], comment="# ").headings]
    if missing := [name for name in cells if name not in columns]:
        raise TwolevelError(
            f"has no column {missing[0]}; add it, or name another list with --words", Position(str(path))
        )
    header = next(line for line in text.lower().split("\n") if all(column in line for column in columns))
    row = io.StringIO()
    writer = csv.writer(row, delimiter=max("\t;,", key=header.count), lineterminator="\n")
    writer.writerow(cells.get(column, "") for column in columns)
    write_text(path, text + row.getvalue())
