"""Compiling by superposition gives the machines that the default compiler does."""

import random

import pytest
from random_grammars import random_grammar, random_lexicon

from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.compose import any_word, compose
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.superpose.algorithm import superpose
from spacy_twolevel.compiler.superpose.baseline import double_complement
from spacy_twolevel.compiler.superpose.grammar import compile_by_superposition
from spacy_twolevel.compiler.superpose.lexicon import lexicon_restriction, superpose_lexicon
from spacy_twolevel.compiler.superpose.underlined import relabel
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.twolc import read_twolc

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")

RULES = {
    "diacritics": """
        Alphabet a b a:b b:a ; Diacritics D E ; Rules
        "named" a:b <=> D: _ ;
        "unnamed" b:a => a _ a ;
        "centre" D:0 => _ a: ;
    """,
    "left conflict": """
        Alphabet a b c a:b a:c ; Rules
        "general" a:b <=> b _ ;
        "specific" a:c <=> b _ c ;
    """,
    "long centre": """
        Alphabet a b a:b 0:c ; Rules
        "pair of pairs" <[ a:b a:b ]> ==> .#. _ ;
        "insertion" 0:c <=> b _ .#. ;
    """,
}


def assert_same(ours, expected):
    numbers = {label: number for number, label in enumerate(expected.labels)}
    automaton = relabel(ours.automaton, [numbers.get(label, len(numbers)) for label in ours.labels])
    assert minimize(automaton) == expected.automaton


def assert_compilers_agree(lexicon, rules, resolve):
    compiled = compile_rules(rules, resolve)
    lexicon = lexicon or any_word(compiled.pairs)
    assert_same(compile_by_superposition(lexicon, rules, resolve), compose(lexicon, compiled))


@pytest.mark.parametrize("seed", range(80))
def test_random_grammars(seed):
    grammar = random_grammar(seed)
    grammar.rules.conjunctive = seed % 4 == 0
    assert_compilers_agree(compile_lexicon(grammar.lexicon) if seed % 2 else None, grammar.rules, seed % 3 == 0)


@pytest.mark.parametrize("resolve", [False, True])
@pytest.mark.parametrize("name", RULES)
def test_rules_of_each_kind(tmp_path, name, resolve):
    path = tmp_path / "rules.twolc"
    path.write_text(RULES[name])
    assert_compilers_agree(None, read_twolc(path), resolve)


def test_a_lexicon_is_one_context_restriction():
    """Expression 18, with a class that it goes on to and a cycle."""
    classes = {
        "Root": [Entry((), (), "Verbs")],
        "Verbs": [Entry(tuple("talk"), tuple("talk"), "V"), Entry(("x",), ("x",), "Undefined")],
        "V": [Entry(("+Past",), tuple("ed"), END, 0.5), Entry((), ("-",), "Root")],
    }
    assert_same(superpose_lexicon(Lexicon(classes)), compile_lexicon(Lexicon(classes)))
    restriction, _ = lexicon_restriction(Lexicon(classes))
    assert minimize(superpose(restriction)) == minimize(double_complement(restriction))


@pytest.mark.parametrize("seed", range(50))
def test_random_lexicons(seed):
    lexicon = random_lexicon(random.Random(seed))
    assert_same(superpose_lexicon(lexicon), compile_lexicon(lexicon))


@pytest.mark.parametrize("chosen_by", ["option", "config"])
def test_the_compiler_can_be_named(tmp_path, twolevel, monkeypatch, chosen_by):
    (tmp_path / "words.lexc").write_text(f"! By {chosen_by}\nLEXICON Root\nba # ;\nbac # ;\n")
    (tmp_path / "rules.twolc").write_text('Alphabet a b c a:b ; Rules "before c" a:b <=> _ c ;')
    config = 'sources = ["words.lexc", "rules.twolc"]\n' + 'compiler = "superpose"\n' * (chosen_by == "config")
    (tmp_path / "grammar.toml").write_text(config)
    monkeypatch.setattr("spacy_twolevel.compiler.build.compose", None)
    monkeypatch.setenv("TWOLEVEL_CACHE", str(tmp_path / "cache"))
    option = ["--compiler", "superpose"] * (chosen_by == "option")
    assert twolevel("compile", tmp_path, "-o", tmp_path / "out.twolevel", *option).status == 0
    assert twolevel("generate", "-g", tmp_path / "out.twolevel", "bac").out.startswith("bac\tbbc\t")
