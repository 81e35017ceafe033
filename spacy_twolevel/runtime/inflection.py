"""Finds the tag forms of a lemma, by trying other tags in place of those that its dictionary form has."""

import re
from collections.abc import Container, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from spacy_twolevel.automata.machine import OTHER, Machine
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime.categories import Category, TagMap, feature_names, parse_features

_MOST_TAGS = 16
_MOST_TAG_FORMS = 20_000
_REMEMBERED_STEPS = 20_000

Stem = tuple[str, ...]
"""The symbols of a tag form up to the last letter of its lemma."""
_States = frozenset[int]
_Features = frozenset[tuple[str, str]]


class Request(NamedTuple):
    lemma: str
    pos: str
    wanted: dict[str, str]
    usual: dict[str, str]
    """The features of the dictionary form."""


class Cell(NamedTuple):
    tags: str
    category: Category


class _Query(NamedTuple):
    pos: str
    wanted: _Features
    usual: _Features


class _Point(NamedTuple):
    """Where a stem leads. The words of one inflection class share theirs, and so what is found out about it."""

    states: _States
    inherited: tuple[str, ...]
    """The tags inside the stem that count for the whole word."""


class _Onward(NamedTuple):
    final: bool
    targets: dict[str, _States]
    """Where each inflectional tag leads, in the order of the tag map and then of the lexicon."""


