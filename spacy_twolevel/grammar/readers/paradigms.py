"""Reads a paradigm table (a lexeme a row, a form a column, morphs cut by dots) and its table of affixes."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.pstr import ZEROS, read_symbol
from spacy_twolevel.text.characters import plain_entry
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import read_table, split_line

STEM = "STM"

_STEM_LABELS = ("stm", "stem")
_FORM = re.compile(r"([*(\[]*)([^\s,;/*()\[\]]+)")
_CUT = re.compile("[.+]")
_NO_FORM = re.compile("[-–—]+")
_AFFIX_ROW = re.compile(r"\s*(\"[^\"]*\"|[^,;\t]*?) *([,;\t])")


class TableForm(NamedTuple):
    lexeme: str
    column: tuple[str, ...]
    """The labels of its heading, with `STEM` among them."""
    morphs: tuple[str, ...]
    rare: bool
    position: Position

    @property
    def morphemes(self) -> tuple[str, ...]:
        """A stem is named by its ID, a suffix like `+PL` and a prefix like `NEG+`."""
        stem = self.column.index(STEM)
        return (*(f"{x}+" for x in self.column[:stem]), self.lexeme, *(f"+{x}" for x in self.column[stem + 1 :]))

    @property
    def labels(self) -> list[str]:
        """Those of its tag form. A bundle that labels both a prefix and a suffix counts once."""
        column = self.column[1:] if ";" in self.column[0] and self.column[0] == self.column[-1] else self.column
        return [label for written in column if written != STEM for label in _unbundled(written)]

    @property
    def tags(self) -> str:
        return "+".join([self.lexeme, *self.labels])

    def __str__(self) -> str:
        return f"{self.tags} {'.'.join(self.morphs)}"


def bundle(labels: list[str]) -> str:
    """One label for a morph that stands for several. It cannot hold the dots and pluses that cut a heading."""
    spelled = ["".join(label.split()).replace("+", "&").replace(".", ":") for label in labels if label.strip()]
    return ";".join(spelled) + ";" * (len(spelled) == 1)


def _unbundled(label: str) -> list[str]:
    return list(filter(None, label.replace("&", "+").replace(":", ".").split(";"))) if ";" in label else [label]


def read_paradigms(path: Path) -> list[TableForm]:
    advice = (
        f"it needs a column ID, and columns of forms headed like {STEM} or {STEM}.PL.INE; or UniMorph's three columns"
    )
    table = read_table(path, lambda cells: "id" in cells and any(map(_has_stem, cells)), advice=advice)
    forms = []
    for cells, position, _ in table.rows:
        for heading in filter(_has_stem, table.headings):
            forms += read_cell(plain_entry(cells["id"]), heading, plain_entry(cells[heading.lower()]), position)
    if not forms:
        raise TwolevelError("the table has no forms", Position(str(path)))
    return forms


def _has_stem(heading: str) -> bool:
    return any(label.lower() in _STEM_LABELS for label in _labels(heading))


def _labels(heading: str) -> list[str]:
    return [label.strip() for label in _CUT.split(heading)]


def read_cell(lexeme: str, heading: str, cell: str, position: Position) -> list[TableForm]:
    # Labels keep their case only beside a stem in capitals: `stm.gen` is `STM.GEN`, but `STM.GENien` stays.
    labels = _labels(heading if {STEM, "STEM"} & set(_labels(heading)) else heading.upper())
    column = tuple(STEM if label == "STEM" else label for label in labels)
    lexeme = " ".join(lexeme.split())
    if column.count(STEM) != 1 or not all(column):
        raise TwolevelError(f"the heading {heading!r} must have {STEM} once, and no empty label", position)
    forms, depth, read_to = [], 0, 0
    for match in _FORM.finditer(cell):
        # One pair of brackets may stand round several forms.
        between, read_to = cell[read_to : match.end(1)], match.end()
        depth = max(0, depth + sum(map(between.count, "([")) - sum(map(between.count, ")]")))
        marks, text = match.groups()
        if _NO_FORM.fullmatch(text):
            continue
        if not lexeme:
            raise TwolevelError(f"the row of {text!r} needs an ID", position)
        limits.WORD_LENGTH.check(len(text), "the form", position)
        if "*" in marks:
            warn(f"the starred form {text} is learned as a rare one; take it out if it is wrong", position)
        morphs = _morphs(re.sub(f"[{ZEROS}]", "", text), lexeme, len(column))
        if len(morphs) != len(column):
            raise TwolevelError(
                f"{text!r} of {lexeme} is cut into {len(morphs)} morphs, but its column {heading} has {len(column)} "
                "labels; cut it with dots, and keep the dot of an empty morph",
                position,
            )
        if not any(morphs):
            raise TwolevelError(f"{text!r} of {lexeme} has no letters", position)
        forms.append(TableForm(lexeme, column, morphs, bool(depth or marks), position))
    return forms


def _morphs(form: str, lexeme: str, wanted: int) -> tuple[str, ...]:
    """Where there are too many cuts, the dots and pluses that spell the ID are text, as in `C++.n`."""
    cuts = [cut.start() for cut in _CUT.finditer(form)]
    spelling = re.match(r".*[.+]", lexeme)
    if len(cuts) >= wanted and spelling and (found := re.search(re.escape(spelling[0]), form, re.IGNORECASE)):
        cuts = [cut for cut in cuts if not found.start() <= cut < found.end()]
    return tuple(form[start + 1 : end] for start, end in pairwise([-1, *cuts, len(form)]))


class TableAffix(NamedTuple):
    deep: tuple[str, ...]
    position: Position


def read_affixes(path: Path) -> dict[str, TableAffix]:
    """Rows like `INE,s s {aä}`. Those with `+` for a form name principal forms, which the method does not need."""
    affixes = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        position = Position(str(path), number)
        if not (match := _AFFIX_ROW.match(line)):
            if "{" in line:
                raise TwolevelError(f"expected a label, a comma and a deep form, but found {line!r}", position)
            continue
        label, deep = [*split_line(line, match[2]), ""][:2]
        if label and deep != "+":
            symbols = map(read_symbol, re.findall(r"\{[^\s{}]+\}|\S", deep))
            affixes[label] = TableAffix(tuple(filter(None, symbols)), position)
    return affixes
