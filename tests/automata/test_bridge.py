"""Machines to and from pyfoma, against pyfoma's own lookup."""

import random
from itertools import product

import pytest
from pyfoma import FST, State

from spacy_twolevel import Morphology, TwolevelError

SYMBOLS = ["a", "b", "\\.", "+N", "", ""]
FLAGS = ["[[$x=1]]", "[[$x=2]]", "[[$x=]]", "[[$x==1]]", "[[$x!=1]]", "[[$x?=2]]", "[[$x?={}]]", "[[$x]]", "[[!$x]]"]
FLAGS += ["[[$y=$x]]", "[[$y==$x]]", "[[$y!=$x]]", "[[$x?=$y]]"]
INPUTS = ["".join(symbols) for size in range(4) for symbols in product(["a", "b", ".", "+N", "z"], repeat=size)]


def random_fst(seed):
    """It has no loop, on which pyfoma's lookup might not end."""
    rng, fst = random.Random(seed), FST()
    states = [fst.initialstate, *(State() for _ in range(5))]
    for _ in range(14):
        source, target = sorted(rng.sample(range(len(states)), 2))
        label = rng.choice([(".",), (rng.choice(FLAGS),), *(tuple(rng.choices(SYMBOLS, k=k)) for k in (1, 2, 3, 4))])
        states[source].add_transition(states[target], label, rng.choice([0, 0, 0.5, 2, -1]))
        fst.alphabet |= set(label) - {""}
    fst.alphabet |= {"[[$x=]]", "[[$y=]]"}
    fst.states, fst.finalstates = set(states), set(rng.sample(states, 3))
    for state in fst.finalstates:
        state.finalweight = 0.25
    return fst


def lightest(results):
    """pyfoma writes a full stop with a backslash."""
    return {text.replace("\\.", "."): weight for text, weight in sorted(results, key=lambda result: -result[1])}


@pytest.mark.parametrize("seed", range(40))
def test_a_loaded_fst_gives_what_pyfoma_does(seed):
    fst = random_fst(seed)
    morphology = Morphology.load(fst)
    returned = [morphology.to_pyfoma(), morphology.to_pyfoma(deep=True)]
    for text in INPUTS:
        forms, tags = lightest(fst.generate(text, weights=True)), lightest(fst.analyze(text, weights=True))
        assert [forms[form] for form in morphology.generate(text)] == sorted(forms.values())
        assert set(morphology.apply("s2t", text)) == set(tags)
        for other in returned:
            assert lightest(other.generate(text, weights=True)) == forms
            assert lightest(other.analyze(text, weights=True)) == tags


def test_flags_of_an_expression_are_obeyed():
    morphology = Morphology.load(FST.re("('[[$n=pl]]' x | y) ('[[$n==pl]]' '+Pl':s | '[[!$n]]')"))
    assert [morphology.apply("s2t", word) for word in ("xs", "x", "ys", "y")] == [["x+Pl"], [], [], ["y"]]


def test_an_fst_is_saved_as_the_same_bytes_each_time(tmp_path):
    for number in range(5):
        Morphology.load(random_fst(1)).save(tmp_path / str(number))
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1


def test_an_fst_made_by_hand_needs_no_final_weight_or_set_of_states():
    fst, middle, end = FST(alphabet={"a"}), State(), State()
    fst.initialstate.add_transition(middle, ("a",))
    middle.add_transition(end, ("a",))
    fst.finalstates.add(end)
    assert [Morphology.load(fst).generate(text) for text in ("a", "aa")] == [[], ["aa"]]


@pytest.mark.parametrize(
    ("fst", "message"),
    [(FST(("a",), weight=1e12), r"weight 1e\+12"), (FST(("[[$x=1]]", "a")), "a flag must stand alone")],
)
def test_what_a_machine_cannot_hold_is_refused(fst, message):
    with pytest.raises(TwolevelError, match=message):
        Morphology.load(fst)


def test_the_wildcard_does_not_match_a_letter_of_the_deep_tape(tmp_path):
    (tmp_path / "words.lexc").write_text("LEXICON Root\n< [? - K]+ > # ;\nk:K # ;\n")
    (tmp_path / "rules.twolc").write_text('Alphabet k K:k x:0 ;\nRules\n"none" x:0 /<= _ ;\n')
    morphology = Morphology.load(tmp_path)
    for word in ("K", "x", "z"):
        assert list(morphology.to_pyfoma().analyze(word)) == morphology.apply("s2t", word)
