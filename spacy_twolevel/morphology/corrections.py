"""Gives a grammar the user's corrections, and reports those that can never apply."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from spacy_twolevel.errors import Position, warn
from spacy_twolevel.grammar.corrections import BLOCK, FORCE, PREFER, Correction, CorrectionTable
from spacy_twolevel.grammar.readers.corrections import read_corrections
from spacy_twolevel.grammar.words import Fault, report_unused
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.text.decoding import read_bytes

_Rows = dict[str, tuple[Correction, Position]]


def with_corrections(engine: Engine, names: Sequence[str]) -> Engine:
    """The files' tables come after those that the grammar has."""
    tables = [*engine.compiled.corrections, *(_table(engine, name) for name in names)]
    compiled = replace(engine.compiled, corrections=tuple(tables), stored=None).renamed()
    return Engine(compiled, engine.transducers.plan, engine.transducers)


def _table(engine: Engine, name: str) -> CorrectionTable:
    faults: list[Fault] = []
    rows = read_corrections(name, faults)
    forced = {row.form: (row, position) for row, position in rows if row.action == FORCE}
    blocks = {row.lemma: (row, position) for row, position in rows if row.action == BLOCK and not row.form}
    usable = []
    for row, position in rows:
        if cause := _overruled(row, forced, blocks) or _idle(engine, row):
            faults.append((cause, position))
            continue
        usable.append(row)
        if not row.form and not _own_readings(engine, row._replace(pos="")):
            warn(f"the grammar has no word {row.lemma!r}, so the row can only apply to guesses", position)
    report_unused(sorted(faults, key=lambda fault: fault[1] or ()))
    return CorrectionTable(name, hashlib.sha256(read_bytes(name)).hexdigest(), usable)


def _overruled(row: Correction, forced: _Rows, blocks: _Rows) -> str:
    if row.form in forced and forced[row.form][0] != row:
        return f"line {forced[row.form][1].line} forces a reading for {row.form!r}"
    if row.action == PREFER and row.lemma in blocks and blocks[row.lemma][0].describes(*row[2:]):
        return f"line {blocks[row.lemma][1].line} blocks {row.lemma!r}"
    return ""


def _idle(engine: Engine, row: Correction) -> str:
    if row.action == FORCE:
        return ""
    if cause := engine.generator.labels.fault(row.pos, row.feats):
        return cause
    if row.form:
        readings = engine.all_readings(row.form, True) + engine.all_readings(row.form.capitalize(), True)
        if not any(row.describes(reading.lemma, reading.pos, reading.feats) for reading in readings):
            return f"{row.form!r} has no reading {' '.join(filter(None, row[2:]))}; only force can give it one"
    # Participles and the like have parts of speech that their lemmas lack, and any word may be taken for a name.
    elif row.pos not in ("", "PROPN") and not _own_readings(engine, row):
        others = _own_readings(engine, row._replace(pos=""))
        if others and not engine.inflect(row.lemma, row.pos, row.feats):
            return f"{row.lemma!r} is no {row.pos} but {others[0].pos}"
    return ""


def _own_readings(engine: Engine, row: Correction) -> list[Reading]:
    return [each for each in engine.all_readings(row.lemma) if each.lemma == row.lemma and row.pos in ("", each.pos)]
