import random
import warnings

import pytest

from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.readers.word_list import read_words

KOTUS = "Hakusana\tHomonymia\tSanaluokka\tTaivutustiedot\n"


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8"):
        path = tmp_path / "words.tsv"
        path.write_bytes(text.encode(encoding))
        return read_words(path)

    return run


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("lupa\t\tsubstantiivi\t10*E", ["lupa NOUN 10*E"]),
        ("kuusi\t2\tnumeraali\t27", ["kuusi NUM 27"]),
        ("vuori\t2\tsubstantiivi\t5, 26", ["vuori NOUN 5", "vuori NOUN 26"]),
        ("koala\t\tsubstantiivi\t9, (10)", ["koala NOUN 9", "koala NOUN 10 rare"]),
        ("huti\t\tsubstantiivi\t5*(F)", ["huti NOUN 5*F", "huti NOUN 5"]),
        ("tutti\t2\tsubstantiivi\t(5*C)", ["tutti NOUN 5*C rare"]),
        ("kolme\t\tnumeraali\t8, (mon.7)", ["kolme NUM 8"]),
        ("rivo\t\tadjektiivi, substantiivi\t1", ["rivo ADJ 1", "rivo NOUN 1"]),
        ("ohi\t\tadverbi, prepositio, postpositio\t99", ["ohi ADV 99", "ohi ADP 99"]),
        ("isoveli\t\tsubstantiivi\t51, 50", ["isoveli NOUN ?", "isoveli NOUN"]),
        ("kesäloma\t\tsubstantiivi\t", ["kesäloma NOUN"]),
        ("epätarkasti\t\tadverbi\t", ["epätarkasti ADV 99"]),
        ("vähimmäis\u2011\t\t\t", ["vähimmäis NOUN prefix"]),
        ("\u2011kielinen\t\tadjektiivi\t38", ["kielinen ADJ 38"]),
        ("housut\t\tsubstantiivi\t1", ["housut NOUN 1 pl"]),
        ("chat\t\tsubstantiivi\t5", ["chat NOUN 5"]),
        ("olut\t\tsubstantiivi\t43", ["olut NOUN 43"]),
        ("vaa\u2019ankieli\t\tsubstantiivi\t", ["vaa'ankieli NOUN"]),
    ],
)
def test_kotus_rows(read, row, expected):
    words = read(KOTUS + row)
    assert [" ".join(filter(None, [*word[:3], word.first, "rare" * word.rare])) for word in words] == expected


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("lemma\tpos\tclass\tweight\nkäpy\tNOUN\t1*E\t7.5\n", "utf-8"),
        ("My words\r\n\r\nLemma;POS;Class;Weight;Note\r\n käpy ;noun;1*E;7,5;a cone", "cp1252"),
        ("weight,class,lemma,pos\n# a comment\n7.5,1*E,ka\u0308py,substantiivi\n", "utf-16"),
    ],
)
def test_lists_as_people_save_them(read, text, encoding):
    assert [word[:4] for word in read(text, encoding)] == [("käpy", "NOUN", "1*E", 7.5)]


def test_bad_rows_are_reported_and_the_rest_load(read):
    with pytest.warns(TwolevelWarning) as caught:
        words = read("lemma\tclass\tweight\n\t1\ntalo\t1\tnan\n#aihe\t48\nkoti\t5\t1\tmore\n")
    assert [word.lemma for word in words] == ["#aihe"]
    assert [str(warning.message).partition("words.tsv:")[2].partition(";")[0] for warning in caught] == [
        "2: the lemma is missing",
        "3: the weight must be a number from 0 to 1000, not 'nan'",
        "5: 'more' stands to the right of the last column",
    ]


def test_a_flood_of_bad_rows_is_counted(read):
    with pytest.warns(TwolevelWarning) as caught:
        read(KOTUS + "mitalli\t\tsubstantiivi\t100\n" * 50)
    assert len(caught) == 21
    assert "30 more rows" in str(caught[-1].message)


def test_a_list_needs_no_header(read):
    words = read("talo\tNOUN\t1\nzorkki, zorkin, zorkkia\nNew York\n")
    assert [(*word[:3], word.examples) for word in words] == [
        ("talo", "NOUN", "1", ()),
        ("zorkki", "", "", ("zorkin", "zorkkia")),
        ("New York", "", "", ()),
    ]
    with pytest.raises(TwolevelError, match=":1: found no header row with the column lemma"):
        read("word,pos\ntalo,NOUN\n")


def test_random_rows_never_crash_the_reader(read):
    pieces = [
        "\t",
        "\t",
        "\t",
        "\n",
        "talo",
        "-",
        "\u2011",
        "5",
        "51",
        "*",
        "(",
        ")",
        "A",
        ", ",
        "verbi",
        '"',
        "²",
        " ",
    ]
    generator, count = random.Random(0), 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for header in [KOTUS, "lemma\tpos\tclass\tweight\n"]:
            count += len(read(header + "".join(generator.choices(pieces, k=20_000))))
    assert count > 100
