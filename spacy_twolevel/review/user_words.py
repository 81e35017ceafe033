"""Adds a word to the reviewer's word list, once the grammar has shown that it can use it."""

import csv
import io
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_twolevel.atomic import write_text
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.errors import Position, TwolevelError, TwolevelWarning
from spacy_twolevel.review.choices import typed_text
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import read_table

_HEADER = "lemma\tpos\tclass\tlike\n"


def save_word(path: Path, word: dict[str, str], load: Callable[[Path], Pipeline]) -> Pipeline:
    """`word` has a text for each column. Gives the pipeline that `load` makes with the longer list."""
    cells = {name: typed_text(text, f"the {name}") for name, text in word.items() if name == "lemma" or text.strip()}
    for text in cells.values():
        if not text[0].isalnum():  # It would be a comment to us, or a formula to a spreadsheet.
            raise TwolevelError(f"{text!r} must start with a letter or a digit")
    longer = _with_row(path, cells)
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always", TwolevelWarning)
        trial = Path(folder, path.name)
        write_text(trial, longer)
        pipeline = load(trial)
    new_row = Position(path.name, longer.count("\n"))
    for complaint in complaints:
        place, _, cause = str(complaint.message).partition(": ")
        if Path(place).name == str(new_row):  # A cached grammar repeats its warnings with the folder of that time.
            raise TwolevelError(cause.removesuffix("; the row is left out"))
    write_text(path, longer)
    return pipeline


def _with_row(path: Path, cells: dict[str, str]) -> str:
    """The list's text with one more row, in the list's own layout: it may be one that the user made."""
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
    return text + row.getvalue()
