import subprocess

import pytest

from spacy_twolevel import Morphology
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.att import read_att


def load(folder, text):
    (folder / "test.att").write_text(text.replace("|", "\t"), encoding="utf-8")
    return Morphology.load(folder / "test.att")


@pytest.mark.parametrize(
    ("text", "word", "tags", "weight"),
    [
        ("0|1|a|a\n1|2|+N|@0@\n2|3|+Pl|s|0.5\n3|0.25\n", "as", "a+N+Pl", 0.75),
        ("0|1|a|a\n1|2|@0@|+N\n2|3|s|+Pl\n3\n", "as", "a+N+Pl", 0),  # An analyser is turned round.
        ("7 1 a b\n1 2 +N <eps>\n2\n", "b", "a+N", 0),  # OpenFst starts at the first line's state.
        ("1|2|b|b\n0|1|a|a\n2\n", "ab", "ab", 0),
        ("0|1|a\n1\n", "a", "a", 0),
        ("0|1|a|a\n1|2|@_SPACE_@|@_SPACE_@\n2|3|b|b\n3\n", "a b", "a b", 0),
        ("0|1|a|a\n1|2| | \n2|3|b|b\n3\n", "a b", "a b", 0),
        ("0|1|a|a|0.0|\n1|0.0\n--\n0|1|b|b|0.0|\n1|2|ε|<n>|1.0|\n2|0.0\n", "b", "b<n>", 1),
        ("0|1|ε|ε\n1|2|ο|ο\n2\n", "εο", "εο", 0),
        ("0|0|@_IDENTITY_SYMBOL_@|@_IDENTITY_SYMBOL_@\n0|1|+X|@0@\n1\n", "xy", "xy+X", 0),
        ("0|1|@P.F.A@|@P.F.A@\n1|2|+X|a\n1|3|+Y|a\n2|4|@R.F.A@|@R.F.A@\n3|4|@D.F@|@D.F@\n4\n", "a", "+X", 0),
    ],
)
def test_dialects(tmp_path, text, word, tags, weight):
    assert [(reading.tags, reading.weight) for reading in load(tmp_path, text).analyze(word)] == [(tags, weight)]


@pytest.mark.parametrize(
    ("tools", "command"),
    [
        (["hfst-lexc"], "hfst-lexc -q words.lexc | hfst-fst2txt > words.att"),
        (["hfst-lexc"], "hfst-lexc -q words.lexc | hfst-invert | hfst-fst2txt > words.att"),
        (["foma"], "foma -e 'read lexc words.lexc' -e 'write att words.att' -s"),
    ],
)
def test_what_other_tools_write(needs, tmp_path, tools, command):
    needs(*tools)
    (tmp_path / "words.lexc").write_text("Multichar_Symbols +N +Pl\nLEXICON Root\nice% age+N+Pl:ice% ages # ;\n")
    subprocess.run(command, shell=True, cwd=tmp_path, check=True, capture_output=True)
    assert [reading.lemma for reading in Morphology.load(tmp_path / "words.att").analyze("ice ages")] == ["ice age"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no arcs and no states"),
        ("0\t1\ta\ta\nx\n", "att:2: a state is a number, not 'x'"),
        ("0\t1\ta\ta\tnan\n", "att:1: a weight is a finite number"),
        ("0 1 a a 0 0\n", "att:1: expected 'source target"),
        ("0\t1\ta\t@_UNKNOWN_SYMBOL_@\n", "may only stand for itself"),
    ],
)
def test_bad_files(tmp_path, text, message):
    (tmp_path / "bad.att").write_text(text)
    with pytest.raises(TwolevelError, match=message):
        read_att(tmp_path / "bad.att")
