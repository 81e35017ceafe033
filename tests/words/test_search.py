"""Terms for a search index, bases, entries of several words, and patterns for phrases."""

import json
import pickle

import pytest
from spacy.matcher import Matcher

import spacy_twolevel
from spacy_twolevel import Lemmatizer, phrase_patterns


@pytest.mark.parametrize(
    ("word", "bases"),
    [
        ("tietoturvallisuus", ("tietoturvallinen", "tietoturva")),
        ("yliopisto", ("oppi",)),
        ("opettajalle", ("opettaa",)),
        ("työttömyyden", ("työtön", "työ")),
        ("kirjastossa", ("kirja",)),
        ("helsinkiläisiä", ("Helsinki",)),
        ("nopeasti", ("nopea",)),
        ("tekijä", ("tehdä",)),
        ("kielenopettaja", ("opettaa",)),
        ("hunaja", ()),
        ("talo", ()),
    ],
)
def test_a_derivative_leads_to_its_bases(fi, word, bases):
    reading = fi.analyze(word)[0]
    assert reading.bases == pickle.loads(pickle.dumps(reading)).bases == bases


def test_terms_have_offsets_positions_parts_and_bases(lemmatizer):
    text = "”Tekoälyasetuksen” mukaan, kansanedustajat ja EU-maat."
    terms = lemmatizer.terms(text, bases=True)
    first = {(term.term, term.kind) for term in terms if term.position == 0}
    assert {("tekoälyasetus", "lemma"), ("tekoäly", "part"), ("asetus", "part"), ("asettaa", "base")} <= first
    assert {(term.position, text[term.start : term.end]) for term in terms if term.term in ("kansa", "eu", "maa")} == {
        (2, "kansanedustajat"),
        (4, "EU-maat"),
    }
    assert {term.kind for term in lemmatizer.terms(text, parts=False)} <= {"lemma", "alternative"}
    assert lemmatizer.terms(" ... ") == []


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("helsinki", "Hän muutti Helsinkiin viime vuonna."),
        ("kuusi", "Metsässä kasvaa korkeita kuusia."),
        ("tuli", "Hän istui illalla tulen ääressä."),
        ("marin", "Pääministeri Marinille kerrottiin asiasta."),
        ("zorbex", "Hän on ollut töissä Zorbexilla kaksi vuotta."),
        ("nato", "Suomi liittyi viime vuonna Natoon."),
    ],
)
def test_a_query_meets_the_terms_of_a_text(lemmatizer, query, text):
    (wanted,) = lemmatizer.query(query)
    assert set(wanted) & {term.term for term in lemmatizer.terms(text)}


def test_entries_of_several_words_are_found_in_text():
    fi = Lemmatizer.load("fi")
    fi.add_words(["New York,PROPN", "Punainen Risti", "Zorba Lumpur"])
    words = fi.words("Hän antoi New Yorkissa rahaa Punaiselle Ristille Zorba Lumpurista, mutta punaiselle talolle ei.")
    names = [word.lemma for word in words if word.pos == "PROPN"]
    assert names == ["New", "York", "Punainen", "Risti", "Zorba", "Lumpur"]
    assert all(word.lemma == word.reading.lemma for word in words)
    assert fi.morphology.inflect("Punainen Risti", "PROPN", "Case=Ela") == ["Punaisesta Rististä", "Punainen Rististä"]


def test_patterns_find_a_phrase_in_all_its_inflections():
    nlp = spacy_twolevel.load("fi")
    found = {
        "Euroopan unioni": "Euroopan unionissakin",
        "iso punainen talo": "isoihin punaisiin taloihimme",
        "Sanna Marin": "Sanna Marinille",
        "Zorbex": "Zorbexilta",
        "kuusi": "kuusen",
        "Yhdistyneet kansakunnat": "Yhdistyneiden kansakuntien",
        "EU": "EU:ssa",
    }
    doc = nlp(f"Siellä oli {', '.join(found.values())}, mutta ei Eurooppa unioni eikä iso talo.")
    matcher = Matcher(nlp.vocab)
    matcher.add("phrase", phrase_patterns(nlp, list(found)))
    assert [span.text for span in matcher(doc, as_spans=True)] == list(found.values())
    ruler = nlp.add_pipe("entity_ruler")
    ruler.add_patterns(phrase_patterns(nlp, ["Euroopan unioni"], "ORG"))
    assert [(span.label_, span.ent_id_) for span in nlp("Euroopan unionille").ents] == [("ORG", "Euroopan unioni")]


def test_a_dictionary_form_in_a_query_means_that_word_alone(lemmatizer):
    assert lemmatizer.query("tuli") == [["tuli"]]
    assert "tulla" in {term.term for term in lemmatizer.terms("tuli")}


def test_the_command_prints_terms(twolevel, small_folder):
    lines = twolevel("lemmatize", "-g", small_folder, "--terms", stdin="Pavussa.\n\n").out.splitlines()
    assert list(map(json.loads, lines)) == [
        [{"term": "papu", "start": 0, "end": 7, "position": 0, "kind": "lemma"}],
        [],
    ]
