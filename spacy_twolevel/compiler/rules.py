"""Two-level rules to automata.

Each arrow says which strings it forbids. With P for the places that the contexts describe, each a string with a hole
⋄, and P[X] for those strings with X in the hole:

    C  => P    forbids  (Σ* ⋄ Σ* − P)[C]
    C  <= P    forbids  P[C′ − C], where C′ is every realization of the deep side of C
    C /<= P    forbids  P[C]

The hole marks one occurrence of the centre at a time, so contexts may overlap each other and other occurrences.
"""

from collections import defaultdict
from collections.abc import Sequence

from spacy_twolevel import limits, progress
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.calculus import (
    common_string,
    concatenate,
    intersect,
    normalize,
    one_of,
    relabel,
    substitute,
    subtract,
    union,
)
from spacy_twolevel.compiler.clauses import Clause, blaming, clauses_of
from spacy_twolevel.compiler.conflicts import Conflicts
from spacy_twolevel.compiler.evaluator import PairEvaluator
from spacy_twolevel.compiler.language import NO_INPUT, NO_STRING, Labels, Language, Node, arc_count, to_automaton
from spacy_twolevel.errors import warn
from spacy_twolevel.grammar.rules import Arrow, Rule, RuleSet, TableRule
from spacy_twolevel.grammar.symbols import EMPTY, Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton


def compile_rules(rules: RuleSet, resolve: bool = False) -> CompiledRules:
    """One automaton for each written rule. Warns of conflicts; `resolve` settles those between left arrows."""
    evaluator = PairEvaluator(feasible_pairs(rules), rules.diacritics)
    clauses: dict[object, list[Clause]] = defaultdict(list)
    for clause in settled_clauses(rules, evaluator, resolve):
        clauses[clause.rule.identity].append(clause)
    written = {rule.identity if isinstance(rule, Rule) else id(rule): rule for rule in rules.rules}
    automata = []
    allowed: dict[object, Language] = {}
    for done, (identity, rule) in enumerate(written.items(), 1):
        if isinstance(rule, TableRule):
            automaton = table_automaton(rule, evaluator.pairs, rules.diacritics)
        else:
            with blaming(rule):
                language = _rule_language(clauses[identity], evaluator, allowed)
            if arc_count(language) > limits.most_grown_arcs(len(language) + len(evaluator.pairs)):
                raise limits.GROWTH.exceeded(f'rule "{rule.name}", with an arc for each pair,', rule.position)
            automaton = to_automaton(language)
        automata.append(RuleAutomaton(rule.name, rule.position, automaton))
        progress.report("Compiling the rules", done, len(written))
    return CompiledRules(list(evaluator.pairs), automata)


def feasible_pairs(rules: RuleSet) -> list[Pair]:
    """What each label stands for: the empty pair, the grammar's pairs, and each diacritic paired with nothing."""
    plain = (pair for pair in rules.pairs if pair.deep not in rules.diacritics)
    return list(dict.fromkeys([Pair(EMPTY, EMPTY), *plain, *(Pair(mark, EMPTY) for mark in sorted(rules.diacritics))]))


def settled_clauses(rules: RuleSet, evaluator: PairEvaluator, resolve: bool) -> list[Clause]:
    """What the rules ask once their conflicts are settled: a string is well formed when it obeys every clause."""
    conflicts = Conflicts(evaluator)
    cases: dict[object, list[Rule]] = defaultdict(list)
    for rule in rules.rules:
        if isinstance(rule, Rule):
            cases[rule.identity].append(rule)
    clauses = []
    for done, written in enumerate(cases.values(), 1):
        with blaming(written[0]):
            own = clauses_of(written, evaluator)
            _check_applicable(own, conflicts, evaluator)
        clauses += own
        progress.report("Compiling the contexts", done, len(cases))
    conflicts.settle_left(clauses, resolve)
    return clauses if rules.conjunctive else conflicts.unite_right(clauses)


def warn_of_faults(rules: RuleSet, resolve: bool) -> None:
    """Only the warnings of `compile_rules`, for a compiler that builds the automata in its own way."""
    settled_clauses(rules, PairEvaluator(feasible_pairs(rules), rules.diacritics), resolve)


