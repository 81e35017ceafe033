"""What a set of rules asks, before any of it is compiled: section 4.1, with twolc's `except` and `--resolve`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from pyfoma import FST

from spacy_twolevel.compiler.textbook.algebra import (
    Letter,
    arc_budget,
    intersect,
    is_empty,
    letters_of,
    one_of,
    overlap,
    subtract,
)
from spacy_twolevel.compiler.textbook.alphabet import EDGE, PairAlphabet
from spacy_twolevel.compiler.textbook.filters import Surroundings
from spacy_twolevel.grammar.expressions import PairSet, parts_of
from spacy_twolevel.grammar.rules import Arrow, Rule


@dataclass
class Demand:
    """One arrow, which becomes one filter."""

    rules: list[Rule]
    """Where it comes from: one rule, or all those of a batch."""
    arrow: Arrow
    centre: FST
    contexts: list[Surroundings]
    seen: frozenset[str]
    """The diacritics that its rules name. It sees no others."""
    pairs: frozenset[Letter]
    """The centre, if that is a set of pairs. Other centres have no part in batches and conflicts."""


def demands_of(cases: list[Rule], alphabet: PairAlphabet) -> Iterator[Demand]:
    """`<=>` is a restriction and a coercion. As in the thesis, a coercion is about one deep symbol."""
    parts = parts_of(*(expression for rule in cases for expression in rule.expressions))
    seen = alphabet.diacritics & {symbol for part in parts if isinstance(part, PairSet) for symbol in part.deep or ()}
    for rule in cases:
        centre, pairs = alphabet.compile(rule.centre), frozenset[Letter]()
        if not rule.standalone and is_empty(subtract(centre, one_of(alphabet.letters))):
            pairs = frozenset(letters_of(centre) - {EDGE})
            centre = one_of(pairs)
        contexts = without(*([*map(alphabet.surroundings, each)] for each in (rule.contexts, rule.exceptions)))
        for arrow in [Arrow.RESTRICT, Arrow.COERCE] if rule.arrow is Arrow.BOTH else [rule.arrow]:
            if arrow is Arrow.COERCE and pairs:
                for deep in sorted({pair[0] for pair in pairs}):
                    own = frozenset(pair for pair in pairs if pair[0] == deep)
                    yield Demand([rule], arrow, one_of(own), contexts, seen, own)
            else:
                yield Demand([rule], arrow, centre, contexts, seen, pairs)


def without(contexts: list[Surroundings], exceptions: list[Surroundings]) -> list[Surroundings]:
    """A place escapes an exception if its left side does not match, or if that matches and its right side does not."""
    for exception in exceptions:
        remaining = []
        for left, right in contexts:
            if not (overlap(left, exception.left) and overlap(right, exception.right)):
                remaining.append(Surroundings(left, right))
                continue
            remaining.append(Surroundings(subtract(left, exception.left), right))
            remaining.append(Surroundings(intersect(left, exception.left), subtract(right, exception.right)))
        contexts = [context for context in remaining if not any(map(is_empty, context))]
        arc_budget()(sum(side.arccount() for context in contexts for side in context))
    return contexts


def in_batches(demands: list[Demand]) -> list[Demand]:
    """Section 4.1: of several restrictions on one pair it is enough that one allows it, so they form one batch rule."""
    restrictors: dict[Letter, list[int]] = defaultdict(list)
    result = []
    for number, demand in enumerate(demands):
        if demand.arrow is Arrow.RESTRICT and demand.pairs:
            for pair in demand.pairs:
                restrictors[pair].append(number)
        else:
            result.append(demand)
    for numbers in sorted(set(map(tuple, restrictors.values()))):
        batch = [demands[number] for number in numbers]
        pairs = frozenset(pair for pair in restrictors if tuple(restrictors[pair]) == numbers)
        rules = [rule for demand in batch for rule in demand.rules]
        contexts = [context for demand in batch for context in demand.contexts]
        seen = frozenset(mark for demand in batch for mark in demand.seen)
        result.append(Demand(rules, Arrow.RESTRICT, one_of(pairs), contexts, seen, pairs))
    return result


def resolve_conflicts(demands: list[Demand], alphabet: PairAlphabet) -> None:
    """Where one coercion's contexts lie within those of another on the same deep symbol, they become its exceptions."""
    earlier: dict[str, list[Demand]] = defaultdict(list)
    for second in demands:
        if second.arrow is Arrow.COERCE and second.pairs:
            rivals = earlier[min(second.pairs)[0]]
            for first in rivals:
                # As in HFST, a rule also yields to one that asks for the very same pairs.
                if first.pairs == second.pairs or first.pairs.isdisjoint(second.pairs):
                    _resolve(first, second, alphabet)
            rivals.append(second)


def _resolve(first: Demand, second: Demand, alphabet: PairAlphabet) -> None:
    def occurs(word: Surroundings, *contexts: Surroundings) -> bool:
        return all(overlap(*sides) for sides in zip(word, *contexts, strict=True))

    def covers(general: Demand, specific: Demand) -> bool:
        rests = (rest for context in specific.contexts for rest in without([context], general.contexts))
        return not any(occurs(any_word, rest) for rest in rests)

    word, any_word = alphabet.within_word(first.seen | second.seen), alphabet.within_word(alphabet.diacritics)
    if any(occurs(word, *both) for both in product(first.contexts, second.contexts)):
        for general, specific in [(first, second), (second, first)]:
            if covers(general, specific):
                general.contexts = without(general.contexts, specific.contexts)
                general.seen |= specific.seen
                return
