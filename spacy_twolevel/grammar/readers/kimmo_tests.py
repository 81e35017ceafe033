"""Reads PC-KIMMO's comparison files, which list forms with the results that they must give."""

from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.readers.kimmo_tokens import KimmoNotation, Token, uncommented_lines

SUFFIXES = (".gen", ".rec", ".pai")

_NO_RESULTS = "*** NONE ***"


class ExpectedResult(NamedTuple):
    form: str
    gloss: str = ""


class Comparison(NamedTuple):
    generate: bool
    """Whether `form` is a lexical form for the rules alone, not a word to recognize."""
    form: str
    results: list[ExpectedResult]
    complete: bool
    """Whether any further result is a fault."""
    position: Position


def read_comparisons(path: Path) -> list[Comparison]:
    """A form stands on a line of its own, its results on the lines after it, and then a blank line."""
    suffix = path.suffix.lower()
    lines = uncommented_lines(path, KimmoNotation())
    blocks = [list(block) for filled, block in groupby(lines, key=lambda line: bool(line.text)) if filled]
    if suffix == ".pai":
        return [comparison for block in blocks for comparison in _pairs(block)]
    return [
        Comparison(suffix == ".gen", form.text.split()[0], _results(results), True, form.position)
        for form, *results in blocks
    ]


def _results(lines: list[Token]) -> list[ExpectedResult]:
    return [ExpectedResult(*line.text.split(maxsplit=1)) for line in lines if line.text != _NO_RESULTS]


def _pairs(block: list[Token]) -> list[Comparison]:
    if len(block) % 2:
        raise block[-1].error(f"the lexical form {block[-1].text!r} has no surface form on the next line")
    return [
        Comparison(generate, form.text.split()[0], [ExpectedResult(result.text.split()[0])], False, form.position)
        for deep, surface in zip(block[::2], block[1::2], strict=True)
        for generate, form, result in [(True, deep, surface), (False, surface, deep)]
    ]
