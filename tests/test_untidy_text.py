import pickle
import random
from dataclasses import replace
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin

import spacy_twolevel
from spacy_twolevel import Lemmatizer, Morphology, TwolevelError
from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.conllu import read_conllu

STORED = Path(__file__).parent / "stored"

UNTIDY = {
    "en tieda mita tehda": "ei tietää mikä tehdä",
    "Han sanoi, etta paiva on kaunis.": "hän sanoa , että päivä olla kaunis .",
    "asun turussa": "asua Turku",
    "minna canth asui kuopiossa": "Minna Canth asua Kuopio",
    "katoin sen netflixistä": "katsoa se Netflix",
    "he owat tulleet": "hän olla tulla",
    "kiitoooos": "kiitos",
    "en mä viitti tehä sitä ite": "ei minä viitsiä tehdä se itse",
    "Tämä kyysymys on kesuksteltu parlamentisa.": "tämä kysymys olla keskustella parlamentti .",
    "Hallitus Päätti Asiasta Helsingissä": "hallitus päättää asia Helsinki",
    "Open the files and click save.": "Open the files and click save .",
}

LEXICON = """
Multichar_Symbols +N +Pl
LEXICON Root
mädchen Noun ; garten Noun ; karten Noun ; straße Noun ; schüler Noun ;
LEXICON Noun
+N:0 # ;
+N+Pl:s # ;
"""
UMLAUTS = """
[habits.no-umlauts]
lacks = "äüß"
rules = ["ae > ä", "ue > ü", "ss > ß"]
"""


@pytest.fixture
def grammar(tmp_path):
    def write(spelling=None, name="spelling.toml"):
        (tmp_path / "words.lexc").write_text(LEXICON, encoding="utf-8")
        config = 'sources = ["words.lexc"]\n'
        if spelling is not None:
            (tmp_path / name).write_text(spelling, encoding="utf-8")
            config += f'spelling = ["{name}"]\n'
        (tmp_path / "grammar.toml").write_text(config, encoding="utf-8")
        return tmp_path

    return write


@pytest.mark.parametrize(("text", "lemmas"), UNTIDY.items())
def test_untidy_text_gets_its_lemmas(lemmatizer, text, lemmas):
    assert lemmatizer.lemmas(text) == lemmas.split()


def test_a_respelling_adds_no_feature_that_is_withheld_from_its_part_of_speech(lemmatizer):
    conjunction, noun = lemmatizer.words("Han sanoi, etta paiva on kaunis.")[3:5]
    assert (conjunction.reading.standard, conjunction.feats) == ("että", "")
    assert "Typo=Yes" in noun.feats


def test_a_relaxed_reading_says_so(lemmatizer):
    plain, dotless = lemmatizer.words("en tieda")
    assert not plain.reading.relaxed and "Typo" not in plain.feats
    assert (dotless.text, dotless.start, dotless.end, dotless.reading.standard) == ("tieda", 3, 8, "tiedä")
    assert dotless.reading.relaxed and "Typo=Yes" in dotless.feats
    spoken = lemmatizer.words("Mä oon sanonu sen kaikile monessaki paikassa")[-2]
    assert spoken.lemma == "moni" and "Style=Coll" in spoken.feats
    assert lemmatizer.words("asun turussa")[1].reading.standard == "Turussa"
    assert lemmatizer.words("Aiti ei tieda.")[0].reading.standard == "Äiti"


def test_a_foreign_stretch_is_left_alone(lemmatizer):
    words = lemmatizer.words("Hän sanoi vain open the files and click save ja lähti kotiin.")
    assert [word.text for word in words if word.feats == "Foreign=Yes"] == "open the files and click save".split()  # noqa: SIM905


def test_tidy_text_is_not_corrected(lemmatizer):
    text = "Hän saa tänään valita sarjan. Tapasin eilen Virtasan ja Mattilen, jotka ovat SDLP:n jäseniä."
    words = lemmatizer.words(text)
    assert not any(reading.relaxed for word in words for reading in word.cohort)
    assert [word.lemma for word in words] == Lemmatizer.load("fi", relax=False).lemmas(text)


def test_relax_false_turns_all_of_it_off():
    strict = Lemmatizer.load("fi", relax=False)
    words = [word for text in UNTIDY for word in strict.words(text)]
    assert not any(reading.relaxed or "Typo" in reading.feats for word in words for reading in word.cohort)
    assert "tietää" not in strict.lemmas("en tieda mita tehda")


def test_results_depend_on_the_text_alone(monkeypatch):
    texts = [*UNTIDY, "Hän saa valita.", "han saa valita, mita tekee", "Turussa on kiitos.", ""]
    alone = [Lemmatizer.load("fi").lemmas(text) for text in texts[-5:]]
    together = list(Lemmatizer.load("fi").pipe(texts))
    assert together[-5:] == alone
    monkeypatch.setenv("TWOLEVEL_CACHED_WORDS", "30")
    pruning = Lemmatizer.load("fi")
    assert [pruning.lemmas(text) for text in texts[::-1] * 3] == together[::-1] * 3


