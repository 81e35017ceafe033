"""Rules that contradict each other: found, shown with an example, and resolved."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.compiler.calculus import (
    any_string,
    common_string,
    concatenate,
    intersect,
    one_of,
    substitute,
    subtract,
    union,
)
from spacy_twolevel.compiler.clauses import Clause, blaming
from spacy_twolevel.compiler.conflict_reports import LEFT, RIGHT, Conflict, report_conflicts
from spacy_twolevel.compiler.evaluator import PairEvaluator
from spacy_twolevel.compiler.language import Labels, Language, members, to_automaton
from spacy_twolevel.grammar.rules import Arrow, Rule
from spacy_twolevel.grammar.symbols import OTHER


class Conflicts:
    """Only a place inside a word counts: contexts that meet beyond its boundaries are in no conflict."""

    def __init__(self, evaluator: PairEvaluator) -> None:
        self._evaluator = evaluator
        self._found: list[Conflict] = []
        self._words = cache(self._words_with)

    def example(self, *places: Language, diacritics: Labels = -1) -> str | None:
        """A shortest word with a place that is in all of `places`, written as a context."""
        string = common_string(self._words(diacritics), *places)
        return None if string is None else " ".join(map(self._spell, string))

    def unite_right(self, clauses: list[Clause]) -> list[Clause]:
        """Clauses in which each pair that several `=>` rules restrict has the union of their contexts."""
        restrictions = [clause for clause in clauses if clause.arrow is Arrow.RESTRICT and clause.pairs]
        restrictors: dict[int, list[int]] = defaultdict(list)
        for number, clause in enumerate(restrictions):
            for label in members(clause.pairs):
                restrictors[label].append(number)
        shared: dict[tuple[int, ...], Labels] = defaultdict(int)
        for label, numbers in restrictors.items():
            shared[tuple(numbers)] |= 1 << label
        united = [clause for clause in clauses if clause.arrow is not Arrow.RESTRICT or not clause.pairs]
        for group, pairs in shared.items():
            rivals = [restrictions[number] for number in group]
            with blaming(rivals[-1].rule):
                united += self._united(rivals, pairs)
        self._report()
        return united

    def settle_left(self, clauses: list[Clause], resolve: bool) -> None:
        """Warn of `<=` rules that ask different things of one place. With `resolve`, the more general one yields."""
        earlier: dict[Labels, list[Clause]] = defaultdict(list)
        for clause in clauses:
            if clause.arrow is Arrow.COERCE and clause.pairs:
                rivals = earlier[self._evaluator.rivals(clause.pairs)]
                with blaming(clause.rule):
                    for rival in rivals:
                        self._settle(rival, clause, resolve)
                rivals.append(clause)
        self._report()

    def _united(self, rivals: list[Clause], pairs: Labels) -> list[Clause]:
        diacritics = 0
        for clause in rivals:
            diacritics |= clause.diacritics
        by_rule: dict[object, list[Clause]] = defaultdict(list)
        for clause in rivals:
            by_rule[clause.rule.identity].append(clause)
        owners = [(cases[0].rule, union(*(case.places for case in cases))) for cases in by_rule.values()]
        first, first_places = owners[0]
        for second, second_places in owners[1:]:
            differing = [subtract(first_places, second_places), subtract(second_places, first_places)]
            example = next(filter(None, (self.example(places, diacritics=diacritics) for places in differing)), None)
            if example:
                outcome = f"only one allows {self._spell(pairs)} in {example}; it is allowed wherever either allows it"
                self._note(RIGHT, (first, second), outcome, partial(union, *differing), pairs, diacritics)
        places = union(*(places for _, places in owners))
        return [Clause(rule, Arrow.RESTRICT, one_of(pairs), places, diacritics) for rule, _ in owners]

    def _settle(self, first: Clause, second: Clause, resolve: bool) -> None:
        agree = first.pairs & second.pairs
        # A rule yields even to one that agrees with it, as in HFST: a third rule may then no longer contain it.
        if agree and not (resolve and first.pairs == second.pairs):
            return
        shared, diacritics = partial(intersect, first.places, second.places), first.diacritics | second.diacritics
        example = self.example(first.places, second.places, diacritics=diacritics)
        if example is None:
            return
        general, specific = first, second
        if not self._covers(general, specific):
            general, specific = second, first
        if not self._covers(general, specific):
            outcome = "neither context contains the other, so give one rule an `except`"
        elif resolve:
            general.places = subtract(general.places, specific.places)
            general.diacritics |= specific.diacritics
            outcome = f'resolved in favour of "{specific.rule.name}"'
        else:
            outcome = f'--resolve would let "{specific.rule.name}" win'
        if not agree:
            demands = f"{self._spell(first.pairs)} and {self._spell(second.pairs)} are both required in {example}"
            self._note(LEFT, (first.rule, second.rule), f"{demands}; {outcome}", shared, first.pairs, diacritics)

    def _covers(self, general: Clause, specific: Clause) -> bool:
        return self.example(subtract(specific.places, general.places)) is None

    def _note(
        self,
        kind: str,
        rules: tuple[Rule, Rule],
        details: str,
        places: Callable[[], Language],
        pairs: Labels,
        diacritics: Labels,
    ) -> None:
        def words() -> Automaton:
            from spacy_twolevel.compiler.rules import within_words  # That module imports this one.

            strings = substitute(places(), self._evaluator.hole, one_of(self._evaluator.rivals(pairs)))
            return to_automaton(within_words(strings, diacritics, self._evaluator))

        self._found.append(Conflict(kind, *rules, details, list(self._evaluator.pairs), words))

    def _report(self) -> None:
        report_conflicts(self._found)
        self._found = []

    def _words_with(self, diacritics: Labels) -> Language:
        evaluator = self._evaluator
        edge, letters = (
            one_of(evaluator.boundary),
            any_string(evaluator.feasible & ~(evaluator.diacritics & ~diacritics)),
        )
        return concatenate(edge, letters, one_of(evaluator.hole), letters, edge)

    def _spell(self, labels: Labels) -> str:
        """One of the labels: a letter that stands for itself, if there is one."""
        marks = {self._evaluator.boundary: ".#.", self._evaluator.hole: "_"}
        if labels in marks:
            return marks[labels]
        pairs = (self._evaluator.pairs[label] for label in members(labels))
        return str(
            min(pairs, key=lambda pair: (pair.deep == OTHER, pair.deep != pair.surface, not pair.deep.islower()))
        )
