"""Step 2: zeros go into each morpheme's allomorphs, so that the letters at each place are as alike as they can be."""

from collections.abc import Callable, Sequence
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.guarded_cells import read_guarded
from spacy_twolevel.grammar.readers.paradigms import TableAffix, TableForm
from spacy_twolevel.grammar.readers.pstr import ZEROS
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.learning.sounds import Sounds
from spacy_twolevel.learning.step_files import table_text, with_zeros

Row = tuple[str, ...]
"""An allomorph's letters, with `EMPTY` for each zero."""

Alignments = dict[str, dict[str, Row]]
"""For each morpheme, the row of each of its allomorphs."""

_ZERO_COST = 0.7
_IMPOSSIBLE = 1e6
_ORDERS_TRIED = 4
_HEADINGS = ["morpheme", "allomorphs"]


def align_morphemes(forms: list[TableForm], sounds: Sounds, affixes: dict[str, TableAffix]) -> Alignments:
    """An affix whose deep form is given is aligned to that, unless its allomorphs don't fit."""
    allomorphs: dict[str, dict[str, None]] = {}
    for form in forms:
        for morpheme, morph in zip(form.morphemes, form.morphs, strict=True):
            allomorphs.setdefault(morpheme, {})[morph] = None
    if affixes and not any(given_affix(morpheme, affixes) for morpheme in allomorphs):
        first = next(iter(affixes.values())).position
        warn("no row names a label of the paradigm table; rows are like INE,s s {aä}", first)
    alignments = {}
    for morpheme, morphs in allomorphs.items():
        affix = given_affix(morpheme, affixes)
        fitted = affix and _fit_all(morpheme, list(morphs), affix)
        alignments[morpheme] = fitted or align(list(morphs), sounds)
    return alignments


def given_affix(morpheme: str, affixes: dict[str, TableAffix]) -> TableAffix | None:
    label = morpheme.strip("+").lower()
    return next((affix for name, affix in affixes.items() if name.lower() == label and is_affix(morpheme)), None)


def is_affix(morpheme: str) -> bool:
    return morpheme != morpheme.strip("+")


def align(morphs: list[str], sounds: Sounds) -> dict[str, Row]:
    """Adds the morphs one at a time, the long ones early, and keeps the best of a few orders."""
    by_length = sorted(morphs, key=len, reverse=True)
    orders = ([first, *(morph for morph in by_length if morph != first)] for first in by_length[:_ORDERS_TRIED])
    _, rows = min((_align_in_order(order, sounds) for order in orders), key=lambda result: result[0])
    return {morph: rows[morph] for morph in morphs}


def _align_in_order(morphs: list[str], sounds: Sounds) -> tuple[float, dict[str, Row]]:
    def joining(letter: str, column: set[str]) -> float:
        if letter in column:
            return 0.0
        if not letter:
            return _ZERO_COST
        distances = [sounds.distance(letter, other) for other in column if other]
        return max(distances) if max(distances) > 2 * _ZERO_COST else min(distances)

    total, rows = 0.0, {morphs[0]: tuple(morphs[0])}
    for morph in morphs[1:]:
        columns = [set(letters) for letters in zip(*rows.values(), strict=True)]
        cost, steps = _cheapest_path(morph, columns, joining, _ZERO_COST)
        total += cost
        rows = {old: tuple(EMPTY if at is None else row[at] for at, _ in steps) for old, row in rows.items()}
        rows[morph] = tuple(letter for _, letter in steps)
    return round(total, 6), rows


def _cheapest_path(
    morph: str, columns: Sequence[set[str]], joining: Callable[[str, set[str]], float], new_column: float
) -> tuple[float, list[tuple[int | None, str]]]:
    """For each place, its old column (None if it is new) and the morph's letter. Of equal paths, zeros come last."""
    best: dict[tuple[int, int], tuple[float, int, int]] = {(len(columns), len(morph)): (0.0, 0, 0)}
    for at in reversed(range(len(columns) + 1)):
        for read in reversed(range(len(morph) + 1)):
            moves = []
            if at < len(columns) and read < len(morph):
                moves.append((joining(morph[read], columns[at]), 1, 1))
            if at < len(columns):
                moves.append((joining(EMPTY, columns[at]), 1, 0))
            if read < len(morph):
                moves.append((new_column, 0, 1))
            if moves:
                totals = ((round(cost + best[at + down, read + on][0], 6), down, on) for cost, down, on in moves)
                best[at, read] = min(totals, key=lambda move: move[0])
    steps, at, read = [], 0, 0
    while (at, read) != (len(columns), len(morph)):
        _, down, on = best[at, read]
        steps.append((at if down else None, morph[read] if on else EMPTY))
        at, read = at + down, read + on
    return best[0, 0][0], steps


def _fit_all(morpheme: str, morphs: list[str], affix: TableAffix) -> dict[str, Row] | None:
    def joining(letter: str, column: set[str]) -> float:
        (symbol,) = column
        if len(symbol) == 1:
            return 0.0 if letter == symbol else _IMPOSSIBLE
        return 0.0 if any(sign in symbol for sign in letter or ZEROS) else 1.0

    rows = {}
    for morph in morphs:
        cost, steps = _cheapest_path(morph, [{symbol} for symbol in affix.deep], joining, _IMPOSSIBLE)
        if cost >= _IMPOSSIBLE:
            deep = " ".join(affix.deep)
            warn(f"{morph!r} does not fit {deep!r}, so the deep form of {morpheme} is learned instead", affix.position)
            return None
        rows[morph] = tuple(letter for _, letter in steps)
    return rows


def alignments_text(alignments: Alignments) -> str:
    rows = ((morpheme, " ".join(map(with_zeros, rows.values()))) for morpheme, rows in alignments.items())
    advice = "Step 2: each morpheme's allomorphs, made equally long with Ø.\nMany zeros hint at a misplaced dot."
    return table_text(advice, _HEADINGS, rows)


def read_alignments(path: Path, forms: list[TableForm]) -> Alignments:
    alignments: Alignments = {}
    positions = {}
    for cells, position, _ in read_guarded(path, _HEADINGS):
        rows = [tuple(EMPTY if sign in ZEROS else sign for sign in text) for text in cells["allomorphs"].split()]
        if len(set(map(len, rows))) > 1:
            raise TwolevelError(f"{cells['allomorphs']!r} are not equally long; fill them with Ø", position)
        alignments[cells["morpheme"]] = {"".join(row): row for row in rows or [()]}
        positions[cells["morpheme"]] = position
    for form in forms:
        for morpheme, morph in zip(form.morphemes, form.morphs, strict=True):
            if morph not in alignments.get(morpheme, {}):
                cause = f"{morpheme} lacks the allomorph {morph!r} of {form}"
                raise TwolevelError(cause, positions.get(morpheme, Position(str(path))))
    return alignments
