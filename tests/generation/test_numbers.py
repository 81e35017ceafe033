import random

import pytest

from spacy_twolevel import TwolevelError

CASES = ["Nom", "Gen", "Par", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Abe"]


@pytest.mark.parametrize(
    ("number", "feats", "words"),
    [
        (0, "", "nolla"),
        (12, "Case=Ade", "kahdellatoista"),
        (25, "", "kaksikymmentäviisi"),
        (25, "Case=Gen", "kahdenkymmenenviiden"),
        (30, "Number=Plur", "kolmetkymmenet"),
        (1984, "", "tuhatyhdeksänsataakahdeksankymmentäneljä"),
        (3_000_000_012, "Case=Gen", "kolmen miljardin kahdentoista"),
        (-5, "Case=Ill", "miinus viiteen"),
        (2, "NumType=Ord", "toinen"),
        (12, "NumType=Ord|Case=Par", "kahdettatoista"),
        (200, "NumType=Ord", "kahdessadas"),
        (10**9, "NumType=Ord|Case=Gen", "miljardinnen"),
    ],
)
def test_a_number_in_words(fi, number, feats, words):
    assert fi.number_words(number, feats) == [words]
    assert fi.number_value(words.capitalize()) == number


def test_every_number_reads_back_in_every_form(fi):
    chance = random.Random(0)
    for _ in range(300):
        number = chance.randrange(1, 10 ** chance.randint(1, 12))
        feats = {"Case": chance.choice(CASES), "NumType": chance.choice(["Card", "Ord"])}
        feats["Number"] = chance.choice(["Sing", "Plur"])
        assert fi.number_value(fi.number_words(number, feats)[0]) == number, feats


@pytest.mark.parametrize("text", ["", "talo", "kaksikolme", "satasata", "25", "viisi taloa"])
def test_other_text_has_no_value(fi, text):
    assert fi.number_value(text) is None


@pytest.mark.parametrize("number", [2.5, "25", True, 10**15])
def test_what_cannot_be_written_is_refused(fi, number):
    with pytest.raises(TwolevelError, match=r"whole number|numbers from"):
        fi.number_words(number)
