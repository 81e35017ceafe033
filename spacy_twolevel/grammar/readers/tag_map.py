"""Reads the table that maps a grammar's tags to universal parts of speech and features."""

import re
from collections.abc import Container
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.guarded_cells import read_guarded
from spacy_twolevel.grammar.settings import UNIVERSAL_POS, TagRow

FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?[+-]?=([A-Za-z0-9]+(,[A-Za-z0-9]+)*)?")


def read_tag_map(path: Path, symbols: Container[str] | None = None) -> list[TagRow]:
    """Warns of the tags that are not among the grammar's `symbols`."""
    rows = []
    unknown: dict[str, Position] = {}
    for cells, position, _ in read_guarded(path, ["tags"], comment="!"):
        pos = cells.get("pos", "").upper().removeprefix("_")
        features = [part.strip() for part in cells.get("features", "").split("|") if part.strip() not in ("", "_")]
        if not cells["tags"]:
            raise TwolevelError("the row names no tags", position)
        if pos and pos not in UNIVERSAL_POS:
            raise TwolevelError(f"{pos!r} is no universal part of speech; use {', '.join(UNIVERSAL_POS)}", position)
        for feature in features:
            if not FEATURE.fullmatch(feature):
                raise TwolevelError(f"{feature!r} is no feature; write it like Case=Ine", position)
        tags = () if cells["tags"] == "*" else tuple(cells["tags"].split())
        rows.append(TagRow(tags, pos, tuple(features), tuple(cells.get("endings", "").split())))
        unknown |= {tag: position for tag in tags if symbols is not None and tag not in symbols and tag not in unknown}
    if unknown:
        warn(f"the lexicon has no symbol {' '.join(unknown)}, so no reading gets such a row", min(unknown.values()))
    return rows
