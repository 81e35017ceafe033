"""Tests rules on pair strings, and on wrong strings made from them (Koskenniemi, sections 17.5 and 17.8)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import NamedTuple

from spacy_twolevel import progress
from spacy_twolevel.explain.lockstep import BLOCKED, Lockstep, States
from spacy_twolevel.explain.pairs import objections
from spacy_twolevel.grammar.readers.pstr import PairString
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, Pair
from spacy_twolevel.learning.centres import Centres
from spacy_twolevel.runtime.compiled_rules import CompiledRules

_MOST_FORMS = 500
"""Of one deep form. A grammar that gives more is wrong enough."""

Pairs = tuple[Pair, ...]


class Wrong(NamedTuple):
    pairs: Pairs
    source: PairString
    """The example that it was made from."""


@dataclass
class RuleResult:
    positives: int = 0
    """The examples that have its centre."""
    negatives: int = 0
    left_to_others: int = 0
    """Its negative examples that it accepts, but that another rule rejects."""
    accepted: list[Wrong] = field(default_factory=list)
    """Its negative examples that every rule accepts."""
    needed: bool = False
    """Whether some wrong string is rejected by this rule alone."""


@dataclass
class Results:
    rules: list[RuleResult]
    """In the order of the compiled rules."""
    rejected: list[tuple[PairString, list[str]]] = field(default_factory=list)
    """Examples, each with what rejects it."""
    allowed: list[Wrong] = field(default_factory=list)
    """Other wrong strings that the grammar as a whole allows."""
    left_open: list[Wrong] = field(default_factory=list)
    """Those that differ from an example only by realizations that a `<=>` rule left over and no rule names."""


def check_rules(written: RuleSet, compiled: CompiledRules, examples: Sequence[PairString], complete: bool) -> Results:
    """Only `complete` examples, which have every right form of their deep forms, show that another form is wrong."""
    return _Tester(written, compiled, examples, complete).run()


def _deep(pairs: Pairs) -> tuple[str, ...]:
    return tuple(pair.deep for pair in pairs if pair.deep)


def _surface(pairs: Pairs) -> str:
    return "".join(pair.surface for pair in pairs)


def _blocked(states: States) -> list[int]:
    return [rule for rule, state in enumerate(states) if state == BLOCKED] if BLOCKED in states else []


class _Tester:
    def __init__(
        self, written: RuleSet, compiled: CompiledRules, examples: Sequence[PairString], complete: bool
    ) -> None:
        self._complete = complete
        self._rules = Lockstep(compiled)
        self._step = cache(self._rules.step)
        self._centres = Centres(written, compiled)
        self._results = Results([RuleResult() for _ in compiled.automata])
        self._examples: dict[tuple[str, ...], list[PairString]] = defaultdict(list)
        for example in examples:
            self._examples[_deep(example.pairs)].append(example)

    def run(self) -> Results:
        for done, (deep, examples) in enumerate(self._examples.items(), 1):
            right = {_surface(example.pairs) for example in examples}
            blamed: set[Pairs] = set()
            for example in examples:
                if self._check_positive(example):
                    self._check_negatives(example, right, blamed)
            if self._complete:
                self._check_together(deep, examples, right, blamed)
            progress.report("Testing rules", done, len(self._examples))
        return self._results

    def _check_together(
        self, deep: tuple[str, ...], examples: list[PairString], right: set[str], blamed: set[Pairs]
    ) -> None:
        wrong = ((pairs, broken) for pairs, broken in self._realizations(deep) if _surface(pairs) not in right)
        for pairs, broken in islice(wrong, _MOST_FORMS):
            if broken:
                self._results.rules[broken[0]].needed = True
            elif pairs not in blamed:
                self._report_allowed(pairs, examples)

    def _check_positive(self, example: PairString) -> bool:
        pairs = example.pairs
        for rule in {rule for at in range(len(pairs)) for rule in self._centres.rules_at(pairs, at)}:
            self._results.rules[rule].positives += 1
        feasible = all(pair in self._rules.realizations(pair.deep) for pair in pairs)
        if feasible and not self._refusing(pairs):
            return True
        self._results.rejected.append((example, objections(self._rules, list(pairs))))
        return False

    def _check_negatives(self, example: PairString, right: set[str], blamed: set[Pairs]) -> None:
        for wrong, at in self._corruptions(example.pairs):
            if _surface(wrong) in right:
                continue
            refusing = self._refusing(wrong)
            if len(refusing) == 1 and self._complete:
                self._results.rules[refusing[0]].needed = True
            for rule in self._centres.responsible(example.pairs, wrong, at):
                result = self._results.rules[rule]
                result.negatives += 1
                if not refusing and all(wrong != other.pairs for other in result.accepted[-_MOST_FORMS:]):
                    result.accepted.append(Wrong(wrong, example))
                    blamed.add(wrong)
                result.left_to_others += bool(refusing) and rule not in refusing

    def _corruptions(self, pairs: Pairs) -> Iterator[tuple[Pairs, int]]:
        """The strings with one pair realized otherwise, one insertion fewer or one more; and where."""
        for at, pair in enumerate(pairs):
            others = [(other,) for other in self._rules.realizations(pair.deep) if other != pair]
            for other in others if pair.deep else [*others, ()]:
                yield pairs[:at] + other + pairs[at + 1 :], at
        for at in range(len(pairs) + 1):
            for insertion in self._rules.realizations(EMPTY):
                yield (*pairs[:at], insertion, *pairs[at:]), at

    def _refusing(self, pairs: Pairs) -> list[int]:
        states = self._rules.start
        for pair in pairs:
            states = self._step(states, pair)
        return _blocked(self._rules.finish(states))

    def _realizations(self, deep: tuple[str, ...]) -> Iterator[tuple[Pairs, list[int]]]:
        """A deep form's strings that the rules allow, or that break one rule not yet known to be needed."""

        def may_break(broken: list[int]) -> bool:
            return not broken or (len(broken) == 1 and not self._results.rules[broken[0]].needed)

        entered: set[tuple[int, States]] = set()
        fruitful: set[tuple[int, States]] = set()
        stack: list[tuple[Pairs, tuple[tuple[int, States], ...]]] = [((), ((0, self._rules.start),))]
        while stack:
            pairs, path = stack.pop()
            here = read, states = path[-1]
            # A loop of insertions is gone round once.
            if not may_break(_blocked(states)) or (here in entered and (here not in fruitful or path.count(here) > 2)):
                continue
            entered.add(here)
            if read == len(deep) and may_break(broken := _blocked(self._rules.finish(states))):
                fruitful.update(path)
                yield pairs, broken
            following = self._rules.realizations(deep[read]) if read < len(deep) else []
            for pair in [*self._rules.realizations(EMPTY), *following]:
                stack.append(((*pairs, pair), (*path, (read + bool(pair.deep), self._step(states, pair)))))

    def _report_allowed(self, pairs: Pairs, examples: list[PairString]) -> None:
        def changes(example: PairString) -> list[Pair]:
            if len(example.pairs) != len(pairs):
                return list(pairs)
            return [pair for pair, own in zip(pairs, example.pairs, strict=True) if pair != own]

        nearest = min(examples, key=lambda example: len(changes(example)))
        is_open = all(map(self._centres.is_left_over, changes(nearest)))
        (self._results.left_open if is_open else self._results.allowed).append(Wrong(pairs, nearest))
