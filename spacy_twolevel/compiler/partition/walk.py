"""Walks all the tapes' lexicons at once, with the rule automaton beside them."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.compiler.language import Labels
from spacy_twolevel.compiler.partition.centres import Column
from spacy_twolevel.compiler.partition.lexicons import FINISHED, Branch, LexiconArc
from spacy_twolevel.compiler.partition.rules import PartitionAutomaton
from spacy_twolevel.grammar.partition import Features

Written = tuple[tuple[str, ...], ...]
"""Some symbols for each of several tapes."""


class Transition(NamedTuple):
    target: int
    tags: Written
    deep: Written
    surface: Written


START, ACCEPT = 0, 1


class _Place(NamedTuple):
    branches: tuple[Branch, ...]
    rule_state: int
    agreed: Features


def walk(openings: list[list[LexiconArc]], surface_tapes: int, rules: PartitionAutomaton) -> list[list[Transition]]:
    """Each state's steps on the paths from `START` to `ACCEPT`."""
    realizations: dict[Column, list[tuple[Labels, Written]]] = {}
    for column, label in rules.columns.items():
        surface: Written = tuple((sign.symbol,) if sign else () for sign in column[len(openings) :])
        realizations.setdefault(column[: len(openings)], []).append((label, surface))
    silence = ((),) * surface_tapes
    numbers: dict[_Place, int] = {}
    places: list[_Place] = []

    def steps(
        tapes: Sequence[list[LexiconArc]], states: list[int], agreed: Features, surface: Written
    ) -> Iterator[Transition]:
        for moves in product(*tapes):
            branches, tags, deep, demands = zip(*moves, strict=True)
            if (unified := _unify(agreed, demands)) is None:
                continue
            for state in states:
                place = _Place(branches, state, unified)
                if place not in numbers:
                    numbers[place] = len(places) + 2
                    places.append(place)
                yield Transition(numbers[place], tags, deep, surface)

    graph = [list(steps(openings, rules.starts(), (), silence)), []]
    for branches, state, agreed in places:
        staying = [[LexiconArc(branch)] for branch in branches]
        found: list[Transition] = []
        for signs in product(*([None, *branch.moves] for branch in branches)):
            for label, surface in realizations.get(signs, ()):
                if states := rules.step(state, label):
                    tapes = zip(signs, branches, staying, strict=True)
                    moves = [branch.moves[sign] if sign else stay for sign, branch, stay in tapes]
                    found += steps(moves, states, agreed, surface)
        if all(branch is FINISHED for branch in branches) and rules.is_final(state):
            found.append(Transition(ACCEPT, ((),) * len(branches), ((),) * len(branches), silence))
        graph.append(found)
        if len(graph) % 1024 == 0:
            limits.STATES.check(len(places), "the grammar")
    return _trimmed(graph)


def _unify(agreed: Features, demands: Sequence[Features]) -> Features | None:
    if not any(demands):
        return agreed
    values = dict(agreed)
    for features in demands:
        for name, allowed in features:
            values[name] = values.get(name, allowed) & allowed
    return tuple(sorted(values.items())) if all(values.values()) else None


def _trimmed(graph: list[list[Transition]]) -> list[list[Transition]]:
    sources: list[list[int]] = [[] for _ in graph]
    for state, steps in enumerate(graph):
        for step in steps:
            sources[step.target].append(state)
    useful, stack = {ACCEPT}, [ACCEPT]
    while stack:
        fresh = set(sources[stack.pop()]) - useful
        useful |= fresh
        stack += fresh
    return [[step for step in steps if step.target in useful] for steps in graph]
