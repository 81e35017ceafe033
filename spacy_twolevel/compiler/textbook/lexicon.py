"""Section 6.2: continuation classes to a transducer between tag forms and deep forms."""

from collections.abc import Hashable, Iterator
from itertools import zip_longest

from pyfoma import FST

from spacy_twolevel.compiler.lexicon import checked_weight
from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.compiler.textbook.algebra import (
    EPSILON,
    Letter,
    arcs_of,
    intersect,
    letters_of,
    machine,
    minimal,
    substitute,
)
from spacy_twolevel.compiler.textbook.entries import EntryAlphabet, step
from spacy_twolevel.compiler.textbook.refusal import refusing
from spacy_twolevel.grammar.expressions import Operation, PairSet, Repeat, Weight, parts_of
from spacy_twolevel.grammar.flags import Flag, Setting, parse_flag
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.symbols import EMPTY, OTHER

_Arc = tuple[Hashable, Letter, Hashable]


def lexicon_transducer(lexicon: Lexicon) -> FST:
    """Algorithm 6.I: an entry state for each class, and for each entry a chain from there to its continuation's.

    The thesis writes an entry's tags after its stem. Here they pair off with it from the left, as lexc has them.
    """
    alphabet = EntryAlphabet([symbol for symbol in symbols_of(lexicon) | {OTHER} if not parse_flag(symbol)])
    arcs = (
        arc
        for name, entries in lexicon.classes.items()
        for number, entry in enumerate(entries)
        for arc in _chain(name, number, entry, alphabet)
    )
    return _obeying_flags(minimal(machine(lexicon.root, arcs, [END])))


def without_replace_rules(lexicon: Lexicon) -> Lexicon:
    """Replace rules are no part of the two-level model. Where there are any, expressions become classes beforehand."""
    entries = (entry for entries in lexicon.classes.values() for entry in entries)
    parts = parts_of(*(entry.expression for entry in entries if entry.expression is not None))
    if all(isinstance(part, PairSet | Weight | Operation | Repeat) for part in parts):
        return lexicon
    return expand_expressions(lexicon)


def symbols_of(lexicon: Lexicon) -> set[str]:
    entries = [entry for entries in lexicon.classes.values() for entry in entries]
    symbols = {symbol for entry in entries for symbol in entry.tags + entry.deep}
    for part in parts_of(*(entry.expression for entry in entries if entry.expression is not None)):
        if isinstance(part, PairSet):
            symbols.update(part.deep or (), part.surface or ())
    return symbols - {EMPTY}


def _chain(name: str, number: int, entry: Entry, alphabet: EntryAlphabet) -> Iterator[_Arc]:
    weight = step(EMPTY, EMPTY, checked_weight(entry))
    if entry.expression is None:
        letters = [step(tag, deep) for tag, deep in zip_longest(entry.tags, entry.deep, fillvalue=EMPTY)]
        letters += [weight] if any(weight) or not letters else []
        states = [name, *((name, number, place) for place in range(1, len(letters))), entry.continuation]
        yield from zip(states, letters, states[1:], strict=False)
        return
    with refusing("the expression", entry.position):
        fst = alphabet.compile(entry.expression)
    yield name, weight, (name, number, fst.initialstate)
    yield from (((name, number, source), letter, (name, number, target)) for source, letter, target in arcs_of(fst))
    yield from (((name, number, final), EPSILON, entry.continuation) for final in fst.finalstates)


def _obeying_flags(lexicon: FST) -> FST:
    """Each feature of the flag diacritics is one more filter. After it, its flags have done their work."""
    letters = letters_of(lexicon)
    for feature in sorted({flag.feature for letter in letters for flag in _flags(letter)}):

        def erased(letter: Letter, feature: str = feature) -> list[Letter]:
            return [tuple(EMPTY if (flag := parse_flag(each)) and flag.feature == feature else each for each in letter)]

        lexicon = substitute(intersect(lexicon, _feature_filter(feature, letters_of(lexicon))), erased)
    return lexicon


def _feature_filter(feature: str, letters: set[Letter]) -> FST:
    """Its states are the settings of the feature."""
    settings: list[Setting] = [None]
    arcs: list[_Arc] = []
    flags = {letter: [flag for flag in _flags(letter) if flag.feature == feature] for letter in letters}
    for before in settings:
        for letter in letters:
            after = before
            for flag in flags[letter]:
                if not flag.permits(after):
                    break
                after = flag.after(after)
            else:
                arcs.append((before, letter, after))
                settings += [after] * (after not in settings)
    return machine(None, arcs, settings)


def _flags(letter: Letter) -> list[Flag]:
    return [flag for flag in map(parse_flag, dict.fromkeys(letter)) if flag]
