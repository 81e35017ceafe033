import html.entities
import random
import re

import pytest

import spacy_twolevel
from spacy_twolevel import Lemmatizer
from spacy_twolevel.corpus.spacy_tools import SpacyTools
from spacy_twolevel.text.repairs import repair

TEXT = (
    "Äiti näytti profiilin suomalaisille – ”Hyvä”, hän sanoi. Inflaatio söi 5 000 € (ks. yle.fi), ettei "
    "linja-auto kulje EU-maissa. Tšekissä & Åbossa on sisä- ja ulkopolitiikkaa… Opettaja lähti."
)


def misread(text, encoding="cp1252"):
    return "".join(bytes([byte]).decode(encoding, "ignore") or chr(byte) for byte in text.encode())


def named(text):
    return text.translate({code: f"&{name};" for code, name in html.entities.codepoint2name.items()})


DAMAGED = {
    "ligatures": TEXT.replace("fi", "ﬁ").replace("fl", "ﬂ"),
    "entities": named(TEXT),
    "entities twice": named(named(TEXT)),
    "numbers": TEXT.encode("ascii", "xmlcharrefreplace").decode(),
    "escaped spaces": TEXT.replace(" ", "&nbsp;").replace(",", ",&#xA0;"),
    "windows-1252": misread(TEXT),
    "latin-1": misread(TEXT, "latin-1"),
    "misread twice": misread(misread(TEXT)),
    "misread spaces": misread(TEXT.replace(" ", "\xa0")),
    "line ends": re.sub(r"(suoma|näyt|linja|EU|Opetta|Inflaa)-?", "\\1-\n", TEXT).replace("- ", "-\n"),
    "soft line ends": re.sub("(suoma|näyt)", "\\1\xad \r\n  ", TEXT),
    "all at once": misread(TEXT.replace("fi", "ﬁ")).replace("suoma", "suoma-\n").replace("(", "&#40;"),
}


@pytest.fixture(scope="module")
def lemmatizer():
    return Lemmatizer.load("fi")


@pytest.fixture(scope="module")
def nlp():
    return spacy_twolevel.load("fi")


@pytest.mark.parametrize("text", DAMAGED.values(), ids=DAMAGED)
def test_damaged_text_has_the_lemmas_of_clean_text_and_its_own_offsets(lemmatizer, nlp, text):
    words, doc = lemmatizer.words(text), nlp(text)
    assert [(word.lemma, word.pos, word.sentence_start) for word in words] == [
        (word.lemma, word.pos, word.sentence_start) for word in lemmatizer.words(TEXT)
    ]
    assert all(text[word.start : word.end] == word.text for word in words)
    assert doc.text == text
    assert [token.lemma_ for token in doc if not token.is_space] == lemmatizer.lemmas(TEXT)


@pytest.mark.parametrize(
    "text", ["”KYLLÄ” ja HYVÄ… SÄ–Ö", "«IRMÃ» NÃO", "AT&T; R&D &nosuch; a&b", "hyvä”… â la", "PÅ\xa0gång", "a -\nb"]
)
def test_sound_text_is_left_alone(text):
    assert repair(text, lambda *_: True) == (text, None)


def test_a_dash_that_ends_a_paragraph_joins_nothing(lemmatizer):
    assert lemmatizer.lemmas("terveisin -kissa-\nKoirat nukkuvat")[-2] == "koira"
    assert lemmatizer.lemmas("Se on niin. " * 20 + "Blörk-\nkissat nukkuvat")[-2] == "kissa"
    assert lemmatizer.lemmas("Etelä-\nSuomessa") == lemmatizer.lemmas("Etelä-Suomessa")


def test_other_scripts_and_emoji_are_repaired():
    assert repair(misread("да, привет 😀 καλά"))[0] == "да, привет 😀 καλά"


def test_any_mix_of_damage_is_cut_without_loss(lemmatizer, nlp):
    pieces = [*"a.A1 \n-\xad\xa0\u200b\u200dﬁﬃÃÂ¤&;:", "&nbsp;", "&#10;", "&amp;", "&shy;", "&ThickSpace;", "-\n", "â€"]
    chance, tools = random.Random(5), SpacyTools("fi")
    for _ in range(1500):
        text = "".join(chance.choices(pieces, k=chance.randrange(8)))
        words = lemmatizer.words(text)
        assert all(word.text.strip() and text[word.start : word.end] == word.text for word in words), text
        assert "".join("".join(word.text for word in words).split()) == "".join(text.split())
        assert nlp(text).text == tools.tokenize(text).text == text


def test_a_broken_word_is_lemmatized_on_the_line_where_it_starts(twolevel):
    outcome = twolevel("lemmatize", stdin="Kiitos suoma-\nlaisille sisä-\nja ulkona\n\nKissat-\n")
    assert outcome.out.splitlines()[:4] == ["kiitos suomalainen", "sisä", "ja ulkona", ""]
    assert outcome.out.count("\n") == 5
