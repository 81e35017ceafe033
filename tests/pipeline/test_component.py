import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import ignore_error
from spacy.vocab import Vocab

from spacy_twolevel.errors import TwolevelError, TwolevelWarning

TEXTS = ["Talo tuli nyt.", "", "Kuusi palaa talossa!", " ", "outo kylä\n\ntuli palaa", "viikonloppu"]


def test_a_token_gets_its_cohort_and_the_chosen_attributes(finnish):
    token = finnish("Ladoin halot pinoon.")[0]
    assert (token.lemma_, token.pos_, token.morph.get("Person")) == ("latoa", "VERB", ["1"])
    assert token._.reading == token._.cohort[0] and token._.deep == token._.deep_forms[0]
    assert {"latoa", "lato"} <= {reading.lemma for reading in token._.cohort}
    assert 0 < token._.confidence < 1


def test_without_a_model_the_lightest_reading_wins(small):
    tuli, talo = small()("tuli talo")
    assert [reading.lemma for reading in tuli._.cohort] == ["tulla", "tuli"]
    assert tuli._.confidence == pytest.approx(0.622, abs=0.001)  # The weights are 1 and 1.5.
    assert talo._.confidence == 1


def test_disambiguate_false_keeps_the_order_of_weights():
    nlp = spacy.blank("fi")
    component = nlp.add_pipe("twolevel", config={"disambiguate": False})
    for token in nlp("Kuusi teillä tuli Virtasen googlettelimme"):
        assert token._.cohort == component.morphology.analyze(token.text, guess=True)


def test_guess_false_leaves_unknown_words_unread(finnish):
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"guess": False})
    assert nlp("blorppelissa")[0]._.cohort == []
    assert finnish("blorppelissa")[0]._.reading.guessed


@pytest.mark.parametrize("word", ["outo", "a" * 100_000, "ta\0lo", "ta\1lo", "😀"], ids=lambda word: repr(word[:9]))
def test_an_unknown_word_keeps_its_text(small, word):
    nlp = small()
    token, after = nlp(Doc(nlp.vocab, words=[word, "talon"]))
    assert (token.lemma_, token.pos_, token.has_morph(), after.lemma_) == (word, "", False, "talo")
    assert (token._.cohort, token._.reading, token._.deep, token._.deep_forms, token._.confidence) == (
        [],
        None,
        None,
        [],
        0,
    )


@pytest.mark.parametrize("guessing", [False, True])
def test_white_space_and_empty_docs(small, finnish, guessing):
    nlp = finnish if guessing else small()
    assert [(token.lemma_, token.pos_) for token in nlp("talon \n talo")] == [
        ("talo", "NOUN"),
        ("\n ", "SPACE"),
        ("talo", "NOUN"),
    ]
    assert [len(doc) for doc in nlp.pipe(["", " ", ""])] == [0, 1, 0]


@pytest.mark.parametrize(
    "word", ["Kylässä", "KYLÄSSÄ", unicodedata.normalize("NFD", "kylässä"), "ky\xadlässä", "kylässä\u200b"]
)
def test_spelling_changes_neither_lemma_nor_text(small, word):
    (token,) = small()(word)
    assert (token.text, token.lemma_) == (word, "kylä")


@pytest.mark.parametrize(
    ("overwrite", "expected"),
    [
        (False, ("given", "NOUN", "Case=Nom")),
        (["lemma"], ("tuli", "NOUN", "Case=Nom")),
        (["lemma", "pos"], ("tuli", "NOUN", "Case=Nom")),
        (["lemma", "morph"], ("tuli", "NOUN", "Case=Nom|Number=Sing")),
        (True, ("tulla", "VERB", "Person=3|Tense=Past|VerbForm=Fin")),
    ],
)
@pytest.mark.parametrize("disambiguate", [True, False])
def test_what_is_kept_is_evidence(small, overwrite, expected, disambiguate):
    nlp = small(overwrite=overwrite, disambiguate=disambiguate)
    (token,) = nlp(Doc(nlp.vocab, words=["tuli"], lemmas=["given"], pos=["NOUN"], morphs=["Case=Nom"]))
    assert (token.lemma_, token.pos_, str(token.morph)) == expected


