import random

import pytest
import spacy
from spacy.tokens import Doc

from spacy_twolevel import TwolevelError

PHRASES = """
iso punainen talo; Case=Ine|Number=Plur; isoissa punaisissa taloissa
Helsingin yliopisto; Case=All; Helsingin yliopistolle
Euroopan unioni (EU); Case=Ill; Euroopan unioniin (EU)
Aleksis Kivi; Case=All; Aleksis Kivelle
Armas Järnefelt; Case=Ela; Armas Järnefeltistä
Matti Nousiainen; Case=All; Matti Nousiaiselle
presidentti Tarja  Halonen; Case=Ela; presidentti Tarja  Halosesta
ystäväni Matti; Case=All; ystävälleni Matille
kolme pientä porsasta; Case=All; kolmelle pienelle porsaalle
nämä kolme porsasta; Case=Ine; näissä kolmessa porsaassa
kaksi miljoonaa euroa; Case=Ill; kahteen miljoonaan euroon
3 porsasta; Case=All; 3 porsaalle
vanhan miehen koira; Case=Gen; vanhan miehen koiran
Helsingissä asuva mies; Case=Ade; Helsingissä asuvalla miehellä
Matti ja Maija; Case=All; Matille ja Maijalle
sosiaali- ja terveysministeriö; Case=Ill; sosiaali- ja terveysministeriöön
iso ja kaunis talo; Case=Com; isoine ja kauniine taloineen
isot housut; Case=Ine|Number=Sing; isoissa housuissa
Yhdistyneet kansakunnat; Case=All; Yhdistyneille kansakunnille
Taru sormusten herrasta; Case=Ine; Tarussa sormusten herrasta
talo, joka on punainen; Case=Ine; talossa, joka on punainen
uusi Formula 1 -talli; Case=Ade; uudella Formula 1 -tallilla
”Tuntematon sotilas”; Case=Ela; ”Tuntemattomasta sotilaasta”
ISO TALO; Case=Ine; ISOSSA TALOSSA
Apollo 11; Case=Ine; Apollo 11:ssä
Kaarle XII; Case=Gen; Kaarle XII:n
John Zorkington; Case=All; John Zorkingtonille
iso talo; Case=Ine|Clitic=Kin; isossa talossakin
kaunis Tampere; Place=From; kauniilta Tampereelta
kaunis Kauniainen; Place=In; kauniissa Kauniaisissa
"""


@pytest.mark.parametrize(("base", "feats", "form"), [line.split("; ") for line in PHRASES.strip().splitlines()])
def test_a_phrase_inflects_and_comes_back(fi, base, feats, form):
    assert fi.inflect_phrase(base, feats)[0] == form
    assert fi.base_form(form) == base


def test_a_span_is_read_as_it_is_annotated(fi):
    def span(lemma, pos, morph):
        words = ["Näin", "teillä"]
        return Doc(spacy.blank("fi").vocab, words, lemmas=["", lemma], pos=["", pos], morphs=["", morph])[1:]

    assert fi.base_form(span("tie", "NOUN", "Case=Ade|Number=Plur")) == "tie"
    assert fi.base_form(span("sinä", "PRON", "Case=Ade|Number=Plur")) == "te"
    assert fi.inflect_phrase(span("tie", "NOUN", "Case=Ade|Number=Plur"), "Case=Gen")[0] == "teiden"


def test_odd_text_is_no_error(fi):
    chance = random.Random(0)
    pieces = ["talo", "ja", "kolme", "-", "(", ")", '"', "5", "5.", "EU:", ":n", "'", "\0", "İ", "ß", "#", "a" * 2_000]
    pieces += [" ", " ", " ", "\n", ",", "😀", "isossa", "XII", "%", "+N", "a\u0308", "_"]
    for _ in range(400):
        text = "".join(chance.choices(pieces, k=chance.randrange(6)))
        assert all(isinstance(form, str) for form in fi.inflect_phrase(text, "Case=Ine"))
        assert bool(fi.base_form(text)) == bool(text)
    assert fi.base_form("juoksi nopeasti!") == "juoksi nopeasti!"
    with pytest.raises(TwolevelError, match="string or a spaCy Span"):
        fi.base_form(None)
