"""Brings a built word list up to date with the corrections and the list of compounds, which needs no induction."""

from collections.abc import Iterator

from spacy_twolevel.grammar.readers.word_list import row_words
from spacy_twolevel.grammar.words import BOUNDARY, PREFIX, Word
from spacy_twolevel.text.tables import read_table
from tools.vocabulary.output import Row
from tools.vocabulary.sources import COMPOUNDS, OUTPUT, Sources

UNCOUNTED_WEIGHT = 15.0
"""Of a word that was listed with no weight after the last build."""


def built_rows() -> list[Row]:
    return [
        Row(word, row.cells["source"], float(row.cells.get("confidence") or 0) or None)
        for row in read_table(OUTPUT, ["lemma", "source"], comment="# ").rows
        for word in row_words(row)
    ]


def revised(rows: list[Row], sources: Sources, closed: list[Word]) -> list[Row]:
    """`closed` are the words of the grammar's other lists, which this one does not repeat."""
    marked = [line for line in COMPOUNDS.read_text(encoding="utf-8").splitlines() if not line.startswith("# ")]
    heads = {line.replace(BOUNDARY, ""): line.partition(BOUNDARY)[2] for line in marked}
    taken = {word[:2] for word in closed if word.inflection != PREFIX}
    listed = [word for word in sources.words if word[:2] not in taken]
    return [row._replace(word=_cut(row.word, heads)) for row in _corrected(rows, listed, sources)]


def _corrected(rows: list[Row], listed: list[Word], sources: Sources) -> Iterator[Row]:
    built = {row.word[:2]: row.word for row in rows}
    named = {word[:2] for word in listed}
    classes = {word[:3] for word in listed}
    # The build may have widened a listed class, so only a word that `change` names is held to its class.
    kept = [
        row
        for row in rows
        if (row.word[:2] in named or (row.source != "listed" and not sources.refuses(row.word)))
        and (row.word[:2] not in sources.changed or row.word[:3] in classes)
    ]
    present = {row.word[:2] for row in kept}
    for word in listed:
        if word[:2] not in present:
            kept.append(Row(word._replace(weight=built[word[:2]].weight if word[:2] in built else UNCOUNTED_WEIGHT)))
    for row in kept:
        yield row._replace(word=row.word._replace(weight=sources.weights.get(row.word[:2], row.word.weight)))


def _cut(word: Word, heads: dict[str, str]) -> Word:
    if word.lemma not in heads or word.pos in ("PROPN", "X") or word.first:
        return word
    return word._replace(head=heads[word.lemma])
