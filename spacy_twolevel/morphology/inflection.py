"""Finds the tag forms of a lemma, by trying other tags in place of those that its dictionary form has."""

from collections.abc import Callable, Iterable, Iterator

from spacy_twolevel.automata.machine import OTHER, Machine
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.categories import Category, TagMap, feature_names, parse_features

_MOST_TAGS = 16
_MOST_TAG_FORMS = 20_000

_States = frozenset[int]


class Inflector:
    def __init__(self, machine: Machine, settings: Settings) -> None:
        self._machine, self._settings = machine, settings
        self._tag_map = TagMap(settings)
        self._symbols = {symbol for label in machine.labels for symbol in label[:3]}
        self._names = sorted({label.tag for label in machine.labels if len(label.tag) > 1}, key=len, reverse=True)
        self._restarts = {*settings.compound_boundaries, *settings.derivations}
        self._by_lemma = {name for row in settings.tag_map if row.endings for name in feature_names(row)}
        mapped = dict.fromkeys(tag for row in settings.tag_map for tag in row.tags)
        self._ranks = {tag: rank for rank, tag in enumerate(mapped)}
        self._promises = self._find_promises()
        self._moves: dict[_States, dict[str, _States]] = {}

    def split(self, tag_form: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The symbols of a tag form up to the last letter of its lemma, and the tags after that."""
        symbols: list[str] = []
        while tag_form:
            symbols.append(next((name for name in self._names if tag_form.startswith(name)), tag_form[0]))
            tag_form = tag_form[len(symbols[-1]) :]
        cut = len(symbols)
        while cut and self._is_inflection(symbols[cut - 1]):
            cut -= 1
        return tuple(symbols[:cut]), tuple(symbols[cut:])

    def knows(self, stem: tuple[str, ...]) -> bool:
        return next(self._tag_forms(stem, "", lambda _: True), None) is not None

    def matching(self, stem: tuple[str, ...], lemma: str, pos: str, wanted: dict[str, str]) -> list[tuple[int, str]]:
        """The tag forms that have all the wanted features, each with the number of other features that it has."""

        def possible(tag: str) -> bool:
            return all(wanted.get(name, value) == value for name, value in self._promises.get(tag, ()))

        def plain(tag: str) -> bool:
            return all(name in wanted for name, _ in self._promises.get(tag, ())) and possible(tag)

        # Nearly always some form has no tag beyond those that are asked for, and that is far quicker to find.
        for allowed in (plain, possible):
            found = []
            for tags, category in self._tag_forms(stem, lemma, allowed):
                features = parse_features(category.feats)
                asked = all(features.get(name) == value or name in self._by_lemma for name, value in wanted.items())
                if asked and pos in ("", category.pos):
                    found.append((len(features.keys() - wanted.keys() - self._by_lemma), tags))
            if found:
                return found
        return []

    def paradigm(self, stem: tuple[str, ...], lemma: str) -> list[tuple[str, Category]]:
        omitted = set(self._settings.paradigm_omits)
        return list(self._tag_forms(stem, lemma, lambda tag: tag not in omitted))

    def _is_inflection(self, symbol: str) -> bool:
        return self._tag_map.is_tag(symbol) and symbol not in self._restarts

    def _find_promises(self) -> dict[str, list[tuple[str, str]]]:
        """For each tag, the features that every reading with it has. Those that may have several values aside."""
        promises: dict[str, dict[str, str]] = {}
        for row in self._tag_map.rows:
            for tag in row.tags:
                for name, _, value in (feature.partition("=") for feature in row.features):
                    if len(row.tags) == 1 and value and not row.endings and not name.endswith("+"):
                        promises.setdefault(tag, {})[name] = value
                    else:
                        promises.get(tag, {}).pop(name.rstrip("+"), None)
        return {tag: list(features.items()) for tag, features in promises.items()}

    def _tag_forms(
        self, stem: tuple[str, ...], lemma: str, allowed: Callable[[str], bool]
    ) -> Iterator[tuple[str, Category]]:
        """In the order of the tag map, and after it of the lexicon."""
        states, inherited = self._closure([0]), []
        for symbol in stem:
            states = self._next(states).get(symbol if symbol in self._symbols else OTHER, frozenset())
            if symbol in self._restarts:
                inherited = [symbol]
            elif self._tag_map.is_tag(symbol):
                inherited.append(symbol)
        pending: list[tuple[tuple[str, ...], _States]] = [((), states)]
        for _ in range(_MOST_TAG_FORMS):
            if not pending:
                return
            tags, states = pending.pop()
            if any(self._machine.automaton.finals[state] for state in states):
                yield (
                    "".join(stem + tags),
                    self._tag_map.category(self._tag_map.rows_for([*inherited, *tags]), f"^{lemma}"),
                )
            if len(tags) < _MOST_TAGS:
                moves = reversed(self._next(states).items())
                pending += [((*tags, tag), after) for tag, after in moves if self._is_inflection(tag) and allowed(tag)]

    def _next(self, states: _States) -> dict[str, _States]:
        """Where each symbol of the tag tape leads."""
        if (moves := self._moves.get(states)) is None:
            targets: dict[str, list[int]] = {}
            for label, target in sorted(arc for state in states for arc in self._machine.automaton.arcs(state)):
                if tag := self._machine.labels[label].tag:
                    targets.setdefault(tag, []).append(target)
            if len(self._moves) > _MOST_TAG_FORMS:
                self._moves.clear()
            in_order = sorted(targets, key=lambda tag: self._ranks.get(tag, len(self._ranks)))
            self._moves[states] = moves = {tag: self._closure(targets[tag]) for tag in in_order}
        return moves

    def _closure(self, states: Iterable[int]) -> _States:
        seen = set(states)
        pending = list(seen)
        while pending:
            for label, target in self._machine.automaton.arcs(pending.pop()):
                if not self._machine.labels[label].tag and target not in seen:
                    seen.add(target)
                    pending.append(target)
        return frozenset(seen)
