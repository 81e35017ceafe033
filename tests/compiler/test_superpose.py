"""SUPERPOSE on the examples of Yli-Jyrä 2009, and against the double complement and the definition."""

import random
from itertools import product

import pytest

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.superpose.algorithm import superpose, superpose_within
from spacy_twolevel.compiler.superpose.baseline import GeneralizedRestriction, acceptor, double_complement
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts, coherent_intersection, context_restriction
from spacy_twolevel.compiler.superpose.underlined import (
    ANY,
    ANYTHING,
    DIAMOND,
    FIRST_SYMBOL,
    concatenate,
    one_of,
    underline,
)
from spacy_twolevel.errors import LimitError


def symbols(letters):
    return frozenset(map(ord, letters))


def text(letters):
    return concatenate(star(""), *(one_of([ord(letter)]) for letter in letters))


def star(letters):
    return Automaton.from_states([(True, [(symbol, 0) for symbol in symbols(letters)])])


def strings(automaton, longest=6):
    automaton, found, paths = minimize(automaton), set(), [("", 0)]
    for string, state in paths:
        if automaton.finals[state]:
            found.add(string)
        if len(string) < longest:
            paths += [(string + chr(label), target) for label, target in automaton.arcs(state)]
    return found


def generalized(centres, contexts, alphabet):
    alphabet = symbols(alphabet)
    precondition = concatenate(ANYTHING, one_of([DIAMOND]), one_of(symbols(centres)), ANYTHING)
    return GeneralizedRestriction(acceptor([precondition], alphabet), acceptor(contexts, alphabet), alphabet)


def test_figures_1_and_3():
    context = concatenate(star("ab"), underline(text("a")), star("ac"))
    assert minimize(generalized("abc", [context], "abc").language()) == minimize(star("a"))
    assert minimize(superpose(RestrictionParts(symbols("abc"), (ANYTHING, context)))) == minimize(star("a"))


def test_the_contexts_are_also_the_universe():
    context = concatenate(star("ab"), underline(text("a")), star("ac"))
    assert strings(superpose(RestrictionParts(symbols("abc"), (context,))), 3) == {"a", "aa", "aaa"}


def test_a_gapped_centre_is_the_union_of_its_parts():
    apart = (underline(text("KiTaB"), symbols("i")), underline(text("KiTaB"), symbols("a")))
    together = (underline(text("KiTaB"), symbols("ia")),)
    assert strings(superpose(RestrictionParts(symbols("ia"), apart))) == {"KiTaB"}
    assert strings(superpose(RestrictionParts(symbols("ia"), together))) == {"KiTaB"}
    assert strings(superpose(RestrictionParts(symbols("ia"), apart[:1]))) == set()


def test_coherent_intersection_resolves_a_right_arrow_conflict():
    after_b, after_c = (concatenate(ANYTHING, text(letter)) for letter in "bc")
    rules = [context_restriction(symbols("a"), (left, ANYTHING)) for left in (after_b, after_c)]
    both = superpose(coherent_intersection(rules))
    assert strings(both, 2) == {"", "b", "c", "bb", "bc", "cb", "cc", "ba", "ca"}
    first, second = (generalized("a", rule.contexts, "abc") for rule in rules)
    assert minimize(first.coherent_intersection(second).language()) == minimize(both)


def test_a_prohibition_overrules_a_context():
    rule = context_restriction(symbols("a"), (concatenate(ANYTHING, text("b")), ANYTHING))
    prohibition = RestrictionParts(prohibited=(concatenate(ANYTHING, text("bab"), ANYTHING),))
    assert strings(superpose(coherent_intersection([rule, prohibition])), 3) == {"", "b", "bb", "ba", "bbb", "bba"}


