import itertools
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from random_grammars import random_grammar

from spacy_twolevel import Morphology
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.explain.pairs import objections
from spacy_twolevel.export.kimmo import kimmo_text
from spacy_twolevel.grammar.readers.kimmo_rules import read_kimmo_rules
from spacy_twolevel.grammar.symbols import OTHER, Pair

PAPU = Path(__file__).parent.parent / "samples" / "papu"
AWKWARD = """Multichar_Symbols +N +Pl +X
LEXICON Root
ice% age+N:ice% age Number "weight: 1.5" ;
%0%:%#%!%%+N:%0%:%#%!%% Number ;
+0N+N:+0N Number ;
q Any ;
LEXICON Number
# ;
+Pl:s # "weight: 0.25" ;
LEXICON Any
< ? > Guess ;
LEXICON Guess
+X:0 # ;
"""
AWKWARD_WORDS = ["ice ages", "0:#!%", "0:#!%s", "qж", "qi", "ice", "q"]
INPUTS = {"s": ["pavussa", "papua", "papussa"], "d": ["paPu+$n", "talo+a", "papu"], "t": ["papu+N+Ine", "papu+N"]}


def shell(command, folder, text=""):
    return subprocess.run(
        command, shell=True, cwd=folder, input=text, capture_output=True, text=True, check=True
    ).stdout


def looked_up(command, folder, words):
    """The rows of hfst-lookup or flookup, without those that say there is no result."""
    rows = [line.split("\t") for line in shell(command, folder, "\n".join(words) + "\n").splitlines() if line]
    return sorted(row for row in rows if not row[1].endswith("+?"))


@pytest.fixture
def awkward(tmp_path):
    (tmp_path / "awkward.lexc").write_text(AWKWARD, encoding="utf-8")
    return tmp_path / "awkward.lexc"


@pytest.mark.parametrize("name", ["s2d", "d2t", "t2d", "d2s", "s2t"])
def test_hfst_and_foma_give_the_same_results(needs, twolevel, tmp_path, name):
    needs("hfst-txt2fst", "foma")
    assert twolevel("export", "-g", PAPU, "-t", name, "-o", tmp_path / "a.att").status == 0
    words = INPUTS[name[0]]
    expected = sorted([word, result] for word in words for result in Morphology.load(PAPU).apply(name, word))
    assert expected
    shell("hfst-txt2fst a.att -o a.hfst && foma -e 'read att a.att' -e 'save stack a.foma' -s", tmp_path)
    assert [row[:2] for row in looked_up("hfst-lookup -q a.hfst", tmp_path, words)] == expected
    assert looked_up("flookup -i a.foma", tmp_path, words) == expected


def test_spaces_weights_and_wildcards(needs, twolevel, tmp_path, awkward):
    needs("hfst-txt2fst", "foma")
    twolevel("export", "-g", awkward, "-o", tmp_path / "a.att")
    twolevel("export", "-g", awkward, "--to", "foma", "-o", tmp_path / "b.att")
    shell("hfst-txt2fst a.att -o a.hfst && foma -e 'read att b.att' -e 'save stack b.foma' -s", tmp_path)
    ours = Morphology.load(awkward)
    expected = sorted([word, found.tags, f"{found.weight:f}"] for word in AWKWARD_WORDS for found in ours.analyze(word))
    assert len(expected) == 5
    assert looked_up("hfst-lookup -q a.hfst", tmp_path, AWKWARD_WORDS) == expected
    assert looked_up("flookup -i b.foma", tmp_path, AWKWARD_WORDS) == [row[:2] for row in expected]


@pytest.mark.parametrize("name", ["a.att", "a.lexc"])
def test_an_export_loads_as_a_grammar(twolevel, tmp_path, awkward, name):
    twolevel("export", "-g", awkward, "-o", tmp_path / name)
    before, after = Morphology.load(awkward), Morphology.load(tmp_path / name)
    for word in [*AWKWARD_WORDS, "+Ns"]:
        assert after.analyze(word) == before.analyze(word)


