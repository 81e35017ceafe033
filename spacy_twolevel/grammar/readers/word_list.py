"""Word lists: our own table of lemmas and classes, and the Kotus list as it is published."""

from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers import kotus
from spacy_twolevel.grammar.words import Fault, Word, report_unused
from spacy_twolevel.limits import WORD_LENGTH
from spacy_twolevel.text.characters import plain_entry
from spacy_twolevel.text.tables import TableRow, read_number, read_table

HEAVIEST = 1000


def read_words(path: str | Path) -> list[Word]:
    """The usable rows of a word list. The others are reported in warnings, each with its line and cause."""
    advice = "a word list has the columns lemma, pos and class or like; `twolevel induce` makes one from bare words"
    table = read_table(path, lambda cells: "lemma" in cells or kotus.LEMMA in cells, "# ", advice)
    words: list[Word] = []
    faults: list[Fault] = []
    for row in table.rows:
        try:
            words += row_words(row)
        except TwolevelError as error:
            faults.append((error.cause, row.position))
    report_unused(faults)
    return words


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
    )
    return [
        word._replace(inflection=inflection, rare=rare)
        for inflection, rare in kotus.inflection_classes(cells.get("class", ""))
    ]


def _weight(text: str, position: Position) -> float:
    weight = read_number(text)
    if not 0 <= weight <= HEAVIEST:
        raise TwolevelError(f"the weight must be a number from 0 to {HEAVIEST}, not {text!r}", position)
    return weight
