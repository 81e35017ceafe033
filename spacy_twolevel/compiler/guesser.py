"""The lexicon of the guesser: the grammar's own endings after stems of any letters.

A stem is spelled by a letter model, each of whose contexts is a continuation class, and it stops with one of the
tails that the known stems have. The model is deterministic, so a word has one path for each way to cut it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from spacy_twolevel.compiler.open_classes import Frame, Tail, is_model, split_entry
from spacy_twolevel.compiler.plain_marks import plain_symbols
from spacy_twolevel.compiler.stem_model import START, StemModel
from spacy_twolevel.compiler.vocabulary import word_entries
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.symbols import OTHER, Pair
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
_DISHARMONY = 3.0
_SEPARATOR, _SEPARATOR_WEIGHT = ":", 25.0
"""What sets an ending off from an abbreviation or a foreign name. Any stem may come before it, and few contain it."""

_Letters = dict[str, dict[str, str]]
"""For each symbol of the model, its letters with their deep symbols."""


class _Harmony:
    """Rules make endings agree with a stem, but the end of a lemma is on the tag side, where no rule looks.

    `groups` are the letters that go together. A stem with none of them goes with the last group.
    """

    def __init__(self, groups: list[str]) -> None:
        self._names = {letter: f" {number}" for number, group in enumerate(groups) for letter in group}
        self._neutral = f" {len(groups) - 1}"

    def after(self, group: str, letter: str) -> str:
        return self._names.get(letter, group)

    def allows(self, group: str, tail: Tail) -> bool:
        """A tail's letters that the deep stem lacks are an ending."""
        letters = [tag for tag in tail.tags if len(tag) == 1]
        for letter in letters[: len(tail.deep)]:
            group = self.after(group, letter)
        return all(self.after(group, letter) in (group, group or self._neutral) for letter in letters[len(tail.deep) :])


def guesser_lexicon(
    lexicon: Lexicon, classes: ClassTable | None, words: list[Word], settings: Settings, pairs: list[Pair]
) -> Lexicon | None:
    """The guesser for a lexicon that does not yet hold its word lists, or None if it has no open class."""
    frame = Frame(lexicon, classes, settings)
    listed = word_entries(_rare_words(words), classes, []) if classes else []
    samples: dict[tuple[str, bool], list[tuple[str, Tail]]] = defaultdict(list)
    for name, entry in [*frame.stems, *(stem for _, stems in listed for stem in stems)]:
        stem, tail = split_entry(entry)
        if stem and frame.is_open(name):
            samples[frame.entrance(name), stem[0].isupper()].append((stem, tail))
    if not samples:
        return None
    tails = list({tail: None for found in samples.values() for _, tail in found})
    endings = frame.endings(tail.continuation for tail in tails)
    items: list[Tail | Entry] = [*tails, *(entry for entries in endings.values() for entry in entries)]
    morphophonemes = {pair.deep for pair in pairs} - {pair.deep for pair in pairs if pair.deep == pair.surface}
    named = {symbol for item in items for symbol in item.tags + item.deep} - morphophonemes
    stems = [stem for found in samples.values() for stem, _ in found]
    letters = _letter_kinds(stems, named, plain_symbols(pairs), settings)
    groups = settings.guesser.get("harmony", [])
    separated = {tail for tail in tails if not tail.deep and _may_begin_with(_SEPARATOR, tail.continuation, endings)}
    spelling: dict[str, list[Entry]] = {}
    for (entrance, capitalised), found in samples.items():
        name = f"{entrance} {capitalised:d} "
        spelling.setdefault(entrance, []).append(Entry((), (), name + START))
        harmony = _Harmony([] if capitalised else groups)
        spelling |= _spelling_classes(name, found, letters, capitalised, harmony, separated)
    return frame.around(spelling)


def _may_begin_with(symbol: str, name: str, endings: dict[str, list[Entry]]) -> bool:
    names = [name]
    for name in names:
        for entry in endings.get(name, []):
            if symbol in entry.deep:
                return True
            if not entry.deep and entry.continuation not in names:
                names.append(entry.continuation)
    return False


def _rare_words(words: list[Word]) -> list[Word]:
    simple = sorted((word for word in words if is_model(word) or word.pos == "X"), key=lambda word: word.weight)
    if len(simple) <= _FEW_STEMS:
        return simple
    lightest = simple[len(simple) // 10].weight
    return [word for word in simple if word.weight >= lightest]


def _letter_kinds(stems: list[str], named: set[str], plain: dict[str, str], settings: Settings) -> _Letters:
    """A letter that an ending names is no longer `OTHER`, and neither is a mark of the rules."""
    counts = Counter("".join(stems))
    letters = {*counts, *(symbol for symbol in named if len(symbol) == 1 and (symbol.isalnum() or symbol == "'"))}
    letters -= {*settings.morpheme_boundaries, *settings.compound_boundaries, " "}
    kinds: _Letters = {_CAPITAL: {}, _DIGIT: {}, _RARE: {OTHER: OTHER}}
    for letter in sorted(letters.union(plain)):
        common = letter.isalpha() and counts[letter] > counts.total() * _RARE_SHARE
        kind = _CAPITAL if letter.isupper() else _DIGIT if letter.isdigit() else letter if common else _RARE
        kinds.setdefault(kind, {})[letter] = plain.get(letter, letter)
    return kinds


def _spelling_classes(
    name: str,
    samples: list[tuple[str, Tail]],
    letters: _Letters,
    capitalised: bool,
    harmony: _Harmony,
    separated: set[Tail],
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
    stops = cache(lambda context: list(_stops(model, context, tails, separated)) if context != START else [])
    pending = [(START, "")]
    seen = set(pending)
    for context, group in pending:
        entries = classes[f"{name}{context}{group}"] = [
            Entry(*tail, _rounded(cost)) for tail, cost in stops(context) if harmony.allows(group, tail)
        ]
        for kind, members in letters.items():
            if not members or (context == START and kind != _RARE and (kind == _CAPITAL) != capitalised):
                continue
            following = (model.context(context + kind), harmony.after(group, kind))
            if following not in seen:
                seen.add(following)
                pending.append(following)
            clash = _DISHARMONY * (group not in ("", following[1]))
            weight, target = (
                _rounded(model.cost(context, kind) + math.log(len(members)) + clash),
                name + "".join(following),
            )
            spelled = [
                Entry((letter,), (deep,), target, _SEPARATOR_WEIGHT * (letter == _SEPARATOR and bool(separated)))
                for letter, deep in members.items()
            ]
            if len(spelled) == 1:
                entries.append(spelled[0]._replace(weight=weight))
            else:
                entries.append(Entry((), (), f"{target} by {kind}", weight))
                classes[f"{target} by {kind}"] = spelled
    return classes


def _stops(model: StemModel[Tail], context: str, tails: list[Tail], always: set[Tail]) -> Iterator[tuple[Tail, float]]:
    ranked = sorted((model.cost(context, tail), tail) for tail in tails)
    for rank, (cost, tail) in enumerate(ranked):
        if rank < _LEAST_TAILS or tail in always or cost < -math.log(_LEAST_PROBABILITY):
            yield tail, cost


def _rounded(weight: float) -> float:
    return round(weight / _WEIGHT_STEP) * _WEIGHT_STEP
