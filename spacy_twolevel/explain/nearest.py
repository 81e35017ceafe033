"""Finds the path through the lexicon that comes nearest to a refused word."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from spacy_twolevel.automata.machine import EMPTY, WEIGHT_UNIT, Label
from spacy_twolevel.explain.lockstep import BLOCKED
from spacy_twolevel.explain.parser import Configuration, Parser
from spacy_twolevel.grammar.symbols import Pair

# In the units of the lexicon's weights, so that a common word may break a rule more than a rare compound does.
_BROKEN_RULE_COST = 4.0
_INFEASIBLE_PAIR_COST = 16.0
_STEP_COST = 0.001
_MOST_BROKEN_RULES = 4
_MOST_PATHS = 100_000


class _Path(NamedTuple):
    end: Configuration
    infeasible: int
    """How many of its pairs are not feasible, leaving out those of marks that the rules forgot to declare."""
    last: Label | None
    rest: "_Path | None"

    def labels(self) -> list[Label]:
        labels = []
        path: _Path | None = self
        while path and path.last:
            labels.append(path.last)
            path = path.rest
        return labels[::-1]


def nearest_path(parser: Parser, word: str) -> list[Label] | None:
    """The cheapest way to spell a word by breaking a few rules or by one infeasible pair: Dijkstra's algorithm."""
    order = count()
    queue = [(0.0, next(order), False, _Path(parser.start, 0, None, None))]
    settled: set[tuple[Configuration, int]] = set()
    while queue and len(settled) < _MOST_PATHS:
        cost, _, finished, path = heapq.heappop(queue)
        if finished:
            return path.labels()
        if (path.end, path.infeasible) in settled:
            continue
        settled.add((path.end, path.infeasible))
        broken = path.end.rules.count(BLOCKED)
        for extra, ends, longer in _extensions(parser, path, word):
            now_broken = longer.end.rules.count(BLOCKED)
            if now_broken <= (0 if longer.infeasible else _MOST_BROKEN_RULES):
                total = cost + extra + _BROKEN_RULE_COST * (now_broken - broken)
                heapq.heappush(queue, (total, next(order), ends, longer))
    return None


def _extensions(parser: Parser, path: _Path, word: str) -> Iterator[tuple[float, bool, _Path]]:
    """Each way to go on, after its cost and whether it ends the word."""
    here = path.end
    if here.offset == len(word) and parser.lexicon.automaton.finals[here.lexicon]:
        yield 0.0, True, path._replace(end=here._replace(rules=parser.rules.finish(here.rules)))
    for label, target in parser.moves(here, word):
        yield _cost(label), False, _Path(parser.after(here, label, target), path.infeasible, label, path)
    if BLOCKED in here.rules:
        return
    letter = word[here.offset : here.offset + 1]
    for label, target in parser.arcs(here, word):
        forgotten = not (parser.rules.declares(label.deep) or label.deep.isalnum())
        if label.deep and (forgotten or not path.infeasible):
            for there, surface in _misspellings(parser, here, label.deep, target, letter):
                longer = _Path(there, path.infeasible + (not forgotten), label._replace(surface=surface), path)
                yield _cost(label) + _INFEASIBLE_PAIR_COST, False, longer
    if letter and not path.infeasible and Pair(EMPTY, letter) not in parser.rules.realizations(EMPTY):
        longer = _Path(here._replace(offset=here.offset + 1), 1, Label(EMPTY, EMPTY, letter), path)
        yield _STEP_COST * 2 + _INFEASIBLE_PAIR_COST, False, longer


def _misspellings(
    parser: Parser, here: Configuration, deep: str, target: int, letter: str
) -> Iterator[tuple[Configuration, str]]:
    """A deep symbol written as the next letter or left out, while the rules read one of its feasible pairs."""
    feasible = parser.rules.realizations(deep)
    readings = [parser.rules.step(here.rules, pair) for pair in feasible] or [here.rules]
    for surface in dict.fromkeys([letter, EMPTY]):
        if Pair(deep, surface) not in feasible:
            for states in readings:
                yield Configuration(target, states, here.offset + len(surface)), surface


def _cost(label: Label) -> float:
    return max(label.weight, 0) / WEIGHT_UNIT + _STEP_COST
