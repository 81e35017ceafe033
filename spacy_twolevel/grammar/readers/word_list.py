"""Word lists: a word a line, our own table of lemmas and classes, or the Kotus list as it is published."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers import kotus
from spacy_twolevel.grammar.words import Fault, Word, report_unused
from spacy_twolevel.limits import WORD_LENGTH
from spacy_twolevel.text.characters import composed, plain_entry
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import DELIMITERS, LINES_ABOVE_HEADER, TableRow, read_number, read_table, split_line

HEAVIEST = 1000

_COLUMNS = ("lemma", "pos", "class", "like", "forms", "weight", "tags", "head", "first")
_PARTS_OF_SPEECH = {"NOUN", "PROPN", "ADJ", "VERB", "ADV", "ADP", "INTJ", "NUM", "PRON", "SCONJ", "CCONJ", "SYM", "X"}


def read_words(path: str | Path) -> list[Word]:
    """The usable rows of a word list. The others are reported in warnings, each with its line and cause."""
    lines = read_text(path).split("\n")
    if any(map(_is_header, lines[:LINES_ABOVE_HEADER])):
        return _usable(read_table(path, _names_lemma, "# ", "a word list has the column lemma").rows)
    filled = [(line, Position(str(path), number)) for number, line in enumerate(lines, 1) if line.strip(" \t,;")]
    if filled and len(cells := set(_cells(filled[0][0].lower()))) > 1 and cells & {*_COLUMNS[1:], "word", "sana"}:
        raise TwolevelError("found no header row with the column lemma", filled[0][1])
    return _usable(_plain_row(line, position) for line, position in filled if not line.startswith("# "))


def words_given(words: Iterable[str | Mapping[str, Any]]) -> list[Word]:
    """The same for the lines of a plain list, and rows by their columns, that come from a program."""
    if isinstance(words, (str, bytes, Mapping)) or not isinstance(words, Iterable):
        raise TwolevelError(f"expected a list of words, or a file as a pathlib.Path, not {words!r}")
    return _usable([_given_row(word, Position("<words>", number)) for number, word in enumerate(words, 1)])


def _given_row(word: object, position: Position) -> TableRow:
    if isinstance(word, str):
        return _plain_row(word, position)
    if not isinstance(word, Mapping) or not set(word) <= set(_COLUMNS):
        raise TwolevelError(f"a word is a string or a dict with keys out of {', '.join(_COLUMNS)}: {word!r}", position)
    cells = {key: ",".join(map(str, cell)) if isinstance(cell, (list, tuple)) else cell for key, cell in word.items()}
    return TableRow({"lemma": ""} | {key: composed(str(cell or "")).strip() for key, cell in cells.items()}, position)


def _usable(rows: Iterable[TableRow]) -> list[Word]:
    words: list[Word] = []
    faults: list[Fault] = []
    for row in rows:
        try:
            words += row_words(row)
        except TwolevelError as error:
            faults.append((error.cause, row.position))
    report_unused(faults)
    return words


def _names_lemma(cells: list[str]) -> bool:
    return "lemma" in cells or kotus.LEMMA in cells


def _is_header(line: str) -> bool:
    return not line.startswith("# ") and _names_lemma(_cells(line.lower()))


def _cells(line: str) -> list[str]:
    return list(filter(None, split_line(line, max(DELIMITERS, key=line.count))))


def _plain_row(line: str, position: Position) -> TableRow:
    """A lemma, and then in any order its part of speech, a class and inflected forms."""
    lemma, *others = _cells(composed(line)) or [""]
    cells = {"lemma": lemma, "forms": ""}
    for cell in others:
        if cell.upper() in _PARTS_OF_SPEECH or cell.lower() in kotus.WORD_CLASSES:
            cells["pos"] = cell
        elif cell[0].isdigit() and not lemma[0].isdigit():
            cells["class"] = cell
        else:
            cells["forms"] += cell + ","
    return TableRow(cells, position)


def row_words(row: TableRow) -> list[Word]:
    """One word for each class and part of speech that a row gives."""
    cells, position = row.cells, row.position
    if row.surplus:
        raise TwolevelError(f"{row.surplus[0]!r} stands to the right of the last column", position)
    lemma = plain_entry(cells.get("lemma") or cells.get(kotus.LEMMA, ""))
    if not lemma.strip("-"):
        raise TwolevelError("the lemma is missing", position)
    WORD_LENGTH.check(len(lemma), "the lemma", position)
    if "lemma" not in cells:
        return kotus.kotus_words(lemma, cells.get(kotus.POS, ""), cells.get(kotus.CLASS, ""), position)
    pos = cells.get("pos", "")
    word = Word(
        lemma,
        kotus.WORD_CLASSES.get(pos.lower(), (pos.upper(),))[0],
        "",
        _weight(cells.get("weight", ""), position),
        cells.get("tags", ""),
        plain_entry(cells.get("head", "")),
        position,
        plain_entry(cells.get("like", "")),
        cells.get("first", ""),
        is_bare=not any(map(cells.get, ("class", "like", "head", "first"))),
        examples=_examples(cells.get("forms", ""), lemma),
    )
    return [
        word._replace(inflection=inflection, rare=rare)
        for inflection, rare in kotus.inflection_classes(cells.get("class", ""))
    ]


def _examples(cell: str, lemma: str) -> tuple[str, ...]:
    forms = re.split("[,;]" if " " in lemma else "[,; ]", cell) if cell else []
    return tuple(filter(None, (plain_entry(form.strip()) for form in forms)))


def _weight(text: str, position: Position) -> float:
    weight = read_number(text)
    if not 0 <= weight <= HEAVIEST:
        raise TwolevelError(f"the weight must be a number from 0 to {HEAVIEST}, not {text!r}", position)
    return weight
