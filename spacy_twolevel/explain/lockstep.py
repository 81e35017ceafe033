"""The rule automata, each reading the same pair at the same time."""

from collections import defaultdict
from functools import lru_cache

from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton

BLOCKED = -1
"""The state of a rule that has refused a pair. It stays there."""

States = tuple[int, ...]

_REMEMBERED_STEPS = 50_000


class Lockstep:
    def __init__(self, rules: CompiledRules) -> None:
        self.rules: list[RuleAutomaton] = rules.automata
        self.start: States = (0,) * len(self.rules)
        self.symbols = {symbol for pair in rules.pairs for symbol in pair} - {EMPTY, OTHER}
        self._labels = {pair: label for label, pair in enumerate(rules.pairs) if label}
        self._other = self._labels.pop(Pair(OTHER, OTHER), None)
        self._realizations: dict[str, list[Pair]] = defaultdict(list)
        for pair in self._labels:
            self._realizations[pair.deep].append(pair)
        self._rows: list[dict[int, dict[int, int]]] = [{BLOCKED: {}} for _ in self.rules]
        self.step = lru_cache(_REMEMBERED_STEPS)(self._step)

    def declares(self, deep: str) -> bool:
        return deep in self._realizations

    def realizations(self, deep: str) -> list[Pair]:
        """The feasible pairs of a deep symbol; of `EMPTY`, the insertions."""
        if deep in self._realizations:
            return self._realizations[deep]
        return [Pair(deep, deep)] if deep and self._other and deep not in self.symbols else []

    def _step(self, states: States, pair: Pair) -> States:
        """Each rule's state after a feasible pair."""
        label = self._labels.get(pair) or self._other or 0
        following = []
        for rule, rows, state in zip(self.rules, self._rows, states, strict=True):
            if state not in rows:
                rows[state] = dict(rule.automaton.arcs(state))
            following.append(rows[state].get(label, BLOCKED))
        return tuple(following)

    def finish(self, states: States) -> States:
        """Each rule's state after the end of the word, which blocks the rules that still wait for something."""
        return tuple(
            state if state != BLOCKED and rule.automaton.finals[state] else BLOCKED
            for rule, state in zip(self.rules, states, strict=True)
        )

    def blocked(self, states: States) -> list[RuleAutomaton]:
        return [rule for rule, state in zip(self.rules, states, strict=True) if state == BLOCKED]

    def refusals(self, pairs: list[Pair]) -> list[tuple[RuleAutomaton, int]]:
        """The rules that refuse some feasible pairs, each with the index at which it does; the end is one more."""
        places: dict[int, int] = {}
        states = self.start
        for place in range(len(pairs) + 1):
            states = self.step(states, pairs[place]) if place < len(pairs) else self.finish(states)
            for number, state in enumerate(states):
                if state == BLOCKED:
                    places.setdefault(number, place)
        return [(self.rules[number], place) for number, place in places.items()]
