import shutil
from pathlib import Path

import pytest

from spacy_twolevel import Morphology
from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.readers.kimmo import read_kimmo
from spacy_twolevel.grammar.readers.kimmo_lexicon import read_kimmo_lexicon
from spacy_twolevel.grammar.readers.kimmo_rules import read_kimmo_rules
from spacy_twolevel.grammar.symbols import Pair

SAMPLE = Path(__file__).parent.parent / "samples" / "kimmo"
HEAD = "ALPHABET a b c\nNULL 0\nANY @\nBOUNDARY #\n"
DEFAULTS = 'RULE "defaults" 1 5\na b c a @\na b c b @\n1: 1 1 1 1 1\n'


def write(folder, text, name="test.rul"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def readings(morphology, word):
    return [(reading.lemma, reading.deep, reading.tags) for reading in morphology.analyze(word)]


def test_version_1():
    english = Morphology.load([SAMPLE / "english.rul", SAMPLE / "english.lex"])
    assert readings(english, "spies") == [("spy", "`spy+s", "[ N(`spy)+PL ]")]
    assert readings(english, "mice") == [("mouse", "`mice", "[ N(`mouse)+PL ]")]
    assert english.generate("[ N(`church)+PL ]") == ["churches"]
    assert not any(map(english.analyze, ["spys", "foxs", "cates", "mices"]))


def test_version_2():
    english = Morphology.load([SAMPLE / "english.rul", SAMPLE / "version2" / "english.lex"])
    assert readings(english, "foxes") == [("fox", "`fox+s", "`fox+PL")]
    assert readings(english, "mice") == [("mouse", "`mice", "`mouse+PL")]


def test_a_folder_loads_as_it_is_and_its_comparison_files_pass(twolevel):
    assert Morphology.load(SAMPLE).analyze("foxes")[0].lemma == "fox"
    assert twolevel("test", "-g", SAMPLE).status == 0


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("english.gen", "fox+s\nfoxs\n", "does not give foxs; also gives foxes"),
        ("english.rec", "cats\n`cat+s [ N(`cat) ]\n", "also gives `cat+s [ N(`cat)+PL ]"),
        ("english.rec", "cats\n", "also gives `cat+s"),
        ("english.pai", "fly+s\nflies\n", "does not give fly+s"),
    ],
)
def test_a_wrong_comparison_fails(twolevel, tmp_path, name, text, fault):
    folder = shutil.copytree(SAMPLE, tmp_path / "english")
    write(folder, text, name)
    outcome = twolevel("test", "-g", folder)
    assert outcome.status == 1
    assert fault in outcome.out


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
def test_the_most_specific_column_wins(tmp_path, order):
    columns = [("@", "@", "1"), ("a", "@", "0"), ("a", "b", "1")]
    deep, surface, targets = (" ".join(columns[number][row] for number in order) for row in range(3))
    rules = read_kimmo_rules(write(tmp_path, f'{HEAD}{DEFAULTS}RULE "r" 1 3\n{deep}\n{surface}\n1: {targets}\n'))
    assert set(rules.rules[1].transitions[0]) == {Pair("a", "b"), Pair("b", "b"), Pair("c", "c")}


def test_the_boundary_is_read_at_both_ends(twolevel, tmp_path):
    only_at_edges = 'RULE "a:b => # _ #" 4 3\n# a @\n# b @\n1: 2 0 1\n2. 1 3 4\n3. 1 0 0\n4. 1 0 4\n'
    outcome = twolevel("pairs", "-g", write(tmp_path, HEAD + DEFAULTS + only_at_edges), "a:b", "c a:b", "a:b c", "a c")
    assert [line[0] for line in outcome.out.splitlines()] == list("+--+")


def test_the_rules_file_sets_the_notation_of_the_lexicon(tmp_path):
    rules = "COMMENT %\nALPHABET ; 0 ng % a comment\nNULL _ ANY = BOUNDARY $\nRULE 'r' 1 3 ; 0 ng ; 0 ng 1: 1 1 1"
    lexicon = write(tmp_path, 'LEXICON INITIAL\nng_0; $ "x" % a comment\n', "test.lex")
    (entry,) = read_kimmo([write(tmp_path, rules)], [lexicon]).lexicon.classes["INITIAL"]
    assert (entry.deep, entry.continuation) == (("ng", "0", ";"), "#")


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("1 1\na\nb\n1: 1", "no column for a b c"),
        ("1 3\na @ @\n@ b @\n1: 1 0 1", "equally specific and both match a:b"),
    ],
)
def test_doubtful_tables_are_warned_of(tmp_path, table, warning):
    with pytest.warns(TwolevelWarning, match=warning):
        read_kimmo_rules(write(tmp_path, f'{HEAD}{DEFAULTS}RULE "r" {table}\n'))


def test_what_is_left_out_of_a_lexicon_is_warned_of(tmp_path):
    folder = shutil.copytree(SAMPLE / "version2", tmp_path / "english")
    write(folder, "", "english.grm")
    write(folder, "\\lf a\n\\lx INITIAL\n\\alt # stray\n\\gl x\n\\gl y\n", "entries.sfm")
    with pytest.warns(TwolevelWarning) as caught:
        (entry,) = read_kimmo([], [folder / "english.lex"]).lexicon.classes["INITIAL"]
    assert (entry.tags, entry.continuation) == (("x",), "#")
    assert "entries.sfm:5: the entry has a second \\gl" in str(caught[0].message)
    assert "english.grm: word grammars are not read" in str(caught[1].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('RULE "r" 1 1\nx\nx\n1: 1', "rul:6:1: 'x' is neither in the ALPHABET nor a SUBSET"),
        ('RULE "r" 1 1\na\na\n1: 2', "rul:8:4: .* from 0 to 1, but found '2'"),
        ('RULE "r" 2 1\na\na\n1: 1 1\n2: 1', "rul:8:6: expected '2:' or '2.'"),
        ('RULE "r" 2 1\na\na\n1: 1', "the file ends where state 2"),
        ('RULE "r 1 1', "rul:5:6: expected the rule's name in quotes"),
        ('RULE "r" 1 1\n#\na\n1: 1', "the boundary pairs only with itself"),
        ("SUBSET V a e", "rul:5:12: 'e' in subset V"),
        ("PAIRS a", "rul:5:1: expected one of COMMENT"),
    ],
)
def test_bad_rules(tmp_path, text, message):
    with pytest.raises(TwolevelError, match=message):
        read_kimmo_rules(write(tmp_path, HEAD + text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('LEXICON NOUN\ncat # "cat"', "needs an entry in sublexicon INITIAL"),
        ("LEXICON INITIAL\ncat # cat", "lex:2:7: expected the gloss of 'cat' in quotes"),
        ("INCLUDE missing.lex", "lex:1:9: cannot include 'missing.lex'"),
        ("INCLUDE test.lex", "included a second time"),
        ("FIELDCODE lf U\nINCLUDE test.sfm", "sfm:1: the entry 'cat' has no sublexicon"),
    ],
)
def test_bad_lexicons(tmp_path, text, message):
    write(tmp_path, "\\lf cat\n", "test.sfm")
    with pytest.raises(TwolevelError, match=message):
        read_kimmo_lexicon(write(tmp_path, text, "test.lex"))
