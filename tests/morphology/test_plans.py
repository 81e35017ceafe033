"""Every determinization plan gives the same results, and ends on every grammar."""

import json
from itertools import combinations, product

import pytest
from random_grammars import random_grammar
from small_grammar import write_lexc

from spacy_twolevel import TwolevelError
from spacy_twolevel.compiler.build import compile_grammar
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.plan import TRANSDUCERS, Plan

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")

SUBSETS = [subset for size in range(6) for subset in combinations(TRANSDUCERS, size)]


def everything(morphology, words):
    """All that can be asked about some words and about the forms that they have."""
    cohorts = [morphology.analyze(word) for word in words]
    readings = [reading for cohort in cohorts for reading in cohort[:2]]
    forms = {"s": words, "d": [reading.deep for reading in readings], "t": [reading.tags for reading in readings]}
    return cohorts, [morphology.run(name, forms[name[0]], weighted=True) for name in (*TRANSDUCERS, "t2s")]


@pytest.mark.parametrize("seed", range(25))
def test_all_subsets_agree_on_random_grammars(seed, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_READINGS", "8")
    try:
        compiled = compile_grammar(random_grammar(seed))
    except TwolevelError as error:
        assert "has no words" in str(error)
        return
    words = ["".join(letters) for length in range(1, 5) for letters in product("abcez", repeat=length)]
    plain = Engine(compiled, Plan.parse([]))
    words = [word for word in words if plain.analyze(word)][:40] + words[:5]
    expected = everything(plain, words)
    for number, subset in enumerate(SUBSETS):
        budget = 0.002 if number % 2 else 0.05  # The smaller one stops determinization midway.
        assert everything(Engine(compiled, Plan.parse(subset, budget)), words) == expected, subset
    for subset in [TRANSDUCERS[:4], TRANSDUCERS]:
        plan = Plan.parse([f"{name}:reduced" for name in subset], 0.05)
        assert everything(Engine(compiled, plan), words) == expected, plan


@pytest.mark.parametrize("subset", [["s2t"], ["s2d", "t2d"], ["d2t", "d2s"]])
def test_plans_agree_on_finnish(fi, subset):
    text = "Ladoin halot pinoon kuusi teillä tuli riu'un viikonlopun linja-autossa EU:n 1990-luvulla tekemisessäkään ."
    words = [*text.split(), "www.example.org", "kuusi" * 30]
    plain, planned = (Engine(fi._engine.compiled, Plan.parse(names, 12)) for names in ([], subset))
    assert all(plain.analyze(word) for word in words)
    assert everything(planned, words) == everything(plain, words)


def inputs_by_state(morphology, name):
    transducer = morphology.transducers.transducer(name).transducer
    codes = transducer.arcs[:: len(transducer.arcs) // transducer.arc_count]
    return [list(codes[start:end]) for start, end in zip(transducer.offsets, transducer.offsets[1:], strict=False)]


def is_deterministic(morphology, name):
    """No arc reads nothing (code 0), and only the end of the input (code 1) may be read by several."""
    states = [[code for code in codes if code != 1] for codes in inputs_by_state(morphology, name)]
    return all(0 not in codes and len(set(codes)) == len(codes) for codes in states)


def test_determinizing_really_changes_the_machines(tmp_path):
    path = write_lexc(
        tmp_path,
        "Multichar_Symbols +N +V +Pl +Sg3\nLEXICON Root\nfly+N:fly N ;\nfly+V:fly V ;\nflew+V:flew # ;\n"
        "LEXICON N\n# ;\n+Pl:ers # ;\nLEXICON V\n# ;\n+Sg3:ers # ;\n",
    )
    plain, determinized = Engine.load(path, []), Engine.load(path, list(TRANSDUCERS))
    assert not is_deterministic(plain, "s2t") and not is_deterministic(plain, "d2t")
    for name in TRANSDUCERS:
        assert is_deterministic(determinized, name)
        assert determinized.transducers.transducer(name).notes == []


@pytest.mark.parametrize(
    ("subset", "analysis", "generation"),
    [([], ("s2t",), ("t2s",)), (["d2t", "d2s"], ("s2d", "d2t"), ("t2d", "d2s")), (["s2d", "s2t"], ("s2t",), ("t2s",))],
)
def test_the_subset_picks_one_step_or_two(subset, analysis, generation):
    plan = Plan.parse(subset)
    assert (plan.steps("s2t"), plan.steps("t2s")) == (analysis, generation)


AMBIGUOUS_COMPOUNDS = "Multichar_Symbols +N +V\nLEXICON Root\naa+N:aa More ;\naa+V:aa More ;\na+N:a More ;\n"
AMBIGUOUS_COMPOUNDS += 'LEXICON More\n# ;\n%#:0 Root "weight: 1" ;\n'


def test_ambiguous_compounds_are_reported_with_an_example(tmp_path):
    morphology = Engine.load(write_lexc(tmp_path, AMBIGUOUS_COMPOUNDS), ["s2t"])
    (note,) = morphology.transducers.transducer("s2t").notes
    assert "compound" in note and morphology.analyze(note.split("'")[-2])


def test_countless_splits_give_the_lightest_readings(tmp_path):
    readings = Engine.load(write_lexc(tmp_path, AMBIGUOUS_COMPOUNDS)).analyze("a" * 200)
    assert len(readings) == 256
    assert {(reading.weight, len(reading.parts)) for reading in readings} == {(99.0, 100)}


@pytest.mark.parametrize("weight", [0, 1, -1])
@pytest.mark.parametrize("subset", [[], ["s2t"], ["s2d", "d2t", "t2d", "d2s"]])
def test_lookup_ends_in_loops_that_read_nothing(tmp_path, subset, weight):
    loops = f'Multichar_Symbols +X\nLEXICON Root\na A ;\nb B ;\nLEXICON A\n# ;\n+X:0 A "weight: {weight}" ;\n'
    morphology = Engine.load(write_lexc(tmp_path, loops + "LEXICON B\n# ;\n0:b B ;\n"), subset)
    assert len(morphology.analyze("a")) == 256
    assert morphology.generate("b")[:3] == ["b", "bb", "bbb"]
    if weight >= 0:
        assert morphology.apply("s2t", "a")[:2] == ["a", "a+X"]
    if subset == ["s2t"]:
        assert "reads no input" in morphology.transducers.transducer("s2t").notes[0]


@pytest.mark.parametrize("budget", [6, 12])
def test_the_size_budget_holds(fi, budget):
    transducer, notes = Engine(fi._engine.compiled, Plan.parse("auto", budget)).transducers.transducer("s2t")
    plain = Engine(fi._engine.compiled, Plan.parse([])).transducers.transducer("s2t").transducer
    assert plain.byte_count <= transducer.byte_count <= max(budget * 1_000_000, plain.byte_count * 1.01)
    assert any("size_budget" in note for note in notes)


def test_transducers_are_built_only_when_needed(small_folder):
    morphology = Engine.load(small_folder, list(TRANSDUCERS))
    morphology.analyze("talo")
    assert {key.split()[0] for key in morphology.transducers._built} == {"s2t", "guesser"}


@pytest.mark.parametrize("wrong", ["s2t", ["s2x"], None, 3])
def test_a_wrong_plan_names_the_choices(wrong):
    with pytest.raises(TwolevelError, match='"auto" or a list out of "s2d", "d2t", "t2d", "d2s", "s2t"'):
        Engine.load("fi", wrong)


def test_a_reduction_that_does_not_end_is_given_up(tmp_path, twolevel):
    """Read backwards, the twelfth letter decides how all those before it are written."""
    words = "LEXICON Root\n< x [ a | b ]^12 a [ a | b ]^12 | y [ a:b | b:a ]^12 b [ a:b | b:a ]^12 > # ;\n"
    output = twolevel(
        "stats", "-g", write_lexc(tmp_path, words), "--reduce", "--size-budget", "0.05", "--json", "x"
    ).out
    figures = json.loads(output)
    assert figures["notes"]["s2t*"] == []
    assert figures["notes"]["s2t**"] == ["not reduced: in determinizing backwards, size_budget is used up"]
    states = {row["transducer"]: row["states"] for row in figures["transducers"]}
    assert states["s2t**"] == states["s2t*"]


def test_reduction_shrinks_a_transducer_and_keeps_it_deterministic():
    plain, reduced = Engine.load("tl", ["s2t"]), Engine.load("tl", ["s2t:reduced"])
    before, after = (each.transducers.transducer("s2t") for each in (plain, reduced))
    assert after.transducer.state_count < before.transducer.state_count
    assert is_deterministic(reduced, "s2t") and after.notes == []
    assert reduced.analyze("humingi") == plain.analyze("humingi") != []
