"""Finds the tag forms of a lemma, by trying other tags in place of those that its dictionary form has."""

import re
from collections.abc import Container, Iterator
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


class _Onward(NamedTuple):
    final: bool
    targets: dict[str, _States]
    """Where each symbol of the tag tape leads, in the order of the tag map and then of the lexicon."""


class Inflector:
    def __init__(self, machine: Machine, settings: Settings) -> None:
        self._machine, self._tag_map = machine, TagMap(settings)
        self._symbols = {symbol for label in machine.labels for symbol in label[:3]}
        names = sorted({label.tag for label in machine.labels if len(label.tag) > 1}, key=len, reverse=True)
        self._symbol = re.compile("|".join([*map(re.escape, names), "."]), re.DOTALL)
        self._restarts = {*settings.compound_boundaries, *settings.derivations}
        self._inflections = {label.tag for label in machine.labels if self._tag_map.is_tag(label.tag)} - self._restarts
        self._by_lemma = {name for row in settings.tag_map if row.endings for name in feature_names(row)}
        mapped = dict.fromkeys(tag for row in settings.tag_map for tag in row.tags)
        self._ranks = {tag: rank for rank, tag in enumerate(mapped)}
        self._omitted = set(settings.paradigm_omits)
        self._promises = self._find_promises()
        self._onward = lru_cache(_REMEMBERED_STEPS)(self._find_onward)

    def stem_of(self, tag_form: str) -> Stem:
        symbols = self._symbol.findall(tag_form)
        while symbols and symbols[-1] in self._inflections:
            symbols.pop()
        return tuple(symbols)

    def knows(self, stem: Stem) -> bool:
        return next(self._tag_forms(stem, "", self._inflections), None) is not None

    def cells(self, stems: list[Stem], request: Request) -> list[list[str]]:
        """The tag forms that have the wanted features, in groups by their other features, the fewest first.

        Forms with no others, or else with only those of the dictionary form, are the one group.
        """
        cells: dict[_Features, list[str]] = {}
        # Nearly always some form has no tag beyond those that are expected, and that is far quicker to find.
        for allowed in self._tags_to_try(request):
            cells = {}
            for stem in stems:
                for tags, others in self._matches(stem, request, allowed):
                    cells.setdefault(others, []).append(tags)
            usual = [tags for others, group in cells.items() if others <= request.usual.items() for tags in group]
            if usual:
                return [cells.get(frozenset(), usual)]
        return [cells[others] for others in sorted(cells, key=len)]

    def unknown_label(self, pos: str, wanted: dict[str, str]) -> str:
        """Names the choices if no reading of the grammar has this part of speech or one of these features."""
        known: dict[str, set[str]] = {"pos": {row.pos for row in self._tag_map.rows}}
        for name, _, values in (feature.partition("=") for row in self._tag_map.rows for feature in row.features):
            known.setdefault(name.rstrip("+"), set()).update(values.split(","))
        for name, values in {"pos": pos, **wanted}.items():
            if values and not known.get(name, set()).issuperset(str(values).split(",")):
                choices = ", ".join(sorted(known.get(name, known.keys() - {"pos"}) - {""}))
                return f"the grammar has no {name}={values}; it has {choices or 'no tag map'}"
        return ""

    def _tags_to_try(self, request: Request) -> tuple[set[str], set[str]]:
        """Those that give only expected features, and all that the wanted features allow."""
        expected, possible = set(), set()
        values = {name: {value, *value.split(",")} for name, value in request.wanted.items()}
        for tag in self._inflections:
            promises = self._promises.get(tag, {})
            if tag in self._omitted and tag not in self._ranks:
                continue
            if all(name not in values or value in values[name] for name, value in promises.items()):
                if all(name in values or request.usual.get(name) == value for name, value in promises.items()):
                    expected.add(tag)
                elif tag not in self._omitted:
                    possible.add(tag)
        return expected, expected | possible

    def _matches(self, stem: Stem, request: Request, allowed: set[str]) -> Iterator[tuple[str, _Features]]:
        lemma, pos, wanted, _ = request
        for tags, category in self._tag_forms(stem, lemma, allowed):
            if pos in ("", category.pos):
                features = parse_features(category.feats)
                if all(features.get(name) == value or name in self._by_lemma for name, value in wanted.items()):
                    others = features.keys() - wanted.keys() - self._by_lemma
                    yield tags, frozenset((name, features[name]) for name in others)

    def paradigm(self, stem: Stem) -> list[str]:
        return [tags for tags, _ in self._tag_forms(stem, "", self._inflections - self._omitted)]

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

    def _tag_forms(self, stem: Stem, lemma: str, allowed: Container[str]) -> Iterator[tuple[str, Category]]:
        states, inherited = frozenset([0]), []
        for symbol in stem:
            states = self._onward(states).targets.get(symbol if symbol in self._symbols else OTHER, frozenset())
            if symbol in self._restarts:
                inherited = [symbol]
            elif symbol in self._inflections:
                inherited.append(symbol)
        pending: list[tuple[tuple[str, ...], _States]] = [((), states)]
        for _ in range(_MOST_TAG_FORMS):
            if not pending:
                return
            tags, states = pending.pop()
            final, targets = self._onward(states)
            if final:
                rows = self._tag_map.rows_for([*inherited, *tags])
                yield "".join(stem + tags), self._tag_map.category(rows, f"^{lemma}")
            if len(tags) < _MOST_TAGS:
                pending += [((*tags, tag), after) for tag, after in reversed(targets.items()) if tag in allowed]

    def _find_onward(self, states: _States) -> _Onward:
        automaton, labels = self._machine
        seen, pending = set(states), list(states)
        targets: dict[str, set[int]] = {}
        first_labels: dict[str, int] = {}
        while pending:
            for label, target in automaton.arcs(pending.pop()):
                if tag := labels[label].tag:
                    targets.setdefault(tag, set()).add(target)
                    first_labels[tag] = min(label, first_labels.get(tag, label))
                elif target not in seen:
                    seen.add(target)
                    pending.append(target)
        in_order = sorted(targets, key=lambda tag: (self._ranks.get(tag, len(self._ranks)), first_labels[tag]))
        return _Onward(
            any(automaton.finals[state] for state in seen), {tag: frozenset(targets[tag]) for tag in in_order}
        )