def test_hfst_compiles_a_lexicon_with_its_word_lists(needs, twolevel, tmp_path):
    needs("hfst-lexc")
    twolevel("export", "-g", "en", "-o", tmp_path / "en.lexc")
    shell("hfst-lexc -q en.lexc -o en.hfst", tmp_path)
    tag_forms = ["refer+V+Past", "mouse+N+Pl+Gen", "unhappy+A+Cmp", "10+Num", "?+Punct"]
    expected = sorted([tags, deep] for tags in tag_forms for deep in Morphology.load("en").apply("t2d", tags))
    assert len(expected) == len(tag_forms)
    assert [row[:2] for row in looked_up("hfst-lookup -q en.hfst", tmp_path, tag_forms)] == expected


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
@pytest.mark.parametrize("seed", range(15))
def test_random_rules_survive_as_kimmo_tables(tmp_path, seed):
    rules = compile_rules(random_grammar(seed).rules)
    (tmp_path / "a.rul").write_text(kimmo_text(rules, rules.automata, "z"))
    before, after = Lockstep(rules), Lockstep(compile_rules(read_kimmo_rules(tmp_path / "a.rul")))
    pairs = [Pair("z", "z") if OTHER in pair else pair for pair in rules.pairs[1:]]
    for string in (list(string) for length in range(4) for string in itertools.product(pairs, repeat=length)):
        assert bool(objections(after, string)) == bool(objections(before, string)), string


def test_english_rules_as_kimmo_tables(twolevel, tmp_path):
    assert twolevel("export", "-g", "en", "-o", tmp_path / "en.rul").status == 0
    tables = Morphology.load(tmp_path / "en.rul")
    deep_forms = ["quiz+s", "re`fer+ed", "lie+ing", "race+s+'s", "10;"]
    assert [tables.apply("d2s", deep) for deep in deep_forms] == [
        ["quizzes"],
        ["referred"],
        ["lying"],
        ["races'"],
        ["10;"],
    ]


def test_graphviz(twolevel):
    lines = twolevel("export", "-g", PAPU, "--rule", "grad", "--to", "dot").out.splitlines()
    assert "  1 [shape=doublecircle, style=bold];" in lines
    assert sum("[shape=circle]" in line for line in lines) == 1
    assert sum('[label="P:v"]' in line for line in lines) == 1


def test_svg_keeps_symbols_as_text(twolevel, tmp_path):
    (tmp_path / "a.lexc").write_text("Multichar_Symbols %<script%>\nLEXICON Root\n&%<script%>:& # ;\n")
    twolevel("export", "-g", tmp_path / "a.lexc", "-o", tmp_path / "a.svg")
    texts = [element.text for element in ElementTree.parse(tmp_path / "a.svg").findall("{*}text")]
    assert sorted(texts) == ["&", "0:<script>", "1", "2", "3", "s2t"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-g", PAPU, "--rule", "harmony"], "no rules match 'harmony'; the choices are 1 \"Gradation\""),
        (["-g", "en", "--rule", "deletion"], "2 rules match"),
        (["-g", "en", "--to", "svg"], "TWOLEVEL_MAX_DRAWN_STATES"),
        (["-g", PAPU / "rules.twolc", "--to", "lexc"], "no lexicon"),
    ],
)
def test_refusals(twolevel, tmp_path, arguments, message):
    outcome = twolevel("export", *arguments, "-o", tmp_path / "out")
    assert (outcome.status, message in outcome.err) == (2, True)
    assert not list(tmp_path.iterdir())


def test_a_suffix_of_another_format_is_refused(twolevel, tmp_path):
    assert "export writes no .png files" in twolevel("export", "-g", PAPU, "-o", tmp_path / "a.png").err


@pytest.mark.parametrize("command", ["export", "compile"])
def test_a_source_is_not_written_over(twolevel, tmp_path, command):
    source = tmp_path / "a.lexc"
    source.write_text("LEXICON Root\na # ; ! mine")
    assert "would replace" in twolevel(command, "-g", source, "-o", source).err
    assert source.read_text().endswith("mine")