def _check_applicable(clauses: list[Clause], conflicts: Conflicts, evaluator: PairEvaluator) -> None:
    rule = clauses[0].rule
    if all(clause.centre == NO_STRING for clause in clauses):
        warn(f'rule "{rule.name}" can never apply: its centre matches no feasible pair', rule.position)
    elif not any(conflicts.example(clause.places) for clause in clauses):
        warn(f'rule "{rule.name}" can never apply: no word has its context', rule.position)
    elif any(_never_satisfied(clause, evaluator) for clause in clauses):
        warn(
            f'rule "{rule.name}" forbids its own context: after the insertion the context still holds and asks for '
            "another; say on both sides what stands next to the insertion",
            rule.position,
        )


def _never_satisfied(clause: Clause, evaluator: PairEvaluator) -> bool:
    """Whether each string that an obligatory insertion makes has a gap that asks for it again."""
    if clause.arrow is not Arrow.COERCE or not clause.pairs & evaluator.with_deep([EMPTY]):
        return False
    inserted = substitute(clause.places, evaluator.hole, clause.centre)
    return inserted != NO_STRING and common_string(subtract(inserted, forbidden([clause], evaluator))) is None


def _rule_language(clauses: list[Clause], evaluator: PairEvaluator, allowed: dict[object, Language]) -> Language:
    """`allowed` keeps what each group of clauses allows: the `=>` rules on one pair all have the same group."""
    alike: dict[object, list[Clause]] = defaultdict(list)
    for clause in clauses:
        alike[clause.arrow, clause.places, clause.diacritics].append(clause)
    groups = {(shared, *(clause.centre for clause in group)): group for shared, group in alike.items()}
    for key, group in groups.items():
        if key not in allowed:
            obeying = subtract(evaluator.anything, forbidden(group, evaluator))
            allowed[key] = within_words(obeying, group[0].diacritics, evaluator)
    return intersect(*dict.fromkeys(allowed[key] for key in groups))


def forbidden(clauses: list[Clause], evaluator: PairEvaluator) -> Language:
    """The strings that break any of some clauses with the same arrow and places."""
    arrow, places = clauses[0].arrow, clauses[0].places
    if arrow is Arrow.RESTRICT:
        places = subtract(concatenate(evaluator.anything, one_of(evaluator.hole), evaluator.anything), places)
    centres = (_misrealized(clause.centre, evaluator) if arrow is Arrow.COERCE else clause.centre for clause in clauses)
    return substitute(places, evaluator.hole, union(*centres))


def _misrealized(centre: Language, evaluator: PairEvaluator) -> Language:
    """The other ways to realize the deep side of a centre. Leaving an insertion out is one of them."""
    insertions = evaluator.with_deep([EMPTY])
    realizations = relabel(
        centre, lambda labels: labels | evaluator.rivals(labels) | (NO_INPUT if labels & insertions else 0)
    )
    return subtract(realizations, centre)


def within_words(language: Language, seen: Labels, evaluator: PairEvaluator) -> Language:
    """The pair strings that the language has between two boundaries, with unseen diacritics anywhere."""

    def across_boundary(node: Node) -> int | None:
        return next((target for labels, target in node.arcs if labels & evaluator.boundary), None)

    start = across_boundary(language[0])
    if start is None:
        return NO_STRING
    unseen = evaluator.diacritics & ~seen
    nodes = [Node(False, ((NO_INPUT, start + 1),))]
    for state, node in enumerate(language, 1):
        end = across_boundary(node)
        arcs = [(labels & ~evaluator.boundary & ~unseen, target + 1) for labels, target in node.arcs]
        nodes.append(Node(end is not None and language[end].final, (*arcs, (unseen, state))))
    return normalize(nodes)


def table_automaton(rule: TableRule, pairs: Sequence[Pair], diacritics: frozenset[str]) -> Automaton:
    """A table may be far larger than a compiled rule, and needs no calculus."""
    labels = {pair: label for label, pair in enumerate(pairs) if label}
    named = {pair.deep for row in rule.transitions for pair in row}
    unseen = [label for pair, label in labels.items() if pair.deep in diacritics - named]
    states = (
        (
            state in rule.finals,
            [(labels[pair], target) for pair, target in row.items() if pair in labels] + [(n, state) for n in unseen],
        )
        for state, row in enumerate(rule.transitions or [{}])
    )
    return minimize(Automaton.from_states(states))