def test_glossy_with_truncation():
    """Expressions 19 and 20, with R for <Root>, and ( and ) for <D> and <-D>."""
    consonant = one_of(symbols("gls"))
    contexts = (
        concatenate(underline(text("#R")), ANYTHING, text("#")),
        *(
            concatenate(text("#"), ANYTHING, text("R"), stem, underline(one_of(symbols("T#"))), ANYTHING)
            for word in ("glossy", "gloss(y", "goy", "go(y")
            for stem in [underline(text(word), symbols("glosy"))]
        ),
        concatenate(text("#"), ANYTHING, consonant, underline(text("(")), text("yT"), underline(text(")iest#"))),
    )
    restriction = RestrictionParts(symbols("#RT()glosyiet"), contexts)
    assert strings(superpose(restriction), 30) == {"#Rglossy#", "#Rgoy#", "#Rgloss(yT)iest#"}


def test_no_total_alphabet_is_needed():
    rule = context_restriction(symbols("a"), (concatenate(ANYTHING, text("b")), ANYTHING))
    labels = [0, *map(ord, "abж")]
    universe = Automaton.from_states([(True, [(1, 0), (2, 0), (3, 0)])])
    result = strings(superpose_within(universe, labels, rule), 2)
    assert {"".join(chr(labels[ord(label)]) for label in string) for string in result} == {
        *("", "b", "ж", "ba", "bb", "bж", "жb", "жж")
    }


def test_a_large_alphabet_leaves_the_result_sparse():
    words = [chr(1000 + number) + chr(5000 + number) for number in range(300)]
    restriction = RestrictionParts(symbols("".join(words)), tuple(underline(text(word)) for word in words))
    result = superpose(restriction)
    assert strings(result) == set(words)
    assert result.arc_count == 600


def test_the_limit_on_states_holds(monkeypatch):
    tenth_from_the_end = concatenate(ANYTHING, text("b"), *[one_of([ANY])] * 9)
    monkeypatch.setenv("TWOLEVEL_MAX_STATES", "100")
    with pytest.raises(LimitError, match="TWOLEVEL_MAX_STATES"):
        superpose(context_restriction(symbols("a"), (tenth_from_the_end, ANYTHING)))


ALPHABET = range(FIRST_SYMBOL, FIRST_SYMBOL + 3)


def random_automaton(rng, labels):
    size = rng.randint(1, 3)
    return Automaton.from_states(
        (rng.random() < 0.6, [(label, rng.randrange(size)) for label in rng.choices(labels, k=rng.randint(1, 4))])
        for _ in range(size)
    )


def random_restriction(seed):
    rng = random.Random(seed)
    labels = [*ALPHABET, ANY]
    centres = frozenset(rng.sample(ALPHABET, rng.randint(1, 3)))
    contexts = [
        concatenate(*(change(random_automaton(rng, labels)) for change in (minimize, underline, minimize)))
        for _ in range(rng.randint(1, 3))
    ]
    contexts += [ANYTHING] * (rng.random() < 0.5) + [one_of(ALPHABET)]
    prohibited = [
        concatenate(random_automaton(rng, labels), one_of(rng.sample(ALPHABET, 1)), rng.choice([ANYTHING, text("")]))
        for _ in range(rng.randint(0, 2))
    ]
    return RestrictionParts(centres, tuple(contexts), tuple(prohibited))


def accepts(automata, string):
    for automaton in map(minimize, automata):
        states = {0}
        for symbol in string:
            wanted = {symbol} if symbol == DIAMOND else {symbol, ANY}
            states = {target for state in states for label, target in automaton.arcs(state) if label in wanted}
        if any(automaton.finals[state] for state in states):
            return True
    return False


def test_superpose_and_the_double_complement_give_one_language():
    languages = set()
    for seed in range(150):
        restriction = random_restriction(seed)
        result = minimize(superpose(restriction))
        assert result == minimize(double_complement(restriction)), seed
        languages.add(frozenset(strings(result, 4)))
    assert len(languages) > 60


@pytest.mark.parametrize("seed", range(25))
def test_superpose_follows_the_definition(seed):
    restriction = centres, contexts, prohibited = random_restriction(seed)
    expected = {
        "".join(map(chr, string))
        for length in range(4)
        for string in product(ALPHABET, repeat=length)
        if accepts(contexts, string)
        and not accepts(prohibited, string)
        and all(
            accepts(contexts, (*string[:at], DIAMOND, *string[at:])) for at in range(length) if string[at] in centres
        )
    }
    assert strings(superpose(restriction), 3) == expected
