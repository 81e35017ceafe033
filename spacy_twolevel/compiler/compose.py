"""Lexicon∘rules, by walking the lexicon with the rule automata beside it: algorithms 6.J and 6.L of the thesis."""

from collections import defaultdict

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import EMPTY, OTHER, SILENT, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.product import Choices, filtered_product
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules


def compose(lexicon: Machine, rules: CompiledRules) -> Machine:
    table = LabelTable()
    choices, insertions = realizations(lexicon.labels, rules.pairs, table)
    product = filtered_product(lexicon.automaton, choices, insertions, [rule.automaton for rule in rules.automata])
    return Machine(minimize(product), list(table))


def realizations(labels: list[Label], pairs: list[Pair], table: LabelTable) -> tuple[list[Choices], Choices]:
    """For each of a lexicon's labels, and then for insertions: the feasible pairs, each with the label it makes."""
    by_deep = defaultdict(list)
    for number, pair in enumerate(pairs[1:], 1):
        by_deep[pair.deep].append((number, pair.surface))
    in_rules = {symbol for pair in pairs for symbol in pair}
    in_lexicon = {symbol for label in labels for symbol in label[:2]}
    # A lexicon's OTHER also stands for these: the letters that only the rules name.
    only_in_rules = [deep for deep, surface in pairs if deep == surface and len(deep) == 1 and deep not in in_lexicon]

    def realized(label: Label) -> list[tuple[int, int]]:
        options = by_deep[label.deep]
        if label.deep not in in_rules:
            options = [(pair, label.deep if surface == OTHER else surface) for pair, surface in by_deep[OTHER]]
        return [(pair, table[label._replace(surface=surface)]) for pair, surface in options]

    def choices(label: Label) -> list[tuple[int, int]]:
        if label.deep == EMPTY:
            return [(0, table[label])]
        found = realized(label)
        for symbol in only_in_rules if label.deep == OTHER else ():
            found += realized(label._replace(tag=symbol if label.tag == OTHER else label.tag, deep=symbol))
        return found

    if OTHER in in_lexicon:
        # No arc has these labels. They keep the rules' letters named, so that lookup does not take them for OTHER.
        for symbol in sorted(in_rules - in_lexicon):
            table[Label(EMPTY, symbol, EMPTY)]
    return [choices(label) for label in labels], realized(SILENT)


def any_word(pairs: list[Pair]) -> Machine:
    """The lexicon of rules that come without one: every deep string, as its own tag form."""
    symbols = dict.fromkeys(pair.deep for pair in pairs if pair.deep != EMPTY)
    labels = [SILENT, *(Label(symbol, symbol, EMPTY) for symbol in symbols)]
    return Machine(Automaton.from_states([(True, [(label, 0) for label in range(1, len(labels))])]), labels)


NO_RULES = CompiledRules([Pair(EMPTY, EMPTY), Pair(OTHER, OTHER)], [])
"""The rules of a lexicon that comes without any: every symbol realizes as itself."""
