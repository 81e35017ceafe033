import re
import unicodedata

import pytest

TEXT = "Hän asuu 20. toukokuuta kylässä. Kuusi miestä (ja isä) tuli, mutta linja-auto jäi. Sitä ei näy."


def words(doc):
    return [(t.lemma_, t.pos_, str(t.morph), set(t._.cohort)) for t in doc if any(map(str.isalpha, t.text))]


@pytest.mark.parametrize(
    "typeset",
    [
        unicodedata.normalize("NFD", TEXT),
        re.sub(r"(?<=[aeiouyäö])(?=[klmnst][aeiouyäö])", "\xad", TEXT),
        re.sub(r"(?<=[a-zä])\b", "\u200b", TEXT),
        re.sub(r"(?<=[a-zä][.,)])", "\u200b", TEXT),
        re.sub(r"(^| )", "\\1\ufeff", TEXT).replace("\ufeff20", "20"),
        TEXT.replace(" ", " \u200b "),
        TEXT.replace(" ", "\xa0"),
        TEXT.replace("-", "\u2011"),
    ],
    ids=["decomposed", "soft hyphens", "after words", "after marks", "before words", "alone", "spaces", "hyphens"],
)
def test_typesetting_changes_no_words_readings_and_no_token(finnish, typeset):
    doc = finnish(typeset)
    assert [token.text for token in doc] == [token.text for token in finnish.make_doc(typeset)]
    assert words(doc) == words(finnish(TEXT))
    assert "20." in [token.lemma_ for token in doc]


def test_an_abbreviation_keeps_its_stop(finnish):
    assert finnish("Se on e\xadsim. talo")[2].lemma_ == "esim."


def test_an_apostrophe_may_close_a_quotation_or_be_part_of_a_name(finnish):
    doc = finnish("Hän sanoi 'kiitos' herra O'Brienille.")
    assert [token.lemma_ for token in doc[3:6]] == ["kiitos", "herra", "O'Brien"]
