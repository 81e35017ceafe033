"""Step 4: the forms as strings of pairs, and the forms that no context can tell apart."""

from collections.abc import Iterator
from itertools import zip_longest

from spacy_twolevel.grammar.readers.paradigms import TableForm
from spacy_twolevel.grammar.symbols import EMPTY, Pair
from spacy_twolevel.learning.alignment import Alignments
from spacy_twolevel.learning.empty_cells import Stems
from spacy_twolevel.learning.morphophonemes import Names, Occurrence, deep_forms, fresh_name

Pairs = tuple[Pair, ...]

UNKNOWN = "?"


def pair_strings(forms: list[TableForm], alignments: Alignments, names: Names) -> list[Pairs]:
    """One for each form."""
    deep = deep_forms(alignments, names)
    return [
        tuple(
            Pair(*symbols)
            for morpheme, morph in zip(form.morphemes, form.morphs, strict=True)
            for symbols in zip_longest(deep[morpheme], alignments[morpheme][morph], fillvalue=EMPTY)
        )
        for form in forms
    ]


def guessed_pair_strings(forms: list[TableForm], guesses: Stems, deep: dict[str, tuple[str, ...]]) -> Iterator[Pairs]:
    """The empty cells. Only their stems are guessed: the morphophonemes of affixes are paired with `UNKNOWN`."""
    models = {form.column: form for form in forms}
    for lexeme, cells in guesses.items():
        for column, rows in cells.items():
            for row in rows:
                pairs: list[Pair] = []
                for morpheme in models[column]._replace(lexeme=lexeme).morphemes:
                    letters = row if morpheme == lexeme else [UNKNOWN if len(x) > 1 else x for x in deep[morpheme]]
                    pairs += (Pair(*symbols) for symbols in zip_longest(deep[morpheme], letters, fillvalue=EMPTY))
                yield tuple(pairs)


def clashes(forms: list[TableForm], strings: list[Pairs]) -> Iterator[tuple[TableForm, TableForm]]:
    """Two cells with one deep form, of which the first has a surface form that the second lacks."""
    cells: dict[tuple[str, ...], dict[tuple[str, ...], dict[str, TableForm]]] = {}
    for form, pairs in zip(forms, strings, strict=True):
        deep = tuple(pair.deep for pair in pairs)
        cells.setdefault(deep, {}).setdefault(form.morphemes, {})["".join(form.morphs)] = form
    for first, *others in (list(alike.values()) for alike in cells.values()):
        for other in others:
            if first.keys() != other.keys():
                yield _telling(first, other), _telling(other, first)


def _telling(cell: dict[str, TableForm], other: dict[str, TableForm]) -> TableForm:
    return cell[next((surface for surface in cell if surface not in other), next(iter(cell)))]


def mark_clashes(
    forms: list[TableForm], alignments: Alignments, names: Names
) -> Iterator[tuple[TableForm, TableForm, Occurrence]]:
    """Adds silent markers to `names` until a context can decide each clash, and yields the clashes with them."""
    settled = set()
    while True:
        for first, second in clashes(forms, pair_strings(forms, alignments, names)):
            differing = [morpheme for morpheme in second.morphemes if morpheme not in first.morphemes]
            differing += [morpheme for morpheme in first.morphemes if morpheme not in second.morphemes]
            if differing and differing[0] not in settled:
                break
        else:
            return
        morpheme = differing[0]
        settled.add(morpheme)
        place = Occurrence(morpheme, len(next(iter(alignments[morpheme].values()))))
        names[place] = fresh_name(morpheme.strip("+"), names)
        yield first, second, place
