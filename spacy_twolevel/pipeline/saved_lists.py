"""The note, in a saved pipeline, of the word lists that its grammar includes, and what to do when they have changed."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from spacy_twolevel.atomic import write_text
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.loading import with_lexicons
from spacy_twolevel.text.decoding import read_bytes

FORMAT_VERSION = 2

Included = Mapping[str, str | None]
"""The digest of each list's content by its name, where that is known."""


def digests(names: Iterable[str]) -> dict[str, str | None]:
    return {name: hashlib.sha256(read_bytes(name)).hexdigest() if os.path.exists(name) else None for name in names}


def lacking(included: Included, names: Iterable[str]) -> Included:
    """The lists whose present content is not included. One that is gone is taken to be as it was."""
    return {
        name: digest
        for name, digest in digests(names).items()
        if (digest not in included.values() if digest else name not in included)
    }


def with_present_lists(engine: Engine, included: Included, names: Sequence[str]) -> tuple[Engine, Included]:
    """What a changed list once had goes, unless the first release saved it: that kept no note of a list's words."""
    if not (added := lacking(included, names)):
        return engine, included
    compiled, outdated = engine.compiled, {included.get(name) for name in added} - set(digests(names).values())
    if len(kept := [each for each in compiled.lists if each.digest not in outdated]) < len(compiled.lists):
        from spacy_twolevel.morphology.word_lists.adding import with_lists

        compiled = with_lists(compiled, kept)
    return Engine(with_lexicons(compiled, list(added)), engine.transducers.plan), {**included, **added}


def with_present_corrections(engine: Engine, names: Sequence[str]) -> Engine:
    tables = engine.compiled.corrections
    if not (added := lacking({table.name: table.digest for table in tables}, names)):
        return engine
    kept = tuple(table for table in tables if table.name not in added)
    return Engine(replace(engine.compiled, corrections=kept), engine.transducers.plan).with_corrections(list(added))


def write_included(path: Path, included: Included) -> None:
    write_text(path, json.dumps({"version": FORMAT_VERSION, "included": included}))


def read_included(path: Path) -> Included:
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] == 1:
            return dict.fromkeys(stored["included"])
        if stored["version"] == FORMAT_VERSION:
            return dict(stored["included"])
    except (OSError, ValueError, LookupError, TypeError):
        raise TwolevelError("the file is missing or damaged", Position(str(path))) from None
    raise TwolevelError("the file has a newer format; upgrade spacy-twolevel to read it", Position(str(path)))
