"""Reads a `.udx` file: the table by which an Apertium package maps its tags to Universal Dependencies."""

from pathlib import Path

from spacy_twolevel.errors import Position, warn
from spacy_twolevel.grammar.readers.tag_map import FEATURE
from spacy_twolevel.grammar.settings import UNIVERSAL_POS, TagRow
from spacy_twolevel.text.decoding import read_text

_OLD_NAMES = {"CONJ": "CCONJ"}


def read_udx(path: Path) -> list[TagRow]:
    """The more that a row asks, the later it comes. Rows that ask for a dependency relation can never apply."""
    rows, faulty = [], []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells = [
            "" if cell == "_" else cell for cell in map(str.strip, line.strip().split("\t" if "\t" in line else None))
        ]
        if not any(cells) or line.startswith("#"):
            continue
        if len(cells) < 7:
            faulty.append(number)
            continue
        lemma, word_class, others, relation, _, pos, features = cells[:7]
        pos = _OLD_NAMES.get(pos, pos)
        values: dict[str, set[str]] = {}
        for name, _, value in (each.partition("=") for each in features.split("|") if FEATURE.fullmatch(each)):
            values.setdefault(name, set()).add(value)
        tags = tuple(f"<{tag}>" for tag in [word_class, *others.split("|")] if tag)
        written = tuple(f"{name}={','.join(sorted(value))}" for name, value in values.items())
        if not relation and (tags or lemma):
            rows.append(TagRow(tags, pos if pos in UNIVERSAL_POS else "", written, (f"^{lemma}",) * bool(lemma)))
    if faulty:
        warn(f"{len(faulty)} rows are left out, as they lack some of the 8 columns", Position(str(path), faulty[0]))
    return sorted(rows, key=lambda row: (len(row.endings), len(row.tags)))
