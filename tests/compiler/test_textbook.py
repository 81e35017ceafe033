"""The pyfoma compiler: the theorems of the thesis's chapter 5, and agreement with the other compilers and HFST."""

import warnings
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from hfst_comparison import canonical, language_of_att_rules, language_of_rules, run_hfst, short_paths
from random_grammars import random_grammar
from random_sources import GRAMMARS, random_lexc, random_twolc

from spacy_twolevel import Morphology, TwolevelError
from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.build import compile_grammar, prepare
from spacy_twolevel.compiler.textbook.algebra import any_string, concatenate, intersect, is_empty, one_of
from spacy_twolevel.compiler.textbook.filters import Surroundings, disintersect, restriction
from spacy_twolevel.errors import LimitError
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.model import COMPILERS, Grammar
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.runtime.plan import TRANSDUCERS

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")

SAMPLES = Path(__file__).parent.parent / "samples"
GAMMA = any_string((letter,) for letter in "abcdefgrstx")
CONFLICT = 'Alphabet a b c a:b a:c ; Rules "general" a:b <=> b _ ; "specific" a:c <=> b _ c ;'


def letters(text):
    return one_of((letter,) for letter in text)


def context(left, right):
    return Surroundings(concatenate(GAMMA, *map(letters, left)), concatenate(*map(letters, right), GAMMA))


def accepts(fst, text):
    return not is_empty(intersect(fst, concatenate(*map(letters, text))))


def language(grammar, compiler):
    """Equal for two compilers only if they align the three tapes and the weights alike."""
    try:
        automaton, labels = compile_grammar(replace(grammar, compiler=compiler)).machine
    except TwolevelError as error:
        assert "has no words" in str(error)
        return str(error)
    return canonical(
        0, lambda state: [((repr(labels[n]), ""), to) for n, to in automaton.arcs(state)], automaton.finals.__getitem__
    )


def assert_compilers_agree(grammar, name=None):
    first, *others = (language(grammar, compiler) for compiler in COMPILERS)
    assert others == [first] * 2, name


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_the_worst_case_of_algorithm_5d_splits_three_contexts_into_seven():
    split = disintersect([context(["abde"], "r"), context(["abcf"], "s"), context(["acdg"], "t")])
    assert all(is_empty(intersect(one.left, other.left)) for one, other in combinations(split, 2))
    found = {
        "".join(x for x in "abcdefg" if accepts(left, x)): "".join(x for x in "rst" if accepts(right, x))
        for left, right in split
    }
    assert found == {"a": "rst", "b": "rs", "c": "st", "d": "rt", "e": "r", "f": "s", "g": "t"}


def test_a_batch_rule_keeps_each_left_side_with_its_own_right_side():
    """After `a b` both contexts hold, and the part of `b` that is left over is not closed under Γ*."""
    rule = restriction(letters("x"), [context("ab", "r"), context("b", "s")], GAMMA)
    assert all(accepts(rule, text) for text in ["abxr", "abxs", "bxs", "cbxsabxr", "abc"])
    assert not any(accepts(rule, text) for text in ["bxr", "cbxr", "xs", "abx", "bxsx"])


def test_hfst_test_files(shared):
    sources = sorted([*shared.glob("data/twolc/*.twolc"), *shared.glob("data/lexc/*.lexc")])
    assert len(sources) >= 46 + 29
    for source in sources:
        grammar = replace(read_grammar([source]), resolve=True)
        assert_compilers_agree(grammar, source.name)
        if source.suffix == ".twolc":
            ours = language_of_rules(prepare(replace(grammar, compiler="pyfoma")).rules)
            assert ours == language_of_att_rules(source.with_suffix(".att").read_text("utf-8")), source.name


@pytest.mark.parametrize("seed", range(GRAMMARS))
def test_random_grammars(seed):
    grammar = replace(random_grammar(seed), resolve=seed % 3 == 0)
    grammar.rules.conjunctive = seed % 4 == 0
    assert_compilers_agree(grammar)


