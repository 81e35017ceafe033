"""Step 1: the table's forms, one a row."""

from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.guarded_cells import read_guarded
from spacy_twolevel.grammar.readers.paradigms import TableForm, read_cell
from spacy_twolevel.learning.step_files import table_text

_HEADINGS = ["id", "column", "form"]


def words_text(forms: list[TableForm]) -> str:
    rows = (
        (form.lexeme, ".".join(form.column), ("({})" if form.rare else "{}").format(".".join(form.morphs)))
        for form in forms
    )
    return table_text("Step 1: the forms of the table. Rare ones are in brackets.", _HEADINGS, rows)


def read_words(path: Path) -> list[TableForm]:
    rows = read_guarded(path, _HEADINGS)
    forms = [
        form for cells, position, _ in rows for form in read_cell(cells["id"], cells["column"], cells["form"], position)
    ]
    if not forms:
        raise TwolevelError("the table has no forms", Position(str(path)))
    return forms
