"""A file of rules to a transducer for each rule."""

from collections import defaultdict
from collections.abc import Iterator

from pyfoma import FST

from spacy_twolevel import progress
from spacy_twolevel.compiler.textbook.algebra import any_string, ignore, intersect, letters_of, machine, minimal, one_of
from spacy_twolevel.compiler.textbook.alphabet import PairAlphabet, pair_classes
from spacy_twolevel.compiler.textbook.demands import Demand, demands_of, in_batches, resolve_conflicts
from spacy_twolevel.compiler.textbook.filters import coercion, exclusion, restriction
from spacy_twolevel.compiler.textbook.refusal import refusing, refusing_rule
from spacy_twolevel.grammar.rules import Arrow, Rule, RuleSet, TableRule
from spacy_twolevel.grammar.symbols import Pair

_Cases = list[Rule]
"""All that one written rule stands for, once its variables have their values."""


def rule_transducers(rules: RuleSet, pairs: list[Pair], resolve: bool) -> list[tuple[Rule | TableRule, FST]]:
    """Each written rule, with the strings of feasible `pairs` that it allows."""
    written = {rule.identity if isinstance(rule, Rule) else id(rule): rule for rule in rules.rules}
    compiled: dict[object, FST] = {}
    for identity, rule in written.items():
        if isinstance(rule, TableRule):
            with refusing_rule(rule):
                compiled[identity] = _table(rule, pairs, rules.diacritics)
    for centres, family in _families(rules, pairs):
        expressions = [expression for cases in family for rule in cases for expression in rule.expressions]
        alphabet = PairAlphabet(pair_classes(pairs, expressions, centres | rules.diacritics), rules.diacritics)
        filters = _filters(family, alphabet, resolve, rules.conjunctive)
        for rule, *_ in family:
            with refusing_rule(rule):
                allowed = intersect(any_string(alphabet.pairs), *filters[rule.identity])
                compiled[rule.identity] = alphabet.spelled_out(allowed)
        progress.report("Compiling the rules", len(compiled), len(written))
    return [(rule, compiled[identity]) for identity, rule in written.items()]


def _filters(family: list[_Cases], alphabet: PairAlphabet, resolve: bool, conjunctive: bool) -> dict[object, list[FST]]:
    demands: list[Demand] = []
    for cases in family:
        with refusing_rule(cases[0]):
            demands += demands_of(cases, alphabet)
    if resolve:
        with refusing("resolving the conflicts of the rules", family[0][0].position):
            resolve_conflicts(demands, alphabet)
    filters: dict[object, list[FST]] = defaultdict(list)
    for demand in demands if conjunctive else in_batches(demands):
        with refusing_rule(demand.rules[0]):
            allowed = alphabet.on_words(_filter(demand, alphabet), demand.seen)
        for identity in {rule.identity for rule in demand.rules}:
            filters[identity].append(allowed)
    return filters


def _filter(demand: Demand, alphabet: PairAlphabet) -> FST:
    if demand.arrow is Arrow.RESTRICT:
        return restriction(demand.centre, demand.contexts, alphabet.gamma)
    if demand.arrow is Arrow.COERCE:
        return coercion(demand.centre, alphabet.realizations(demand.centre), demand.contexts, alphabet.gamma)
    return exclusion(demand.centre, demand.contexts, alphabet.gamma)


def _families(rules: RuleSet, pairs: list[Pair]) -> Iterator[tuple[set[str], list[_Cases]]]:
    """Rules that may batch or conflict, as their centres share deep symbols, and those symbols. They get one Γ."""
    written: dict[object, _Cases] = defaultdict(list)
    for rule in rules.rules:
        if isinstance(rule, Rule):
            written[rule.identity].append(rule)
    in_order, every_pair = list(written.values()), PairAlphabet([[pair] for pair in pairs], rules.diacritics)
    families: list[tuple[set[str], set[int]]] = []
    for number, cases in enumerate(in_order):
        with refusing_rule(cases[0]):
            symbols = {letter[0] for rule in cases for letter in letters_of(every_pair.compile(rule.centre))}
        members = {number}
        for family in [family for family in families if family[0] & symbols]:
            families.remove(family)
            symbols, members = symbols | family[0], members | family[1]
        families.append((symbols, members))
    return ((symbols, [in_order[number] for number in sorted(members)]) for symbols, members in families)


def _table(rule: TableRule, pairs: list[Pair], diacritics: frozenset[str]) -> FST:
    """A rule that was compiled by hand, as Koskenniemi's were."""
    arcs = [(state, pair, target) for state, row in enumerate(rule.transitions) for pair, target in row.items()]
    unseen = diacritics - {pair.deep for _, pair, _ in arcs}
    table = intersect(machine(0, arcs, rule.finals), any_string(pairs))
    return ignore(minimal(table), one_of(pair for pair in pairs if pair.deep in unseen))
