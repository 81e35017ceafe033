"""Step 3: each place at which a morpheme's allomorphs differ gets a morphophoneme."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.guarded_cells import read_guarded
from spacy_twolevel.grammar.readers.paradigms import TableAffix, TableForm
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.learning.alignment import Alignments, given_affix, is_affix
from spacy_twolevel.learning.empty_cells import Pattern, Stems, patterns_of, stems_by_cell
from spacy_twolevel.learning.step_files import table_text, with_zeros


class Occurrence(NamedTuple):
    morpheme: str
    offset: int

    def __str__(self) -> str:
        return f"{self.morpheme}:{self.offset + 1}"


Names = dict[Occurrence, str]
"""The morphophoneme at each place that has one. A place just after its morpheme's end is always a zero: a marker."""

_HEADINGS = ["name", "letters", "places"]
_PLACE = re.compile(r"\s*(.+?):([1-9]\d{0,3})(?:\s|$)")
_UNFIT_FOR_NAMES = re.compile(r"[\s{}]")


@dataclass
class _Group:
    letters: frozenset[str]
    pattern: Pattern
    places: list[Occurrence] = field(default_factory=list)


def form_morphophonemes(
    forms: list[TableForm], alignments: Alignments, affixes: dict[str, TableAffix], guesses: Stems
) -> Names:
    """Places in affixes share a morphophoneme when they have the same letters; in stems, in the same columns too."""
    names: Names = {}
    for morpheme, rows in alignments.items():
        affix = given_affix(morpheme, affixes)
        if affix and all(_fits(row, affix.deep) for row in rows.values()):
            names |= {Occurrence(morpheme, at): symbol for at, symbol in enumerate(affix.deep) if len(symbol) > 1}
    varying = {place: letters for place, letters in letters_at(alignments).items() if _varies(letters)}
    in_affixes: dict[object, list[Occurrence]] = {}
    for place, letters in varying.items():
        if is_affix(place.morpheme) and place not in names:
            # Harmony is alike in all affixes, but each drops its own letters for reasons of its own.
            in_affixes.setdefault(place if EMPTY in letters else frozenset(letters), []).append(place)
    in_stems = [group.places for group in _group_alike(_stem_patterns(forms, alignments, guesses))]
    for places in [*in_affixes.values(), *sorted(in_stems, key=len, reverse=True)]:
        letters = [*dict.fromkeys(letter for place in places for letter in varying[place])]
        if is_affix(places[0].morpheme):
            letters.sort()
        names |= dict.fromkeys(places, fresh_name(with_zeros(sorted(letters, key=lambda letter: not letter)), names))
    return names


def letters_at(alignments: Alignments) -> dict[Occurrence, list[str]]:
    return {
        Occurrence(morpheme, offset): list(dict.fromkeys(letters))
        for morpheme, rows in alignments.items()
        for offset, letters in enumerate(zip(*rows.values(), strict=True))
    }


def fresh_name(text: str, names: Names) -> str:
    text, taken = _UNFIT_FOR_NAMES.sub("_", text), set(names.values())
    candidates = (f"{{{text}{number if number > 1 else ''}}}" for number in range(1, len(taken) + 2))
    return next(name for name in candidates if name not in taken)


def _varies(letters: list[str]) -> bool:
    return len(letters) > 1 or letters == [EMPTY]


def _fits(row: tuple[str, ...], deep: tuple[str, ...]) -> bool:
    return len(row) == len(deep) and all(
        len(symbol) > 1 or symbol == letter for letter, symbol in zip(row, deep, strict=True)
    )


def _stem_patterns(forms: list[TableForm], alignments: Alignments, guesses: Stems) -> dict[Occurrence, Pattern]:
    letters = letters_at(alignments)
    return {
        Occurrence(lexeme, offset): pattern
        for lexeme, cells in stems_by_cell(forms, alignments).items()
        for offset, pattern in enumerate(patterns_of(cells | guesses.get(lexeme, {})))
        if _varies(letters[Occurrence(lexeme, offset)])
    }


def _group_alike(patterns: dict[Occurrence, Pattern]) -> list[_Group]:
    """A row with empty cells joins a group that agrees with the cells it has, and so inherits the rest."""
    groups: list[_Group] = []
    letters = {place: frozenset().union(*pattern.values()) for place, pattern in patterns.items()}
    for place in sorted(patterns, key=lambda place: (-len(letters[place]), -len(patterns[place]))):
        pattern = patterns[place]
        fitting = [group for group in groups if letters[place] <= group.letters and _agree(pattern, group.pattern)]
        if not fitting:
            groups.append(_Group(letters[place], {}))
        group = max(fitting or groups[-1:], key=lambda group: (len(pattern.keys() & group.pattern), len(group.places)))
        group.pattern |= pattern
        group.places.append(place)
    order = {place: number for number, place in enumerate(patterns)}
    for group in groups:
        group.places.sort(key=order.__getitem__)
    return sorted(groups, key=lambda group: order[group.places[0]])


def _agree(pattern: Pattern, other: Pattern) -> bool:
    shared = pattern.keys() & other.keys()
    seen = {letter for column in shared for letter in pattern[column]}
    return len(seen) > 1 and all(pattern[column] == other[column] for column in shared)


def deep_forms(alignments: Alignments, names: Names) -> dict[str, tuple[str, ...]]:
    forms = {}
    for morpheme, rows in alignments.items():
        letters = enumerate((*next(iter(rows.values())), EMPTY))
        forms[morpheme] = tuple(filter(None, (names.get(Occurrence(morpheme, at), letter) for at, letter in letters)))
    return forms


def morphophonemes_text(names: Names, alignments: Alignments) -> str:
    letters = letters_at(alignments)
    places: dict[str, list[Occurrence]] = {}
    for place, name in names.items():
        places.setdefault(name, []).append(place)
    rows = (
        (
            name,
            " ".join(with_zeros(dict.fromkeys(letter for place in found for letter in letters.get(place, [EMPTY])))),
            " ".join(map(str, found)),
        )
        for name, found in places.items()
    )
    advice = (
        "Step 3: the morphophonemes. KATU:3 is the third place in the allomorphs of KATU.\n"
        "Change a name to rename one. Give two rows one name to merge them. Move places to a new row to split one."
    )
    return table_text(advice, _HEADINGS, rows)


def read_morphophonemes(path: Path, alignments: Alignments) -> Names:
    names: Names = {}
    letters = letters_at(alignments)
    for cells, position, _ in read_guarded(path, ["name", "places"]):
        if not re.fullmatch(r"\{[^\s{}]+\}", cells["name"]):
            raise TwolevelError(
                f"a name is in braces and has no spaces, like {{td}}; found {cells['name']!r}", position
            )
        if _PLACE.sub("", cells["places"]):
            raise TwolevelError(f"places are written like KATU:3, but found {cells['places']!r}", position)
        for morpheme, number in _PLACE.findall(cells["places"]):
            place = Occurrence(morpheme, int(number) - 1)
            if morpheme not in alignments or place.offset > len(next(iter(alignments[morpheme].values()))):
                raise TwolevelError(f"the aligned allomorphs have no place {place}", position)
            if names.setdefault(place, cells["name"]) != cells["name"]:
                raise TwolevelError(f"{place} already has the morphophoneme {names[place]}", position)
    for place, found in letters.items():
        if _varies(found) and place not in names:
            raise TwolevelError(
                f"no row has {place}, where {' '.join(with_zeros(found))} alternate", Position(str(path))
            )
    return names
