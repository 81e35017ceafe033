"""Finds the path through the lexicon that comes nearest to a refused word.

The rules read a right form, while the word is allowed to differ from it in a few pairs. Letting a rule break
instead would make every later fault against it free; that is kept for deep forms that have no right form.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import EMPTY, SILENT, SURFACE, WEIGHT_UNIT, Label
from spacy_twolevel.compiler.rules_alone import narrowed
from spacy_twolevel.explain.lockstep import BLOCKED, States
from spacy_twolevel.explain.parser import Configuration, Parser, features_after
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules

# Penalties are in the units of the lexicon's weights: a common word may have a fault more than a rare compound.
_WRONG_PAIR = 5
_LOST_LETTER = 10
_ADDED_LETTER = 14
_BROKEN_RULE = 15
_INFEASIBLE_PAIR = 19
_MOST_PENALTY = 20
_TIE_BREAK = 0.001
_MOST_PATHS = 24_000


class _Path(NamedTuple):
    end: Configuration
    penalty: int
    last: Label
    rest: "_Path | None"

    def labels(self) -> list[Label]:
        labels = []
        path = self
        while path.rest:
            labels.append(path.last)
            path = path.rest
        return labels[::-1]


class _Move(NamedTuple):
    label: Label
    """As the word has it."""
    end: Configuration
    penalty: int
    cost: float = 0.0
    """Counts like a weight, and not towards the most that a path may be penalized."""


def nearest_path(parser: Parser, word: str) -> list[Label] | None:
    """The lightest path, penalties included, by Dijkstra's algorithm. None where there is none near enough."""
    if parser.rules_alone:
        return _obeying_most(parser, parser.rules_alone, word)
    order, steps_left = count(), limits.PARSE_STEPS.value
    queue = [(0.0, next(order), _Path(parser.start, 0, SILENT, None))]
    least_penalty: dict[Configuration, int] = {}
    offsets = parser.lexicon.automaton.offsets
    crowding: Counter[int] = Counter()
    room = _MOST_PATHS // max(len(word), 12)  # for each letter
    while queue and steps_left > 0:
        cost, _, path = heapq.heappop(queue)
        here = path.end
        if here.offset > len(word):
            return path.labels()
        if least_penalty.get(here, _MOST_PENALTY + 1) <= path.penalty or crowding[here.offset] > room:
            continue
        least_penalty[here] = path.penalty
        crowding[here.offset] += 1
        steps_left -= offsets[here.lexicon + 1] - offsets[here.lexicon]
        for label, there, penalty, extra in _moves(parser, here, word, _MOST_PENALTY - path.penalty):
            if path.penalty + penalty <= _MOST_PENALTY:
                total = cost + penalty + extra + max(label.weight, 0) / WEIGHT_UNIT + _TIE_BREAK * bool(label.deep)
                heapq.heappush(queue, (total, next(order), _Path(there, path.penalty + penalty, label, path)))
    return None


def _obeying_most(parser: Parser, rules: CompiledRules, word: str) -> list[Label]:
    """With no lexicon any deep form will do, so take the shortest that obeys each rule in turn where it can."""
    if paths := Parser(parser.lexicon, narrowed(rules, [word], SURFACE, lenient=True)).paths(word):
        return list(paths[0])
    # No pair writes one of the letters.
    deep = {pair.surface: pair.deep for pair in sorted(rules.pairs, key=lambda pair: pair.deep == pair.surface)}
    return [Label(deep.get(letter, letter), deep.get(letter, letter), letter) for letter in word]


def _moves(parser: Parser, here: Configuration, word: str, allowance: int) -> Iterator[_Move]:
    """The move that ends the word reads past its end."""
    broken = BLOCKED in here.rules
    if here.offset == len(word) and parser.lexicon.automaton.finals[here.lexicon]:
        states = parser.rules.finish(here.rules)
        yield _Move(SILENT, Configuration(0, states, len(word) + 1), _breaking(states) - _breaking(here.rules))
    for label, target in parser.moves(here, word):
        there = parser.after(here, label, target)
        unchecked = broken and label.deep != label.surface and _is_letter(parser, label.deep)
        yield _Move(label, there, _breaking(there.rules) - _breaking(here.rules) + _WRONG_PAIR * bool(unchecked))
    if not broken:
        for label, target in [*parser.arcs(here, word), (SILENT, here.lexicon)]:
            if label.deep or (label is SILENT and target == here.lexicon):
                yield from _misspellings(parser, here, label, target, word, allowance)


def _breaking(states: States) -> int:
    """One fault often breaks several rules."""
    return _BROKEN_RULE + states.count(BLOCKED) if BLOCKED in states else 0


def _is_letter(parser: Parser, deep: str) -> bool:
    return not deep or Pair(deep, deep) in parser.rules.realizations(deep)


def _misspellings(
    parser: Parser, here: Configuration, label: Label, target: int, word: str, allowance: int
) -> Iterator[_Move]:
    """The rules read one pair of a deep symbol, or of a gap, and the word has another."""
    feasible, features = parser.rules.realizations(label.deep), features_after(here, label) or frozenset()
    # A mark that the rules forgot to declare is wrong wherever it stands, so it may be wrong more than once.
    forgotten = bool(label.deep) and not (parser.rules.declares(label.deep) or label.deep.isalnum())
    fitting = [pair.surface for pair in feasible if word.startswith(pair.surface, here.offset)]
    for surface in dict.fromkeys([*fitting, word[here.offset : here.offset + 1], EMPTY]):
        if surface in fitting or not (label.deep or surface):
            penalty = _WRONG_PAIR if bool(label.deep) == bool(surface) else _ADDED_LETTER if surface else _LOST_LETTER
        else:
            penalty = 0 if forgotten else _INFEASIBLE_PAIR
        if penalty > allowance:
            continue
        readings = [parser.rules.step(here.rules, pair) for pair in feasible if pair.surface != surface]
        if not feasible or not label.deep:
            readings.append(here.rules)
        # Of two equal faults, the likelier is a letter that was left as it is.
        cost = (0 if penalty else _INFEASIBLE_PAIR) + _TIE_BREAK * (surface != label.deep)
        for states in readings:
            if BLOCKED not in states:
                there = Configuration(target, states, here.offset + len(surface), True, features)
                yield _Move(label._replace(surface=surface), there, penalty, cost)