def test_random_rules_agree_with_hfst(needs, tmp_path):
    needs("hfst-twolc", "hfst-fst2txt")
    compared = 0
    for seed in range(GRAMMARS):
        source, resolve = written(tmp_path, "rules.twolc", random_twolc(seed)), seed % 2 == 1
        if att := run_hfst("hfst-twolc", source, *["--resolve"] * resolve):
            rules = prepare(replace(read_grammar([source]), resolve=resolve, compiler="pyfoma")).rules
            assert language_of_rules(rules) == language_of_att_rules(att), seed
            compared += 1
    assert compared > 0.8 * GRAMMARS


def test_random_lexicons_with_expressions(tmp_path):
    """By their paths, since a composition may place a weight or an empty symbol in more than one way."""

    def paths(grammar, compiler):
        automaton, labels = prepare(replace(grammar, compiler=compiler)).lexicon
        arcs = [
            [(labels[n][:2], labels[n].weight / WEIGHT_UNIT, to) for n, to in automaton.arcs(state)]
            for state in range(automaton.state_count)
        ]
        return short_paths((arcs, {state: 0 for state, final in enumerate(automaton.finals) if final}), 2)

    for seed in range(GRAMMARS):
        grammar = read_grammar([written(tmp_path, "words.lexc", random_lexc(seed))])
        assert paths(grammar, "pyfoma") == paths(grammar, "walk"), seed


@pytest.mark.parametrize("name", ["ja", "tl"])
def test_built_in_grammars(name):
    assert_compilers_agree(read_grammar(name))


def test_the_finnish_rules():
    """`benchmarks.compilers` composes them with a sample of the lexicon too, which takes a minute."""
    finnish = read_grammar("fi")
    grammar = Grammar(rules=finnish.rules, resolve=finnish.resolve)
    ours, expected = (prepare(replace(grammar, compiler=name)).rules for name in ("pyfoma", "walk"))
    assert ours.pairs == expected.pairs and len(ours.automata) > 40
    for rule, other in zip(ours.automata, expected.automata, strict=True):
        assert minimize(rule.automaton) == minimize(other.automaton), rule.name


@pytest.mark.parametrize(
    "files",
    ["papu", "thesis/lexicon.txt thesis/rules.txt", "kimmo/english.rul", "formats/cone.twol", "formats/cone.dic"],
)
def test_other_formats(files):
    assert_compilers_agree(read_grammar([SAMPLES / name for name in files.split()]))


@pytest.mark.parametrize("plan", [[], "auto", list(TRANSDUCERS[:4]), ["s2t:reduced", "t2d:reduced"]])
def test_every_plan_runs_on_the_result(small_folder, plan):
    ours, expected = Morphology.load(small_folder, plan, compiler="pyfoma"), Morphology.load(small_folder)
    for word in ["pavunkylässä", "talo", "lapussa"]:
        assert ours.analyze(word, guess=True) == expected.analyze(word, guess=True) != []
    assert ours.inflect("papu", "NOUN", "Case=Ine") == ["pavussa"]


def test_full_stops_and_unnamed_letters_are_not_confused(tmp_path):
    lexicon = written(tmp_path, "words.lexc", "LEXICON Root\n< a ? > # ;\nb. # ;\nq Undefined ;\n")
    rules = written(
        tmp_path, "rules.twolc", 'Alphabet a b c %.:%! c:d ; Rules "stop" %.:%! <=> b _ ; "c" c:d <=> a _ ;'
    )
    ours, expected = (Morphology.load([lexicon, rules], compiler=name) for name in ("pyfoma", "walk"))
    forms = ["a.", "b.", "ac", "aж", "aq", "ad", "bx"]
    assert [ours.generate(form) for form in forms] == [expected.generate(form) for form in forms]
    assert (ours.generate("b."), ours.generate("aж"), ours.generate("bx")) == (["b!"], ["aж"], [])


