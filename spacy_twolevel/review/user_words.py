"""The reviewer's word list, which is changed only once the grammar has shown that it can use the change."""

import csv
import io
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_twolevel.atomic import write_text, writing
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.errors import Position, TwolevelError, TwolevelWarning
from spacy_twolevel.review.choices import typed_text
from spacy_twolevel.review.history import Splice
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import TableRow, read_table

Loader = Callable[[Path | None], Pipeline]
"""Makes the pipeline, with one more word list if it is given one."""

_HEADER = "lemma\tpos\tclass\tlike"


class UserWords:
    """It may be a list that the user made, so rows are written in its own layout. A change is a splice of its lines."""

    def __init__(self, path: Path, load: Loader) -> None:
        self.path, self._load = path, load
        self._base: Pipeline | None = None

    def prepare(self) -> Pipeline:
        """The grammar without this list, with its vocabulary unpacked, which is most of what adding a word costs."""
        if not self._base:
            loaded = self._load(None)
            self._base = Pipeline(loaded.morphology.with_words([]), loaded.options)
        return self._base

    def rows(self) -> list[TableRow]:
        return read_table(self.path, ["lemma"], comment="# ").rows if self.path.exists() else []

    def saving(self, word: dict[str, str], replaces: int) -> Splice:
        """`word` has a text for each column. It takes the place of the line `replaces`, unless that is 0."""
        cells = {
            name: typed_text(text, f"the {name}") for name, text in word.items() if name == "lemma" or text.strip()
        }
        for text in cells.values():
            if not text[0].isalnum():  # It would be a comment to us, or a formula to a spreadsheet.
                raise TwolevelError(f"{text!r} must start with a letter or a digit")
        if not self.path.exists():
            return Splice(0, [], [_HEADER, self._row(cells)])
        if not replaces:
            return Splice(len(self._lines()), [], [self._row(cells)])
        others = {name: text for name, text in self.row_at(replaces).cells.items() if name not in word}
        return self.removing(replaces)._replace(after=[self._row(others | cells)])

    def removing(self, line: int) -> Splice:
        self.row_at(line)
        return Splice(line - 1, [self._lines()[line - 1]], [])

    def row_at(self, line: int) -> TableRow:
        for row in self.rows():
            if row.position.line == line:
                return row
        raise TwolevelError("has no word here", Position(str(self.path), line))

    def tried(self, splice: Splice) -> Pipeline:
        """The pipeline that the changed list would give."""
        lines, splice = self._changed(splice)
        base = self.prepare()
        if not lines:
            return base
        with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always", TwolevelWarning)
            trial = Path(folder, self.path.name)
            write_text(trial, "\n".join([*lines, ""]))
            pipeline = Pipeline(base.morphology.with_words(trial), base.options)
        new_row = Position(self.path.name, splice.at + len(splice.after))
        for complaint in complaints if splice.after else ():
            place, _, cause = str(complaint.message).partition(": ")
            if Path(place).name == str(new_row):  # A cached grammar repeats its warnings with the folder of that time.
                raise TwolevelError(cause.removesuffix("; the row is left out"))
        return pipeline

    def change(self, splice: Splice) -> None:
        if lines := self._changed(splice)[0]:
            write_text(self.path, "\n".join([*lines, ""]))
        else:
            with writing(self.path):
                self.path.unlink(missing_ok=True)

    def _lines(self) -> list[str]:
        return read_text(self.path).split("\n")[:-1] if self.path.exists() else []

    def _changed(self, splice: Splice) -> tuple[list[str], Splice]:
        """The user may have edited the list since the splice was made. Rows that they have taken out stay out."""
        lines = self._lines()
        if splice.before[:1] == [_HEADER] and lines != splice.before:
            splice = Splice(1, splice.before[1:], [])
        elif splice.after[:1] == [_HEADER] and lines:
            splice = Splice(len(lines), [], splice.after[1:])
        elif splice.after and splice.after[0] != _HEADER and not lines:
            splice = Splice(0, [], [])
        splice = splice.found_in(lines) or Splice(0, [], [])
        splice.apply(lines)
        return lines, splice

    def _row(self, cells: dict[str, str]) -> str:
        lines, columns = self._lines() or [_HEADER], _HEADER.split()
        if self.path.exists():
            columns = [heading.lower() for heading in read_table(self.path, ["lemma"], comment="# ").headings]
        if missing := [name for name in cells if name not in columns]:
            cause = f"has no column {missing[0]}; add it, or name another list with --words"
            raise TwolevelError(cause, Position(str(self.path)))
        header = next(line for line in map(str.lower, lines) if all(column in line for column in columns))
        row = io.StringIO()
        writer = csv.writer(row, delimiter=max("\t;,", key=header.count), lineterminator="")
        writer.writerow(cells.get(column, "") for column in columns)
        return row.getvalue()
