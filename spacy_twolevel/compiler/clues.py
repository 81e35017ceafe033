"""The letters that a word must contain if a lexicon entry is to be part of it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from spacy_twolevel.automata.machine import OTHER, Label
from spacy_twolevel.automata.product import Choices
from spacy_twolevel.runtime.compiled_rules import CompiledRules

_MOST_STARTS, _LONGEST_CLUE = 24, 9


class Clues:
    """They may let in words that lack the entry, but never leave out one that has it."""

    def __init__(self, rules: CompiledRules, insertions: Choices) -> None:
        self._insertions = [pair for pair, _ in insertions]
        # For each rule and pair, as bits: the states that can read it, and those that it can lead to.
        self._ends: list[tuple[dict[int, int], dict[int, int]]] = []
        for _, _, automaton in rules.automata:
            sources, targets = defaultdict[int, int](int), defaultdict[int, int](int)
            for state in range(automaton.state_count):
                for pair, target in automaton.arcs(state):
                    sources[pair] |= 1 << state
                    targets[pair] |= 1 << target
            self._ends.append((sources, targets))
        self._may_follow = cache(self._find_may_follow)

    def of(self, chains: Iterable[Sequence[int]], choices: Sequence[Choices], made: list[Label], tape: int) -> set[str]:
        """Every way in which the entries may start on a tape. A chain is an entry's labels, which have `choices`."""
        clues: set[str] = set()
        for chain in chains:
            starts = {("", 0)}  # Each with its last pair.
            for label in chain:
                options = [(pair, made[number].on(tape)) for pair, number in choices[label]]
                longer = {
                    (start + symbol, pair or last)
                    for start, last in starts
                    for pair, symbol in options
                    if not (last and pair) or self._may_follow(last, pair)
                }
                if len(longer) > _MOST_STARTS or any(symbol == OTHER for _, symbol in options):
                    break
                starts = longer
            clues.update(start[:_LONGEST_CLUE] for start, _ in starts)
        return clues

    def _find_may_follow(self, first: int, second: int) -> bool:
        """Whether no rule forbids one pair after another in all contexts. An insertion may stand between them."""
        return any(
            all(targets.get(first, 0) & sources.get(following, 0) for sources, targets in self._ends)
            for following in (second, *self._insertions)
        )
