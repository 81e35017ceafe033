"""Which rules are about a place in a pair string."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spacy_twolevel.compiler.clauses import blaming
from spacy_twolevel.compiler.evaluator import PairEvaluator
from spacy_twolevel.compiler.language import Language, members
from spacy_twolevel.grammar.rules import Arrow, Rule, RuleSet
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules


class _Centre(NamedTuple):
    rule: int
    arrow: Arrow
    language: Language


class Centres:
    """Rules are given by their numbers among the compiled ones. Rules written as tables have no centre."""

    def __init__(self, written: RuleSet, compiled: CompiledRules) -> None:
        evaluator = PairEvaluator(compiled.pairs, written.diacritics)
        numbers = {(rule.name, rule.position[1:]): number for number, rule in enumerate(compiled.automata)}
        self._labels = {pair: 1 << label for label, pair in enumerate(compiled.pairs)}
        self._with_pair: dict[Pair, dict[_Centre, None]] = defaultdict(dict)
        for rule in written.rules:
            if isinstance(rule, Rule):
                with blaming(rule):
                    centre = _Centre(numbers[rule.name, rule.position[1:]], rule.arrow, evaluator.language(rule.centre))
                for labels in {labels & evaluator.feasible for node in centre.language for labels, _ in node.arcs}:
                    for label in members(labels):
                        self._with_pair[compiled.pairs[label]][centre] = None
        self._named = set(self._with_pair)
        self._settled = {
            pair.deep for pair, centres in self._with_pair.items() if any(c.arrow is Arrow.BOTH for c in centres)
        }

    def rules_at(self, pairs: Sequence[Pair], at: int) -> set[int]:
        return {centre.rule for centre in self._matching(pairs, at)}

    def responsible(self, right: Sequence[Pair], wrong: Sequence[Pair], at: int) -> set[int]:
        """The rules that a change is a negative example for: it adds the centre of a `=>`, or takes that of a `<=`."""
        before = set(self._matching(right, at)) if len(right) >= len(wrong) else set()
        after = set(self._matching(wrong, at)) if len(wrong) >= len(right) else set()
        return {centre.rule for centre in after - before if centre.arrow in (Arrow.RESTRICT, Arrow.BOTH)} | {
            centre.rule for centre in before - after if centre.arrow in (Arrow.COERCE, Arrow.BOTH)
        }

    def is_left_over(self, pair: Pair) -> bool:
        """Whether no rule is about the pair, though a `<=>` rule is about another pair of its morphophoneme."""
        return pair not in self._named and pair.deep in self._settled

    def _matching(self, pairs: Sequence[Pair], at: int) -> Iterator[_Centre]:
        for centre in self._with_pair.get(pairs[at], ()):
            if any(self._reaches(centre.language, pairs[start:], at - start) for start in range(at, -1, -1)):
                yield centre

    def _reaches(self, language: Language, pairs: Sequence[Pair], least: int) -> bool:
        """Whether a string of the language starts `pairs` and takes in `pairs[least]`."""
        state: int | None = 0
        for at, pair in enumerate(pairs):
            label = self._labels.get(pair, 0)
            state = next((target for labels, target in language[state or 0].arcs if labels & label), None)
            if state is None:
                return False
            if at >= least and language[state].final:
                return True
        return False
