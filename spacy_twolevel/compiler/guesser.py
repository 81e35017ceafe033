"""The lexicon of the guesser: the grammar's own endings after stems of any letters.

A stem is spelled by a letter model, each of whose contexts is a continuation class, and it stops with one of the
tails that the known stems have. The model is deterministic, so a word has one path for each way to cut it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from spacy_twolevel.compiler.open_classes import Tail, endings, inflection_only, named_stems, reachable, split_entry
from spacy_twolevel.compiler.stem_model import START, StemModel
from spacy_twolevel.compiler.vocabulary import word_entries
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.symbols import OTHER
from spacy_twolevel.grammar.words import Word

_ORDER = 3
_CONTEXTS = 300
"""About how many contexts a model keeps, however many stems it learns from."""
_LEAST_SUPPORT = 8
_LEAST_PROBABILITY = 1e-4
_LEAST_TAILS = 3
"""So many tails are open after any letters at all."""
_FEW_STEMS = 1000
"""With more stems than this, the commonest are no guide to unknown words, and a tail seen once is an accident."""
_WEIGHT_STEP = 0.25  # Each distinct weight is one more label of the machine.

# In the model, each of these stands for all the letters of its kind.
_CAPITAL, _DIGIT, _RARE = "A", "0", "?"
_RARE_SHARE = 1e-4
_ROOT = "guess root"


class _Speller(NamedTuple):
    """Which stems share a letter model."""

    after: str
    """The open class that the stems join, or `_ROOT` for all those that can start a word."""
    capitalised: bool


def guesser_lexicon(
    lexicon: Lexicon, classes: ClassTable | None, words: list[Word], settings: Settings
) -> Lexicon | None:
    """The guesser for a lexicon that does not yet hold its word lists, or None if it has no open class."""
    stems = named_stems(lexicon, settings)
    open_classes = {name for name, _ in stems}
    if classes:
        open_classes |= {row.joins for row in classes.rows if row.joins}
        stems += [stem for _, entries in word_entries(_rare_words(words), classes, []) for stem in entries]
    if chosen := settings.guesser.get("classes"):
        stems = [(name, entry) for name, entry in stems if name in chosen]
    frame = inflection_only(lexicon, open_classes, settings)
    initial = reachable(frame, [frame.root], lambda entry: not any((*entry.tags, *entry.deep, entry.expression)))
    samples: dict[_Speller, list[tuple[str, Tail]]] = defaultdict(list)
    for name, entry in stems:
        stem, tail = split_entry(entry)
        if stem:
            samples[_Speller(_ROOT if name in initial else name, stem[0].isupper())].append((stem, tail))
    if not samples:
        return None

    tails = {tail: None for found in samples.values() for _, tail in found}
    guesser = endings(frame, [tail.continuation for tail in tails], open_classes)
    guesser |= _prefixes(frame, {speller.after for speller in samples} - {_ROOT})
    letters = _letter_kinds([stem for found in samples.values() for stem, _ in found], [*tails], guesser, settings)
    for speller, found in samples.items():
        name = f"guess {speller.after} {speller.capitalised:d} "
        entrance = _ROOT if speller.after == _ROOT else _prefix_class(speller.after)
        guesser.setdefault(entrance, []).append(Entry((), (), name + START))
        guesser |= _spelling_classes(name, found, letters, speller.capitalised)
    return Lexicon(guesser, _ROOT)


def _rare_words(words: list[Word]) -> list[Word]:
    simple = sorted((word for word in words if not word.head), key=lambda word: word.weight)
    if len(simple) <= _FEW_STEMS:
        return simple
    lightest = simple[len(simple) // 10].weight
    return [word for word in simple if word.weight >= lightest]


def _prefix_class(name: str) -> str:
    return f"guess before {name}"


def _prefixes(frame: Lexicon, targets: Collection[str]) -> dict[str, list[Entry]]:
    """A copy of the classes that lead from the start of a word to those open classes that only follow a prefix."""
    if not targets:
        return {}
    names = reachable(frame, [frame.root], lambda _: True)
    leading = {name for name in names if not set(reachable(frame, [name], lambda _: True)).isdisjoint(targets)}
    copies = {
        _prefix_class(name): [
            entry._replace(continuation=_prefix_class(entry.continuation))
            for entry in frame.classes.get(name, [])
            if entry.continuation in leading
        ]
        for name in names
        if name in leading
    }
    return copies | {_ROOT: [Entry((), (), _prefix_class(frame.root))] if copies else []}


def _letter_kinds(
    stems: list[str], tails: list[Tail], guesser: dict[str, list[Entry]], settings: Settings
) -> dict[str, list[str]]:
    """The letters that each symbol of the model stands for. A letter that an ending names is no longer `OTHER`."""
    counts = Counter("".join(stems))
    named = {symbol for entries in [tails, *guesser.values()] for item in entries for symbol in item.tags + item.deep}
    letters = {*counts, *(symbol for symbol in named if len(symbol) == 1 and symbol.isalnum())}
    kinds: dict[str, list[str]] = {_CAPITAL: [], _DIGIT: [], _RARE: [OTHER]}
    for letter in sorted(letters.difference(settings.morpheme_boundaries, settings.compound_boundaries, " ")):
        common = letter.isalpha() and counts[letter] > counts.total() * _RARE_SHARE
        kind = _CAPITAL if letter.isupper() else _DIGIT if letter.isdigit() else letter if common else _RARE
        kinds.setdefault(kind, []).append(letter)
    return kinds


def _spelling_classes(
    name: str, samples: list[tuple[str, Tail]], letters: dict[str, list[str]], capitalised: bool
) -> dict[str, list[Entry]]:
    kind_of = {letter: kind for kind, members in letters.items() for letter in members}
    uses = Counter(tail for _, tail in samples)
    tails = [tail for tail, count in uses.items() if count > 1 or len(samples) <= _FEW_STEMS]
    model = StemModel(
        (("".join(kind_of.get(letter, _RARE) for letter in stem), tail) for stem, tail in samples),
        _ORDER,
        max(_LEAST_SUPPORT, sum(len(stem) for stem, _ in samples) // (_CONTEXTS * 4)),
    )
    classes: dict[str, list[Entry]] = {}
    pending = [START]
    for context in pending:
        entries = classes[name + context] = list(_stops(model, context, tails)) if context != START else []
        for kind, members in letters.items():
            if not members or (context == START and kind != _RARE and (kind == _CAPITAL) != capitalised):
                continue
            following = model.context(context + kind)
            if following not in pending:
                pending.append(following)
            weight = _rounded(model.cost(context, kind) + math.log(len(members)))
            if len(members) == 1:
                entries.append(Entry((members[0],), (members[0],), name + following, weight))
            else:
                choice = f"{name}{following} by {kind}"
                entries.append(Entry((), (), choice, weight))
                classes[choice] = [Entry((letter,), (letter,), name + following) for letter in members]
    return classes


def _stops(model: StemModel[Tail], context: str, tails: list[Tail]) -> Iterator[Entry]:
    ranked = sorted((model.cost(context, tail), tail) for tail in tails)
    for rank, (cost, tail) in enumerate(ranked):
        if rank < _LEAST_TAILS or cost < -math.log(_LEAST_PROBABILITY):
            yield Entry(*tail, _rounded(cost))


def _rounded(weight: float) -> float:
    return round(weight / _WEIGHT_STEP) * _WEIGHT_STEP