class Inflector:
    """Walks a machine's tag tape, to list the tags that can follow a stem."""

    def __init__(self, machine: Machine, settings: Settings) -> None:
        self._machine, self._tag_map = machine, TagMap(settings)
        self._symbols = {symbol for label in machine.labels for symbol in label[:3]}
        names = sorted({label.tag for label in machine.labels if len(label.tag) > 1}, key=len, reverse=True)
        self._symbol = re.compile("|".join([*map(re.escape, names), "."]), re.DOTALL)
        self._restarts = {*settings.compound_boundaries, *settings.derivations}
        tags = {label.tag for label in machine.labels if self._tag_map.is_tag(label.tag)}
        self._inflections = tags - self._restarts - {OTHER}
        self._by_lemma = {name for row in settings.tag_map if row.endings for name in feature_names(row)}
        mapped = dict.fromkeys(tag for row in settings.tag_map for tag in row.tags)
        self._ranks = {tag: rank for rank, tag in enumerate(mapped)}
        self._omitted = set(settings.paradigm_omits)
        self._promises = self._find_promises()
        self._endings = set(self._tag_map.endings)
        self._onward = lru_cache(_REMEMBERED_STEPS)(self._find_onward)
        self._tags = [label.tag for label in machine.labels]
        self._step = lru_cache(_REMEMBERED_STEPS)(self._find_step)
        self._after = lru_cache(_REMEMBERED_STEPS)(self._find_point)
        self._has_cells = lru_cache(_REMEMBERED_STEPS)(self._find_any_cell)
        self._matches = lru_cache(_REMEMBERED_STEPS)(self._find_matches)
        self._tags_to_try = lru_cache(_REMEMBERED_STEPS // 10)(self._find_tags_to_try)

    def stem_of(self, tag_form: str) -> Stem:
        symbols = self._symbol.findall(tag_form)
        while symbols and symbols[-1] in self._inflections:
            symbols.pop()
        return tuple(symbols)

    def knows(self, stem: Stem) -> bool:
        return self._has_cells(self._after(stem))

    def cells(self, stems: Iterable[Stem], request: Request) -> list[list[Cell]]:
        """The cells that have the wanted features, in groups by their other features, the fewest first.

        Cells with no others, or else with only those of the dictionary form, are the one group.
        """
        points = [("".join(stem), self._after(stem)) for stem in stems]
        ending = self._longest_ending(request.lemma)
        query = _Query(request.pos, frozenset(request.wanted.items()), frozenset(request.usual.items()))
        groups: dict[_Features, list[Cell]] = {}
        # Nearly always some form has no tag beyond those that are expected, and that is far quicker to find.
        for widely in (False, True):
            groups = {}
            for start, point in points:
                for tags, category, others in self._matches(point, ending, query, widely):
                    groups.setdefault(others, []).append(Cell(start + tags, category))
            usual = [cell for others, group in groups.items() if others <= query.usual for cell in group]
            if usual:
                return [groups.get(frozenset(), usual)]
        return [groups[others] for others in sorted(groups, key=len)]

    def paradigm(self, stem: Stem) -> list[str]:
        allowed = self._inflections - self._omitted
        return ["".join(stem) + tags for tags, _ in self._continuations(self._after(stem), "", allowed)]

    def _longest_ending(self, lemma: str) -> str:
        """All that the tag map sees of a lemma."""
        marked = f"^{lemma}"
        return next((marked[cut:] for cut in range(len(marked)) if marked[cut:] in self._endings), "")

    def _find_any_cell(self, point: _Point) -> bool:
        return next(self._continuations(point, "", self._inflections), None) is not None

    def _find_tags_to_try(self, query: _Query) -> tuple[set[str], set[str]]:
        """Those that give only expected features, and all that the wanted features allow."""
        expected, possible = set(), set()
        values = {name: {value, *value.split(",")} for name, value in query.wanted}
        for tag in self._inflections:
            promises = self._promises.get(tag, {})
            if tag in self._omitted and tag not in self._ranks:
                continue
            if all(name not in values or value in values[name] for name, value in promises.items()):
                if all(name in values or (name, value) in query.usual for name, value in promises.items()):
                    expected.add(tag)
                elif tag not in self._omitted:
                    possible.add(tag)
        return expected, expected | possible

    def _find_matches(
        self, point: _Point, ending: str, query: _Query, widely: bool
    ) -> list[tuple[str, Category, _Features]]:
        matches, wanted = [], dict(query.wanted)
        for tags, category in self._continuations(point, ending, self._tags_to_try(query)[widely]):
            if query.pos in ("", category.pos):
                features = parse_features(category.feats)
                if all(features.get(name) == value or name in self._by_lemma for name, value in wanted.items()):
                    others = features.keys() - wanted.keys() - self._by_lemma
                    matches.append((tags, category, frozenset((name, features[name]) for name in others)))
        return matches

    def _find_promises(self) -> dict[str, dict[str, str]]:
        """For each tag, the features that every reading with it has, if perhaps among other values."""
        promises: dict[str, dict[str, str]] = {}
        for row in self._tag_map.rows:
            for tag in row.tags:
                for name, _, value in (feature.partition("=") for feature in row.features):
                    if len(row.tags) == 1 and value and not row.endings:
                        promises.setdefault(tag, {})[name.rstrip("+")] = value
                    elif not name.endswith("+"):
                        promises.get(tag, {}).pop(name, None)
        return promises

    def _find_point(self, stem: Stem) -> _Point:
        states, inherited = frozenset([0]), []
        for symbol in stem:
            states = self._step(states, symbol if symbol in self._symbols else OTHER)
            if symbol in self._restarts:
                inherited = [symbol]
            elif symbol in self._inflections:
                inherited.append(symbol)
        return _Point(states, tuple(inherited))

    def _continuations(self, point: _Point, ending: str, allowed: Container[str]) -> Iterator[tuple[str, Category]]:
        pending: list[tuple[tuple[str, ...], _States]] = [((), point.states)]
        for _ in range(_MOST_TAG_FORMS):
            if not pending:
                return
            tags, states = pending.pop()
            final, targets = self._onward(states)
            if final:
                rows = self._tag_map.rows_for([*point.inherited, *tags])
                yield "".join(tags), self._tag_map.category(rows, ending)
            if len(tags) < _MOST_TAGS:
                pending += [((*tags, tag), after) for tag, after in reversed(targets.items()) if tag in allowed]

    def _find_step(self, states: _States, symbol: str) -> _States:
        """Along a stem only one symbol matters, which is far quicker than finding where each of them leads."""
        automaton, tags = self._machine.automaton, self._tags
        seen, pending, targets = set(states), list(states), set()
        while pending:
            for label, target in automaton.arcs(pending.pop()):
                if tags[label] == symbol:
                    targets.add(target)
                elif not tags[label] and target not in seen:
                    seen.add(target)
                    pending.append(target)
        return frozenset(targets)

    def _find_onward(self, states: _States) -> _Onward:
        automaton, labels = self._machine
        seen, pending = set(states), list(states)
        targets: dict[str, set[int]] = {}
        first_labels: dict[str, int] = {}
        while pending:
            for label, target in automaton.arcs(pending.pop()):
                if (tag := labels[label].tag) in self._inflections:
                    targets.setdefault(tag, set()).add(target)
                    first_labels[tag] = min(label, first_labels.get(tag, label))
                elif not tag and target not in seen:
                    seen.add(target)
                    pending.append(target)
        in_order = sorted(targets, key=lambda tag: (self._ranks.get(tag, len(self._ranks)), first_labels[tag]))
        return _Onward(
            any(automaton.finals[state] for state in seen), {tag: frozenset(targets[tag]) for tag in in_order}
        )