def test_a_kept_lemma_is_evidence(small):
    nlp = small()
    assert nlp(Doc(nlp.vocab, words=["tuli"], lemmas=["tuli"]))[0].pos_ == "NOUN"


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"overwrite": ["tag"]}, '"lemma", "pos", "morph"'),
        ({"overwrite": "lemma"}, "a list"),
        ({"guess": "yes"}, "true or false"),
        ({"disambiguate": 1}, "true or false"),
        ({"determinize": ["s2x"]}, "s2t"),
        ({"lexicons": 3}, "a list of paths"),
        ({"grammar": "klingon"}, "fi"),
    ],
)
def test_a_wrong_config_value_names_the_choices(small, config, message):
    with pytest.raises(TwolevelError, match=message):
        small(**config)


def test_two_grammars_in_one_process(small, finnish):
    one, other = small()("talossa pavut"), finnish("talossa pavut")
    assert [token.lemma_ for token in one] == ["talo", "pavut"] and other[1].lemma_ == "papu"
    assert one[0]._.reading.tags != other[0]._.reading.tags


def test_results_do_not_depend_on_batches_or_the_cache(finnish, analysis, monkeypatch):
    expected = [analysis(finnish(text)) for text in TEXTS]
    monkeypatch.setenv("TWOLEVEL_MAX_CACHED_WORDS", "4")
    nlp = spacy.blank("fi")
    component = nlp.add_pipe("twolevel")
    for size in (1, 2, 100):
        assert [analysis(doc) for doc in nlp.pipe(TEXTS[::-1], batch_size=size)] == expected[::-1]
        assert component._tagger._idle.cache.size <= 4


def test_threads_share_a_pipeline(small, analysis):
    nlp, texts = small(), [f"{text} uusi{number}" for number in range(50) for text in TEXTS]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: analysis(nlp(text)), texts))
    assert found == [analysis(doc) for doc in small().pipe(texts)]


def test_lemmas_outlive_a_memory_zone(small):
    nlp = small()
    for _ in range(2):
        with nlp.memory_zone():
            assert [(token.lemma_, token.morph.get("Case")) for token in nlp("kylässä")] == [("kylä", ["Ine"])]
        assert "kylä" not in nlp.vocab.strings
    assert nlp("kylässä")[0].lemma_ == "kylä"


def test_docs_of_other_vocabularies(small):
    docs = small().get_pipe("twolevel").pipe(Doc(Vocab(), words=["kylässä"]) for _ in range(3))
    assert [(doc[0].lemma_, doc[0].morph.get("Case")) for doc in docs] == [("kylä", ["Ine"])] * 3


def test_the_error_handler_gets_only_the_doc_at_fault(small):
    nlp = small()
    docs = [nlp.make_doc(text) for text in ("talon", "tuli", "kylän")]
    docs[1][0].lemma = 123_456_789  # No string has this hash.
    with pytest.raises(KeyError):
        list(nlp.pipe(docs))
    nlp.set_error_handler(ignore_error)
    assert [doc[0].lemma_ for doc in nlp.pipe(docs)] == ["talo", "kylä"]


def test_a_long_doc_without_punctuation(small):
    doc = small()("talo tuli " * 10_000)
    assert {token.lemma_ for token in doc} == {"talo", "tulla"} and 0.6 < doc[-1]._.confidence < 0.7


def test_the_extensions_are_read_only(small):
    token = small()("tuli")[0]
    with pytest.raises(AttributeError, match="read-only"):
        token._.reading = token._.cohort[1]


def test_replacing_anothers_extension_is_not_silent(small):
    Token.set_extension("confidence", default=1, force=True)
    with pytest.warns(TwolevelWarning, match="confidence"):
        assert small()("tuli")[0]._.confidence < 1


def test_a_later_component_can_require_the_extensions(small):
    Language.component("needs_cohorts", func=lambda doc: doc, requires=["token._.cohort", "token.lemma"])
    nlp = small()
    nlp.add_pipe("needs_cohorts")
    assert nlp.analyze_pipes()["problems"]["needs_cohorts"] == []


def test_a_language_without_a_grammar_names_the_key_to_set():
    with pytest.raises(TwolevelError, match=r"""'sv'.*config={"grammar".*fi"""):
        spacy.blank("sv").add_pipe("twolevel")