def test_every_face_agrees(lemmatizer, twolevel, tmp_path):
    nlp = spacy_twolevel.load("fi")
    for text in UNTIDY:
        words, doc = lemmatizer.words(text), nlp(text)
        assert [(word.reading.lemma, word.reading.feats) for word in words] == [(w.lemma, w.feats) for w in words]
        (loaded,) = DocBin(docs=[doc], store_user_data=True).get_docs(nlp.vocab)
        assert [token._.cohort for token in loaded] == [word.cohort for word in words]
        batch = lemmatizer._tagger.tag([text])
        assert batch.standards(0) == {
            at: word.reading.standard for at, word in enumerate(words) if word.reading.relaxed
        }
    rows = ["".join(f"{n}\t{w.text}" + "\t_" * 8 + "\n" for n, w in enumerate(lemmatizer.words(t), 1)) for t in UNTIDY]
    (tmp_path / "in.conllu").write_text("\n".join(rows) + "\n", encoding="utf-8")
    assert twolevel("annotate", tmp_path / "in.conllu", "-o", tmp_path / "out.conllu").status == 0
    annotated = [" ".join(word.lemma for word in sentence.words) for sentence in read_conllu(tmp_path / "out.conllu")]
    assert annotated == list(UNTIDY.values())


def test_random_letters_are_read_in_full(lemmatizer):
    chance = random.Random(0)
    words = ["".join(chance.choices("aaoowwkts-", k=chance.randrange(1, 90))) for _ in range(150)] + [
        "a" * 59,
        "ao" * 29,
    ]
    for word in lemmatizer.words(" ".join(words) + " x\1" + "2"):
        assert word.reading is None or word.reading.lemma == word.lemma


def test_analyze_is_strict_unless_asked(fi):
    assert fi.analyze("tieda") == [] and not any(reading.relaxed for reading in fi.analyze("tieda", guess=True))
    assert fi.analyze("tieda", relax=True)[0].standard == "tiedä"
    assert fi.analyze("saa", relax=True) == fi.analyze("saa")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *[("kirjotan", "kirjoitan"), ("talo", "talo"), ("Kysymsy", "Kysymys"), ("KYSYMSY", "KYSYMYS")],
        *[("helsingissä", "Helsingissä"), ("eiole", "ei ole"), ("yliopsitosa", "yliopistossa"), ("mä", "minä")],
    ],
)
def test_the_first_suggestion(fi, typed, meant):
    assert fi.suggest(typed)[0] == meant


def test_suggest_takes_any_input(fi, twolevel):
    assert fi.suggest("") == fi.suggest("\1\0") == fi.suggest("zq" * 200) == []
    assert len(fi.suggest("tallo", 3)) == 3
    with pytest.raises(TwolevelError, match="limit"):
        fi.suggest("talo", -1)
    assert twolevel("suggest", "-n", "1", stdin="tieda\nowat\n").out == "tieda\ttiedä\nowat\tovat\n"


@pytest.mark.parametrize("plan", ["auto", [], ["s2d", "d2t"]])
def test_a_grammar_without_a_relation_has_plain_slips(grammar, plan):
    small = Morphology.load(grammar(), plan)
    for typed in ("garen", "gartten", "gatren", "gartrn", "gartpen", "gaaaarten", "grtn"):
        assert small.suggest(typed)[0] == "garten"
    assert small.suggest("marten", 2) == ["karten", "garten"]  # K is beside M.


def test_a_grammar_brings_its_own_habits(grammar):
    words = Lemmatizer.load(grammar(UMLAUTS)).words("schueler strasse maedchens")
    assert [(word.lemma, word.reading.standard) for word in words] == [
        *[("schüler", "schüler"), ("straße", "straße"), ("mädchen", "mädchens")]
    ]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("spelling.toml", '[slips]\n\nrules = ["a -> b"]', "spelling.toml:3: a rule is"),
        ("spelling.toml", '[slips]\nrules = ["X > b"]', "spelling.toml:2: a capital"),
        ("spelling.toml", "[slips]\ndoubled = -1", "spelling.toml:2: doubled must be"),
        ("spelling.toml", "[habits.x]\nwieght = 1", "spelling.toml:2: unknown key"),
        ("other.txt", "3 the\nof and", "other.txt:2: expected a weight"),
    ],
)
def test_a_faulty_relation_is_refused_when_it_is_compiled(grammar, name, text, message):
    with pytest.raises(TwolevelError, match=message):
        Morphology.load(grammar(text, name))


def test_the_standard_spelling_is_stored(lemmatizer):
    cohort = [replace(reading, weight=1.5) for reading in lemmatizer.words("en tieda")[1].cohort]
    assert pickle.loads(pickle.dumps(cohort)) == misc.decode_cohort(misc.encode_cohort(cohort)) == cohort


def test_cohorts_of_the_second_version_are_read():
    (doc,) = DocBin(store_user_data=True).from_disk(STORED / "cohorts-v2.spacy").get_docs(spacy.blank("fi").vocab)
    spacy_twolevel.load("fi")
    assert [token._.reading.standard for token in doc] == ["", "tiedä", "mitä", "tehdä"]
    words = next(read_conllu(STORED / "cohorts-v2.conllu")).words
    assert [misc.decode_cohort(word.get("Cohort"))[0].standard for word in words] == ["", "tiedä", "mitä", "tehdä"]


def test_the_users_words_are_relaxed_too(tmp_path):
    (tmp_path / "words.tsv").write_text("lemma\tpos\tclass\nzörkkeli\tNOUN\t6\n", encoding="utf-8")
    own = Lemmatizer.load("fi", lexicons=[tmp_path / "words.tsv"])
    assert own.lemmas("han on zorkkelissa")[-1] == "zörkkeli"
    assert own.morphology.suggest("zrkkelissä")[0] == own.morphology.suggest("zörkkelisäs")[0] == "zörkkelissä"
