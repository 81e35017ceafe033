"""The word list, and the evidence that is kept for review."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.atomic import write_text
from spacy_twolevel.grammar.words import Word
from tools.vocabulary.sources import OUTPUT, WORK

EVIDENCE = WORK / "evidence.tsv"
UNEXPLAINED = WORK / "unexplained.tsv"

_SURPRISING = 3.5
_NOTICE = """\
# Model-labelled, and written by `python -m tools.vocabulary build`: edit ../vocabulary/ instead of this file.
# Derived from the data of wordfreq by Robyn Speer and from UD Finnish-TDT, and like them under CC BY-SA 4.0.
"""


class Row(NamedTuple):
    word: Word
    source: str = "listed"
    """Or `induced`, `derived` (the grammar makes it too) or `suffix` (known by its ending alone)."""
    confidence: float | None = None
    forms: tuple[str, ...] = ()


def weight_of(frequency: float) -> float:
    """In steps of a quarter: words with the same weight share the end of their path in the machine."""
    return round(-math.log(frequency) * 4) / 4


def write_vocabulary(rows: list[Row]) -> None:
    rows = sorted({row.word[:3]: row for row in reversed(rows)}.values(), key=lambda row: row.word[:3])
    _write(
        OUTPUT,
        _NOTICE + "lemma pos class weight source confidence tags head first".replace(" ", "\t"),
        (
            [*word[:3], f"{word.weight:g}", source, f"{sure:.1f}" if sure else "", word.tags, word.head, word.first]
            for word, source, sure, _ in rows
        ),
    )


def write_evidence(rows: list[Row], surprises: dict[str, float], frequencies: dict[str, float]) -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    _write(EVIDENCE, "lemma\tpos\tforms", ([*row.word[:2], " ".join(row.forms)] for row in rows if row.forms))
    odd = {form: excess for form, excess in surprises.items() if excess > _SURPRISING}
    _write(
        UNEXPLAINED,
        "form\tweight\texcess",
        ([form, f"{weight_of(frequencies[form]):g}", f"{excess:.1f}"] for form, excess in odd.items()),
    )


def _write(path: Path, header: str, rows: Iterable[Sequence[str]]) -> None:
    write_text(path, "".join(line.rstrip("\t") + "\n" for line in [header, *map("\t".join, rows)]))
