"""The tab-separated files between the steps."""

from collections.abc import Iterable, Sequence

from spacy_twolevel.grammar.readers.guarded_cells import guarded
from spacy_twolevel.grammar.readers.pstr import ZERO


def table_text(advice: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """`advice` stands above the header, where readers skip it."""
    lines = [f"! {line}" for line in advice.splitlines()]
    return "".join(f"{line}\n" for line in [*lines, *("\t".join(map(_cell, row)) for row in [headings, *rows])])


def _cell(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else guarded(text)


def with_zeros(letters: Iterable[str]) -> str:
    return "".join(letter or ZERO for letter in letters)
