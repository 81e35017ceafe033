"""Reads paradigms whose forms are not cut into morphs: UniMorph's three columns, or a table with a column a form."""

import re
from pathlib import Path

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.paradigms import STEM, TableForm, bundle, read_cell
from spacy_twolevel.text.characters import plain_entry
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import read_table, split_line

_FEATURES = re.compile(r"[A-Z0-9][\w.+/(){},-]*(?:;\s*[\w.+/(){},-]*)+")
_ONE_WORD = re.compile(r"[^\s,;/*()\[\].+Ø]*\w[^\s,;/*()\[\].+Ø]*")
_LEMMA_HEADINGS = ("id", "lemma")
_STEM_LABEL = re.compile(r"(?i)\b(stm|stem)\b")


def read_whole_forms(path: Path) -> list[TableForm]:
    """Each form as one morph, with its labels as one bundle. Gives none if the file is a table with cuts."""
    lines = read_text(path).split("\n")
    for delimiter in "\t,;":
        sample = [split_line(line, delimiter) for line in lines[:200] if line.strip()]
        triples = [row for row in sample if len(row) > 2 and _FEATURES.fullmatch(row[2]) and ";" not in row[1]]
        if triples and 2 * len(triples) >= len(sample):
            return _unimorph(lines, delimiter, str(path))
    return _table(path)


def _unimorph(lines: list[str], delimiter: str, file: str) -> list[TableForm]:
    forms: dict[object, TableForm] = {}
    skipped: list[Position] = []
    for number, line in enumerate(lines, 1):
        cells, position = list(map(plain_entry, split_line(line, delimiter))), Position(file, number)
        is_title = not forms and not skipped and ";" not in "".join(cells[2:3])
        if not any(cells) or line.startswith("#") or is_title:
            continue
        if len(cells) < 3 or not cells[0] or not cells[2].strip("; "):
            raise TwolevelError("expected a lemma, a form and its features, such as N;PL", position)
        lemma, word, features = cells[:3]
        limits.WORD_LENGTH.check(len(word), "the form", position)
        if _ONE_WORD.fullmatch(word):
            column = (STEM, bundle(features.split(";")))
            forms[lemma, word, column] = TableForm(" ".join(lemma.split()), column, (word,), False, position)
        elif word.strip("-"):
            skipped.append(position)
    if skipped:
        warn(f"{len(skipped)} forms are left out, as they have several words or punctuation", skipped[0])
    if not forms:
        raise TwolevelError("the table has no forms", Position(file))
    return list(forms.values())


def _table(path: Path) -> list[TableForm]:
    try:
        table = read_table(path, lambda cells: len(cells) > 1 and not set(cells).isdisjoint(_LEMMA_HEADINGS))
    except TwolevelError:
        return []  # The reader of cut tables says what a table needs.
    key = next(name for name in _LEMMA_HEADINGS if name in map(str.lower, table.headings))
    headings = [heading for heading in table.headings if heading and heading.lower() != key]
    marked = list(filter(_STEM_LABEL.search, headings))
    cells = [
        (row, heading, plain_entry(row.cells[heading.lower()])) for row in table.rows for heading in marked or headings
    ]
    if any(re.search("[.+]", cell) for _, _, cell in cells):
        return []
    forms = []
    for row, heading, cell in cells:
        heading = heading.upper() if marked and not re.search("STM|STEM", heading) else heading
        labels = re.findall(r"[^\s.+;]+", _STEM_LABEL.sub("", heading))
        column = (STEM, bundle(labels)) if labels else (STEM,)
        forms += [
            form._replace(column=column) for form in read_cell(plain_entry(row.cells[key]), STEM, cell, row.position)
        ]
    return forms
