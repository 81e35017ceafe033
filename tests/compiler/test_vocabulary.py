"""The user's words, linked with the Finnish class table."""

import warnings
from pathlib import Path

import pytest

from spacy_twolevel import Morphology
from spacy_twolevel.compiler.vocabulary import merge_words
from spacy_twolevel.errors import Position, TwolevelWarning
from spacy_twolevel.grammar.readers.classes import read_classes
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.grammar.words import UNSETTLED, Word

OURS = [
    Word("lato", "NOUN", "1*F", 14.0),
    Word("lasi", "NOUN", "5", 9.0),
    Word("aate", "NOUN", "48*C", 11.0),
    Word("saate", "NOUN", "48*C", 13.0),
    Word("perus", "NOUN", "prefix", 9.0),
    Word("etu", "NOUN", "prefix", 9.0),
    Word("nuori", "ADJ", "26", 8.0),
    Word("pari", "NOUN", "5", 8.0),
    Word("hakata", "VERB", "73*A", 17.0),
]


@pytest.fixture(scope="module")
def classes():
    return read_classes(Path(__file__).parents[2] / "grammars" / "fi" / "classes.tsv")


def added(classes, *users):
    return [word for word in merge_words(OURS, list(users), classes) if word not in OURS]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        (Word("blogata", "", "", like="hakata"), ("VERB", "73*A", "", "")),
        (Word("kato", "NOUN", "", like="heinälato"), ("NOUN", "1*F", "", "")),
        (Word("Sato", "", "", like="lato"), ("PROPN", "1*F", "", "")),
        (Word("mato", "", "1*F"), ("NOUN", "1*F", "", "")),
        (Word("heinälato", "NOUN", ""), ("NOUN", "1*F", "lato", "")),
        (Word("3D-lasi", "", ""), ("NOUN", "5", "lasi", "")),
        (Word("perusaate", "NOUN", ""), ("NOUN", "48*C", "aate", "")),
        (Word("aurinkolasit", "NOUN", ""), ("NOUN", "5 pl", "lasit", "")),
        (Word("nuoripari", "NOUN", "", first=UNSETTLED), ("NOUN", "5", "pari", "26")),
    ],
)
def test_a_missing_class_is_found(classes, word, expected):
    assert [(new.pos, new.inflection, new.head, new.first) for new in added(classes, word)] == [expected]


def test_like_may_name_another_of_the_users_words(classes):
    words = added(classes, Word("kato", "NOUN", "", like="mato"), Word("mato", "NOUN", "", like="lato"))
    assert [word.inflection for word in words] == ["1*F", "1*F"]


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        (Word("kato", "NOUN", "", like="zzz"), "whose class is not known"),
        (Word("kato", "NOUN", "", like="kato"), "whose class is not known"),
        (Word("zorb", "NOUN", ""), "does not end in a known word"),
        (Word("lato", "NOUN", "38"), "does not end as the words of its class do"),
        (Word("lato", "NOUN", "777"), "knows no '777'"),
    ],
)
def test_an_unusable_row_is_reported_and_replaces_nothing(classes, word, cause):
    with pytest.warns(TwolevelWarning, match=f"mine.tsv:7: .*{cause}"):
        assert merge_words(OURS, [word._replace(position=Position("mine.tsv", 7))], classes) == OURS


def test_the_users_word_replaces_ours_and_outweighs_the_rest(classes):
    merged = merge_words(OURS, [Word("lato", "NOUN", "1"), Word("etu", "NOUN", "1*F")], classes)
    (lato,) = [word for word in merged if word.lemma == "lato"]
    assert lato.inflection == "1"
    assert lato.weight < min(word.weight for word in OURS)
    assert Word("etu", "NOUN", "prefix", 9.0) in merged


def test_the_kotus_list_loads_and_keeps_our_frequencies(classes, shared):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        kotus = read_words(shared / "data" / "kotus" / "nykysuomensanalista2024.csv")
        merged = merge_words(OURS, kotus, classes)
    weights = {word.lemma: word.weight for word in merged}
    assert len(weights) > 0.99 * len({word.lemma for word in kotus})
    assert (weights["lasi"], weights["heinälato"]) == (9.0, 17.0)


def test_lexicons_reach_analysis(small_folder, tmp_path):
    path = tmp_path / "mine.tsv"
    path.write_text("lemma\tlike\nrapu\tpapu\n", encoding="utf-8")
    readings = Morphology.load(small_folder, lexicons=[path]).analyze("ravussa")
    assert [reading.tags for reading in readings] == ["rapu+N+Sg+Ine"]
