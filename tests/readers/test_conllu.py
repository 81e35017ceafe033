import random
import unicodedata

import pytest

from spacy_twolevel.corpus.conllu import Row, read_conllu
from spacy_twolevel.errors import TwolevelError

SAMPLE = """\
# newdoc id = a
# text = Ettei hän söisi.
1-2\tEttei\t_\t_\t_\t_\t_\t_\t_\t_
1\tEttä\tettä\tSCONJ\tC\t_\t4\tmark\t4:mark\t_
2\tei\tei\tAUX\tV\tPolarity=Neg\t4\taux\t4:aux\t_
3\thän\thän\tPRON\tPron\tCase=Nom\t4\tnsubj\t4:nsubj\tGloss=he or she|Odd
3.1\tsöisi\tsyödä\tVERB\t_\t_\t_\t_\t4:conj\t_
4\tsöisi\tsyödä\tVERB\tV\t_\t0\troot\t0:root\tSpaceAfter=No
5\t.\t.\tPUNCT\tPunct\t_\t4\tpunct\t4:punct\t_

1\t#\t#\tSYM\t_\t_\t0\troot\t0:root\t_

"""


def read(tmp_path, content):
    path = tmp_path / "a.conllu"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_conllu(path))


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE,
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        SAMPLE.encode("cp1252"),
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.rstrip(),
        unicodedata.normalize("NFD", SAMPLE),
        "\n" + SAMPLE.replace("\n", "\n\t\n"),
        SAMPLE.replace("\t", " \t ").replace("\n", " \n"),
    ],
    ids=["plain", "bom", "utf-16", "cp1252", "crlf", "no-final-newline", "decomposed", "blank-rows", "stray-spaces"],
)
def test_is_written_back_whole_however_it_was_saved(tmp_path, content):
    sentences = read(tmp_path, content)
    assert len(sentences) == 2
    assert "".join(map(str, sentences)) == SAMPLE


def test_words_spaces_and_comments(tmp_path):
    sentence = read(tmp_path, SAMPLE)[0]
    assert [word.form for word in sentence.words] == ["Että", "ei", "hän", "söisi", "."]
    assert sentence.spaces == [True, True, True, False, True]
    assert (sentence.comment("newdoc id"), sentence.comment("sent_id")) == ("a", None)


def test_misc_is_changed_an_attribute_at_a_time():
    row = Row("1", "a", misc="Odd|Gloss=a=b")
    row.set("Deep", "x")
    row.set("Deep", "y")
    assert (row.misc, row.get("Gloss"), row.get("Glo")) == ("Odd|Gloss=a=b|Deep=y", "a=b", None)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SAMPLE.replace("\tPron", ""), "a.conllu:6: expected 10 columns"),
        (SAMPLE.replace("\n5\t", "\n7\t"), "a.conllu:9:1: expected word number 5, found '7'"),
        (SAMPLE + "# the end\n", "a.conllu:13: a sentence has no words"),
    ],
)
def test_mistakes_are_located(tmp_path, content, message):
    with pytest.raises(TwolevelError, match=message):
        read(tmp_path, content)


def test_damage_is_refused_or_read_stably(tmp_path):
    chance = random.Random(1)
    refused = 0
    for _ in range(300):
        letters = list(SAMPLE)
        for _ in range(2):
            letters[chance.randrange(len(letters))] = chance.choice(["", "\t", "\n", "\n\n", "#", "-", "²", "9", " "])
        try:
            once = "".join(map(str, read(tmp_path, "".join(letters))))
        except TwolevelError:
            refused += 1
        else:
            assert "".join(map(str, read(tmp_path, once))) == once
    assert 0 < refused < 300


def test_a_treebank_is_written_back_byte_for_byte(shared):
    path = shared / "data/ud/fi_tdt-ud-dev.conllu"
    assert "".join(map(str, read_conllu(path))).encode() == path.read_bytes()
