"""Guesses the stems of a table's empty cells, by analogy with the rows that alternate alike.

Most morphophonemes stand in few stems, and a few sites fit many rules. The guesses pick among those.
"""

import re
from collections import Counter, defaultdict
from functools import partial
from math import exp, prod

from spacy_twolevel.grammar.readers.paradigms import STEM, TableForm
from spacy_twolevel.learning.alignment import Alignments, Row

Column = tuple[str, ...]

Pattern = dict[Column, frozenset[str]]
"""The letters that one place of a stem has in each column."""

Stems = dict[str, dict[Column, list[Row]]]
"""For each lexeme and column, the aligned allomorphs of its stem."""

_Masks = tuple[tuple[str, int], ...]
"""A pattern, as the columns in which each letter stands."""

_Votes = dict[frozenset[str], float]

_MODELS = 300
# How the logarithm of a model's weight changes. Chosen on held-out cells of a table of Finnish nouns.
_PER_SHARED_COLUMN, _PER_MISMATCH, _PER_OTHER_LETTER = 0.2, -16.0, -2.0
_UNSEEN = 0.001
_NEW_ALLOMORPH = 0.1


def with_citation_forms(forms: list[TableForm]) -> list[TableForm]:
    """Where the IDs nearly always spell one column's form, they also give it for the rows that leave it empty."""
    cells: dict[Column, dict[str, list[TableForm]]] = {}
    for form in forms:
        cells.setdefault(form.column, {}).setdefault(form.lexeme, []).append(form)
    letters = {letter for form in forms for morph in form.morphs for letter in morph}
    added = []
    for column, filled in cells.items():
        spelled = [form for cell in filled.values() for form in cell if "".join(form.morphs) == _spelling(form.lexeme)]
        if len(spelled) < max(3, 0.9 * len(filled)):
            continue
        stem = column.index(STEM)
        frames = Counter((form.morphs[:stem], form.morphs[stem + 1 :]) for form in spelled)
        for lexeme, form in {form.lexeme: form for form in forms if form.lexeme not in filled}.items():
            for (before, after), _ in frames.most_common():
                around = f"{re.escape(''.join(before))}(.+){re.escape(''.join(after))}"
                match = re.fullmatch(around, _spelling(lexeme))
                if match and match[1][0] == form.morphs[form.column.index(STEM)][:1] and set(match[1]) <= letters:
                    added.append(TableForm(lexeme, column, (*before, match[1], *after), False, form.position))
                    break
    return forms + added


def _spelling(lexeme: str) -> str:
    return re.sub(r"^\W+|[\W\d]+$", "", lexeme).lower()


def stems_by_cell(forms: list[TableForm], alignments: Alignments) -> Stems:
    stems: Stems = {}
    for form in forms:
        row = alignments[form.lexeme][form.morphs[form.column.index(STEM)]]
        stems.setdefault(form.lexeme, {}).setdefault(form.column, []).append(row)
    return stems


def patterns_of(cells: dict[Column, list[Row]]) -> list[Pattern]:
    """One for each place of a stem."""
    width = len(next(iter(cells.values()))[0])
    return [{column: frozenset(row[at] for row in rows) for column, rows in cells.items()} for at in range(width)]


def guess_stems(forms: list[TableForm], alignments: Alignments) -> Stems:
    """For the empty cells of each lexeme whose stem alternates."""
    bits = {column: 1 << number for number, column in enumerate(dict.fromkeys(form.column for form in forms))}
    stems = stems_by_cell(forms, alignments)
    places = {lexeme: [_masks(pattern, bits) for pattern in patterns_of(cells)] for lexeme, cells in stems.items()}
    models = Counter(masks for found in places.values() for masks in found if len(masks) > 1).most_common(_MODELS)
    guesses: Stems = {}
    for lexeme, cells in stems.items():
        empty = {column: bit for column, bit in bits.items() if column not in cells}
        if empty and len(alignments[lexeme]) > 1:
            votes = [_votes(masks, models, empty) for masks in places[lexeme]]
            known = [*([row] for row in alignments[lexeme].values()), *cells.values()]
            guesses[lexeme] = {
                column: _likeliest([place[column] for place in votes], known)
                for column in empty
                if all(place[column] for place in votes)
            }
    return guesses


def _masks(pattern: Pattern, bits: dict[Column, int]) -> _Masks:
    letters = sorted(frozenset().union(*pattern.values()))
    return tuple((letter, sum(bits[column] for column in pattern if letter in pattern[column])) for letter in letters)


def _votes(own: _Masks, models: list[tuple[_Masks, int]], empty: dict[Column, int]) -> dict[Column, _Votes]:
    """Each model votes for its letters in a column, each replaced by the letter of `own` that stands where it does."""
    if len(own) == 1:
        return {column: {frozenset([own[0][0]]): 1.0} for column in empty}
    votes: dict[Column, _Votes] = {column: defaultdict(float) for column in empty}
    filled = _filled(own)
    for model, count in models:
        shared = filled & _filled(model)
        if not shared:
            continue
        counterparts = {
            letter: max(own, key=lambda other: (_overlap(other[1] & shared, columns & shared), other[0] == letter))[0]
            for letter, columns in model
            if columns & shared or letter in dict(own)
        }
        mismatches = 0
        for letter, columns in own:
            predicted = _filled(tuple(entry for entry in model if counterparts.get(entry[0]) == letter))
            mismatches += ((predicted ^ columns) & shared).bit_count()
        others = sum(letter != counterpart for letter, counterpart in counterparts.items())
        size = shared.bit_count()
        weight = count * exp(_PER_SHARED_COLUMN * size + _PER_MISMATCH * mismatches / size + _PER_OTHER_LETTER * others)
        for column, bit in empty.items():
            if letters := frozenset(
                counterparts[letter] for letter, columns in model if columns & bit and letter in counterparts
            ):
                votes[column][letters] += weight
    return votes


def _filled(masks: _Masks) -> int:
    filled = 0
    for _, columns in masks:
        filled |= columns
    return filled


def _overlap(first: int, second: int) -> float:
    return (first & second).bit_count() / max((first | second).bit_count(), 1)


def _likeliest(votes: list[_Votes], known: list[list[Row]]) -> list[Row]:
    """Allomorphs that the stem is known to have, unless a new mix of its letters suits the votes far better."""
    best = max(known, key=partial(_support, votes))
    new = [tuple(min(max(place, key=place.__getitem__)) for place in votes)]
    return new if _support(votes, new) * _NEW_ALLOMORPH > _support(votes, best) else best


def _support(votes: list[_Votes], rows: list[Row]) -> float:
    """How well some allomorphs suit the votes at all of the stem's places."""

    def share(place: _Votes, letters: frozenset[str]) -> float:
        alike = (weight * (len(letters & voted) / len(letters | voted)) ** 2 for voted, weight in place.items())
        return sum(alike) / sum(place.values())

    return prod(share(place, frozenset(row[at] for row in rows)) + _UNSEEN for at, place in enumerate(votes))
