"""The rule compiler and lexicon∘rules, against the rules' definitions and against plain pyfoma."""

from dataclasses import replace
from functools import reduce
from itertools import product

import pytest
from hfst_comparison import accepts, language_of_rules
from pyfoma import FST
from random_grammars import obeys, paths, random_grammar, realizations

from spacy_twolevel.automata.bridge import to_pyfoma
from spacy_twolevel.automata.machine import DEEP, SURFACE, TAG, Label, Machine
from spacy_twolevel.compiler.compose import compose
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.rules import RuleSet, TableRule
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")

LONGEST = 4


def words_of(fst, tapes_of):
    """The lightest weight of each (tags, deep, surface) of a transducer, up to a deep length."""
    found, best, queue = {}, {(fst.initialstate, "", "", ""): 0.0}, [(fst.initialstate, "", "", "")]
    for key in queue:
        state, *tapes = key
        if state in fst.finalstates:
            found[*tapes] = min(found.get(tuple(tapes), float("inf")), best[key] + state.finalweight)
        for label, arc in state.all_transitions():
            after = (arc.targetstate, *(text + symbol for text, symbol in zip(tapes, tapes_of(label), strict=True)))
            if len(after[2]) <= LONGEST and best[key] + arc.weight < best.get(after, float("inf")):
                best[after] = best[key] + arc.weight
                queue.append(after)
    return found


def by_definition(grammar):
    found = {}
    for tags, deep, weight in paths(grammar.lexicon, LONGEST):
        for surface in realizations(grammar.rules, deep):
            word = ("".join(tags), "".join(deep), surface)
            found[word] = min(found.get(word, weight), weight)
    return found


def by_pyfoma(lexicon, rules):
    """Intersect all the rules as acceptors of pairs, then compose the lexicon with the result."""
    # The one deep symbol of the random lexicons that no pair names.
    labels = [Label(*("z" if symbol == OTHER else symbol or "0" for symbol in (EMPTY, *pair))) for pair in rules.pairs]
    acceptors = [to_pyfoma(Machine(rule.automaton, labels), (DEEP, SURFACE)) for rule in rules.automata]
    every_rule = reduce(FST.intersection, acceptors).trim()
    # The output is the whole pair, which keeps the deep form. Only now does a zero become ε.
    every_rule = every_rule.copy_mod(lambda label, _: (label[0].replace("0", ""), f"{label[0]}:{label[-1]}"))
    words = to_pyfoma(lexicon, (TAG, DEEP)).copy_mod(lambda label, _: (label[0], label[-1]))
    return words_of(
        words.compose(every_rule), lambda label: (label[0], *(label[-1] or ":").replace("0", "").split(":"))
    )


@pytest.mark.parametrize("seed", range(40))
def test_automata_accept_what_the_definitions_allow(seed):
    rules = replace(random_grammar(seed).rules, conjunctive=seed % 4 == 0)
    language = language_of_rules(compile_rules(rules))
    for length in range(4):
        for string in product(rules.pairs, repeat=length):
            assert accepts(language, string) == obeys(rules, string), string


@pytest.mark.parametrize("seed", range(40))
def test_composition_equals_plain_pyfoma_and_the_definitions(seed):
    grammar = random_grammar(seed)
    lexicon, rules = compile_lexicon(grammar.lexicon), compile_rules(grammar.rules)
    ours = words_of(to_pyfoma(compose(lexicon, rules), (TAG, DEEP, SURFACE)), lambda label: (label * 3)[:3])
    assert ours == by_definition(grammar)
    assert ours == by_pyfoma(lexicon, rules)


def test_the_random_grammars_insert_delete_and_weigh():
    words = [item for seed in range(40) for item in by_definition(random_grammar(seed)).items()]
    assert any("e" in surface for (_, _, surface), _ in words)
    assert any(len(surface) < len(deep) for (_, deep, surface), _ in words)
    assert any(weight for _, weight in words)


def test_a_table_refuses_the_pairs_that_it_lacks_and_skips_diacritics():
    a, b, mark = Pair("a", "a"), Pair("a", "b"), Pair("'", EMPTY)
    table = TableRule("b follows a", ({a: 1}, {a: 1, b: 0}), frozenset([0]), Position("table.rul"))
    language = language_of_rules(compile_rules(RuleSet([a, b], [table], frozenset("'"))))
    assert accepts(language, [a, mark, a, b])
    assert not accepts(language, [b])
    assert not accepts(language, [a])
