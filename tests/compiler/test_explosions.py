"""Small grammars whose transducers would be huge."""

import re
from itertools import product
from string import ascii_lowercase

import pytest

from spacy_twolevel import Morphology
from spacy_twolevel.errors import LimitError, TwolevelWarning

RULES = """Alphabet a b k a:b %{K%}:k %{K%}:0 0:e ;
Rules
"voicing" a:b <=> _ %{K%}: ;
"loss" %{K%}:0 <=> :b _ .#. ;
"epenthesis" 0:e <=> k _ k ;
"""
# Each remembers whether it has seen one letter, so their intersection has 2²⁶ states.
REMEMBERING = "Alphabet {} ;\nRules\n{}".format(
    " ".join(f"{x} {x.upper()} {x.upper()}:{x}" for x in ascii_lowercase),
    "".join(f'"{x}" {x.upper()}:{x} <=> {x} ?* _ ;\n' for x in ascii_lowercase),
)
WIDE = [chr(0x4E00 + number) for number in range(1000)]


def write(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_rules_composed_with_each_input_give_what_the_whole_transducer_does(tmp_path, monkeypatch):
    whole = Morphology.load(write(tmp_path, "whole.twolc", RULES))
    monkeypatch.setattr("spacy_twolevel.compiler.build.whole_intersection", lambda rules: None)
    apart = Morphology.load(write(tmp_path, "apart.twolc", RULES))
    assert apart.generate("a{K}") == ["b"]
    for text in map("".join, product(["a", "b", "B", "k", "e", "é", "{K}", ""], repeat=2)):
        assert apart.analyze(text) == whole.analyze(text)
        for name in ("s2d", "d2t", "t2d", "d2s", "s2t"):
            assert apart.apply(name, text) == whole.apply(name, text)


def test_many_rules_work_without_a_lexicon(twolevel, tmp_path):
    source, compiled = write(tmp_path, "rules.twolc", REMEMBERING), tmp_path / "rules.bin"
    assert twolevel("compile", source, "-o", compiled).status == 0
    assert twolevel("generate", "-g", compiled, "azZBA").out == "azZBA\tazzBa\t0.000000\n\n"
    assert Morphology.load(compiled).apply("s2d", "aba") == ["abA", "aba"]
    for command in ("export", "stats"):
        assert re.search("add a lexicon.*set TWOLEVEL_MAX_INTERSECTION_ARCS", twolevel(command, "-g", compiled).err)
    assert twolevel("export", "-g", compiled, "--rule", "a").status == 0


def test_raising_the_limit_compiles_the_rules_anew(twolevel, tmp_path, monkeypatch):
    source = write(tmp_path, "limited.twolc", RULES)
    for arcs, status in [("10", 2), ("1000", 0)]:
        monkeypatch.setenv("TWOLEVEL_MAX_INTERSECTION_ARCS", arcs)
        assert twolevel("export", "-g", source).status == status


@pytest.mark.parametrize(
    "lexc",
    [
        "LEXICON Root\na Root ; b Root ; a L0 ;\n"
        + "".join(f"LEXICON L{n}\na L{n + 1} ; b L{n + 1} ;\n" for n in range(30))
        + "LEXICON L30\n# ;",
        "LEXICON Root\n< ?* a ?^6 > # ;\n" + "".join(f"{letter} # ;\n" for letter in WIDE),
    ],
    ids=["subsets", "expression"],
)
def test_a_lexicon_that_explodes_is_refused(tmp_path, monkeypatch, lexc):
    monkeypatch.setenv("TWOLEVEL_MAX_GROWTH", "2")
    with pytest.raises(LimitError, match="set TWOLEVEL_MAX_GROWTH"):
        Morphology.load(write(tmp_path, "words.lexc", lexc))


@pytest.mark.parametrize("compiler", ["walk", "superpose"])
def test_a_composition_that_explodes_is_refused(tmp_path, monkeypatch, compiler):
    monkeypatch.setenv("TWOLEVEL_MAX_GROWTH", "1")
    write(tmp_path, "rules.twolc", REMEMBERING)
    write(tmp_path, "words.lexc", "LEXICON Root\n< ?+ > # ;")
    with pytest.raises(LimitError, match=r"(composed with the rules|superposition).* set TWOLEVEL_MAX_GROWTH"):
        Morphology.load(tmp_path, compiler=compiler)


def test_a_large_rule_over_a_wide_alphabet_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_GROWTH", "1")
    source = write(tmp_path, "rules.twolc", f'Alphabet a a:b {" ".join(WIDE)} ;\nRules\n"far" a:b => a ?^8 _ ;')
    with pytest.raises(LimitError, match=r'rules.twolc:3:1: rule "far".* set TWOLEVEL_MAX_GROWTH'):
        Morphology.load(source)


def test_many_rules_on_one_pair_share_a_warning(tmp_path):
    rules = "".join(f'"{x}" a:b => {x} _ ;\n' for x in ascii_lowercase)
    with pytest.warns(TwolevelWarning, match="25 right-arrow") as caught:
        Morphology.load(write(tmp_path, "rules.twolc", f"Alphabet a:b {' '.join(ascii_lowercase)} ;\nRules\n{rules}"))
    assert len(caught) == 1