def test_an_entry_may_hold_a_replace_rule(tmp_path):
    lexicon = written(tmp_path, "words.lexc", "LEXICON Root\n< [ {aba} | {ca} ] .o. a -> e || b _ > # ;\n")
    assert Morphology.load(lexicon, compiler="pyfoma").generate("aba") == ["abe"]
    assert_compilers_agree(read_grammar([lexicon]))


def test_conflicts_are_reported_as_by_the_default_compiler(tmp_path):
    grammar, messages = read_grammar([written(tmp_path, "rules.twolc", CONFLICT)]), []
    for compiler in ("walk", "pyfoma"):
        with warnings.catch_warnings(record=True, action="always") as caught:
            prepare(replace(grammar, compiler=compiler))
        messages.append([str(warning.message) for warning in caught])
    assert messages[0] == messages[1] and "left-arrow" in messages[0][0]


def test_the_commands_use_it_and_no_other_compiler(tmp_path, twolevel, monkeypatch):
    for name in ("compile_rules", "compile_lexicon", "compose", "whole_intersection"):
        monkeypatch.setattr(f"spacy_twolevel.compiler.build.{name}", None)
    rules = written(tmp_path, "rules.twolc", CONFLICT)
    verdicts = twolevel("pairs", "-g", rules, "--compiler", "pyfoma", "--resolve", "b a:c c", "b a:b c", "b a:b").out
    assert [line[0] for line in verdicts.splitlines()] == ["+", "-", "+"]
    written(tmp_path, "words.lexc", "LEXICON Root\nba # ;\nbac # ;\n")
    written(tmp_path, "grammar.toml", 'sources = ["words.lexc", "rules.twolc"]\ncompiler = "pyfoma"\n')
    assert twolevel("generate", "-g", tmp_path, "--resolve", "bac").out.startswith("bac\tbcc\t")


def test_a_large_lexicon_is_refused_before_anything_is_built(monkeypatch):
    monkeypatch.setattr("spacy_twolevel.compiler.textbook.grammar.lexicon_transducer", None)
    entries = [Entry(tuple(word), tuple(word), END) for word in map(str, range(10**6, 10**6 + 30_000))]
    with pytest.raises(LimitError, match=r"too large for the pyfoma compiler: the lexicon .* default compiler, walk"):
        compile_grammar(Grammar(Lexicon({"Root": entries}), compiler="pyfoma"))


def test_many_contexts_over_many_pairs_are_refused_at_once(tmp_path):
    wide = [chr(0x4E00 + number) for number in range(400)]
    rules = f'Alphabet a:b {" ".join(wide)} ; Rules "wide" a:b => X _ ; where X in ( {" ".join(wide)} ) ;'
    with pytest.raises(LimitError, match=r"compiling 400 contexts over 40\d pairs .* default compiler"):
        Morphology.load(written(tmp_path, "rules.twolc", rules), compiler="pyfoma")


@pytest.mark.parametrize(
    ("rules", "blamed"),
    [
        ('"far" a:b => b ?^12 _ ;', r'rules.twolc:2.*rule "far"'),
        ("".join(f'"{n}" a:b /<= .#. [ a: | b ]^{n} [ [ a: | b ]^{n} ]* _ ;' for n in (5, 7, 9, 11)), "composing"),
    ],
)
def test_an_explosion_is_stopped_and_blamed(tmp_path, monkeypatch, rules, blamed):
    monkeypatch.setenv("TWOLEVEL_MAX_PYFOMA_ARCS", "2000")
    with pytest.raises(LimitError, match=f"{blamed}.* more than 2,000 arcs; use the default compiler"):
        Morphology.load(written(tmp_path, "rules.twolc", f"Alphabet a b a:b ; Rules\n{rules}"), compiler="pyfoma")
