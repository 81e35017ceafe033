"""A whole two-level grammar as one restriction, compiled only as far as the lexicon reaches: sections 5 and 6.2."""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.machine import LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.product import filtered_product
from spacy_twolevel.compiler.calculus import concatenate, one_of, substitute
from spacy_twolevel.compiler.clauses import Clause, blaming
from spacy_twolevel.compiler.compose import realizations
from spacy_twolevel.compiler.evaluator import PairEvaluator
from spacy_twolevel.compiler.language import Labels, Language, members, to_automaton
from spacy_twolevel.compiler.rules import feasible_pairs, forbidden, settled_clauses, table_automaton, within_words
from spacy_twolevel.compiler.superpose.algorithm import superpose_within
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts, coherent_intersection
from spacy_twolevel.compiler.superpose.underlined import DIAMOND, FIRST_SYMBOL, relabel
from spacy_twolevel.errors import TwolevelWarning, noting_warnings
from spacy_twolevel.grammar.rules import Arrow, RuleSet, TableRule


def compile_by_superposition(lexicon: Machine, rules: RuleSet, resolve: bool = False) -> Machine:
    """The same machine as `compose(lexicon, compile_rules(rules, resolve))`, which is also what reports conflicts."""
    pairs = feasible_pairs(rules)
    evaluator = PairEvaluator(pairs, rules.diacritics)
    with warnings.catch_warnings(action="ignore", category=TwolevelWarning), noting_warnings():
        clauses = settled_clauses(rules, evaluator, resolve)
    restriction = coherent_intersection([RestrictionParts(), *_restrictions(clauses, evaluator)])

    # The universe is every realization of the lexicon. A rule given as a table is an automaton already, and narrows it.
    table = LabelTable()
    choices, insertions = realizations(lexicon.labels, pairs, table)
    tables = [table_automaton(rule, pairs, rules.diacritics) for rule in rules.rules if isinstance(rule, TableRule)]
    universe = filtered_product(lexicon.automaton, choices, insertions, tables)
    symbols = {label: _symbol(pair) for options in (*choices, insertions) for pair, label in options}
    result = superpose_within(universe, [symbols.get(label, EPSILON) for label in range(len(table))], restriction)
    return Machine(minimize(result), list(table))


def _symbol(pair: int) -> int:
    return pair and FIRST_SYMBOL + pair


def _restrictions(clauses: list[Clause], evaluator: PairEvaluator) -> Iterator[RestrictionParts]:
    """`=>` moves its centre into its contexts, underlined. Any other clause prohibits the strings that break it.

    So does a `=>` that must hold by itself, for coherent intersection would let the contexts of another stand in.
    """
    restricted: Labels = 0
    underlined: dict[tuple[Language, Labels], Labels] = defaultdict(int)
    prohibiting: dict[object, list[Clause]] = defaultdict(list)
    clause_of: dict[tuple[Language, Labels], Clause] = {}
    for clause in clauses:
        contexts = clause.places, clause.diacritics
        own = clause.pairs & evaluator.feasible & ~(restricted & ~underlined.get(contexts, 0))
        if clause.arrow is Arrow.RESTRICT and own and own == clause.pairs:
            restricted |= own
            underlined[contexts] |= own
            clause_of[contexts] = clause
        else:
            prohibiting[clause.arrow, contexts].append(clause)
    for contexts, pairs in underlined.items():
        yield _context_restriction(replace(clause_of[contexts], centre=one_of(pairs)), evaluator)
    for alike in prohibiting.values():
        with blaming(alike[0].rule):
            broken = within_words(forbidden(alike, evaluator), alike[0].diacritics, evaluator)
        yield RestrictionParts(contexts=(), prohibited=(_automaton(broken, evaluator),))


def _context_restriction(clause: Clause, evaluator: PairEvaluator) -> RestrictionParts:
    with blaming(clause.rule):
        places = within_words(clause.places, clause.diacritics, evaluator)
        contexts = substitute(places, evaluator.hole, concatenate(one_of(evaluator.hole), clause.centre))
    return RestrictionParts(frozenset(map(_symbol, members(clause.pairs))), (_automaton(contexts, evaluator),))


def _automaton(language: Language, evaluator: PairEvaluator) -> Automaton:
    """Over our symbols, with the diamond for the hole."""
    (hole,) = members(evaluator.hole)
    return relabel(to_automaton(language), [*map(_symbol, range(hole)), DIAMOND])
