"""Reads a table of corrections."""

import re
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.corrections import ACTIONS, FORCE, PREFER, Correction
from spacy_twolevel.grammar.words import Fault
from spacy_twolevel.limits import WORD_LENGTH
from spacy_twolevel.text.characters import plain_entry
from spacy_twolevel.text.tables import TableRow, read_table

_PARTS_OF_SPEECH = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"
_FEATURE = re.compile(r"[A-Z][\w\[\]]*=[\w,]+")


def read_corrections(path: str | Path, faults: list[Fault]) -> list[tuple[Correction, Position]]:
    """The rows that make sense. The others go to `faults`."""
    advice = "a table of corrections has the column lemma or form, and may have action, pos and feats"
    rows = []
    for row in read_table(path, lambda cells: "lemma" in cells or "form" in cells, "# ", advice).rows:
        try:
            rows.append((_correction(row), row.position))
        except TwolevelError as error:
            faults.append((error.cause, row.position))
    return rows


def _correction(row: TableRow) -> Correction:
    if row.surplus:
        raise TwolevelError(f"{row.surplus[0]!r} stands to the right of the last column")
    action, form, lemma, pos, feats = (plain_entry(row.cells.get(name, "")) for name in Correction._fields)
    action, pos = action.lower() or (FORCE if form else PREFER), (pos or row.cells.get("upos", "")).upper()
    features = sorted(filter(None, map(str.strip, feats.strip("_").split("|"))), key=str.lower)
    WORD_LENGTH.check(max(len(form), len(lemma)), "the word")
    if action not in ACTIONS:
        raise TwolevelError(f"the action must be one of {', '.join(ACTIONS)}, not {action!r}")
    if not (form + lemma).isprintable():
        raise TwolevelError("the word has a control character in it")
    if pos and pos not in _PARTS_OF_SPEECH.split():
        raise TwolevelError(f"{pos!r} is none of the parts of speech {_PARTS_OF_SPEECH}")
    if wrong := [feature for feature in features if not _FEATURE.fullmatch(feature)]:
        raise TwolevelError(f"a feature is a name and a value, such as Case=Gen, not {wrong[0]!r}")
    if action == FORCE and not (form and (lemma or pos or features)):
        raise TwolevelError("force needs a form, and the lemma, pos or feats that it is to have")
    if not (form or lemma):
        raise TwolevelError(f"{action} needs a lemma or a form")
    if len(form.split()) > 1:
        raise TwolevelError(f"{form!r} is several words, and a correction is for one")
    return Correction(action, form, lemma, pos, "|".join(features))
