"""Words beside the compiled grammar give what composing the whole grammar anew gives."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from spacy_twolevel import Morphology, TwolevelError, TwolevelWarning
from spacy_twolevel.morphology.engine import Engine


@pytest.fixture(scope="module")
def base():
    return Engine.load("fi")


@pytest.fixture
def fi(base):
    return Morphology(base)


def lemmas(morphology, word):
    return {reading.lemma for reading in morphology.analyze(word)}


@pytest.mark.parametrize("determinize", ["auto", ["s2d", "d2t"]])
def test_the_detour_finds_what_the_composed_grammar_does(small_folder, determinize):
    rows = [{"lemma": "rapu", "like": "papu"}, {"lemma": "papu", "weight": 5, "tags": "+Own"}]
    beside = Engine.load(small_folder, determinize).with_words(rows[:1]).with_words(rows[1:])
    composed = Engine(beside.compiled.composed(), beside.transducers.plan)
    assert beside.compiled.beside
    assert not composed.compiled.beside
    words = [form for lemma in ("rapu", "papu") for _, forms in composed.paradigm(lemma) for form in forms]
    assert "ravussa" in words
    for word in [*words, "rapussa", "ravu", "xrapu"]:
        assert beside.analyze(word) == composed.analyze(word)
        assert beside.apply("s2d", word) == composed.apply("s2d", word)
        for reading in composed.analyze(word):
            assert beside.generate(reading.tags) == composed.generate(reading.tags)
            assert beside.apply("d2s", reading.deep) == composed.apply("d2s", reading.deep)


def test_a_new_word_compounds_derives_and_generates(fi):
    fi.add_words([{"lemma": "zorkki", "class": "5*A"}, {"lemma": "izorkata", "like": "hakata"}])
    assert fi.analyze("talonzorkkikaupassa")[0].parts == ("talo", "zorkki", "kauppa")
    assert lemmas(fi, "lasi-izorkkaajalle") == {"lasi-izorkkaaja"}
    assert not fi.analyze("lasiizorkkaajalle")
    assert fi.inflect("zorkki", "NOUN", "Case=Ine|Number=Plur") == ["zorkeissa"]


def test_only_a_row_that_says_how_a_word_inflects_replaces_ours(base, fi):
    fi.add_words(["lato,NOUN", "Marin,PROPN", "tekoälyasetus,NOUN", "työnantaja"])
    for word in ["ladon", "Marinille", "tekoälyasetuksen", "työnantajalle"]:
        assert {(each.lemma, each.parts) for each in base.analyze(word)} <= {
            (each.lemma, each.parts) for each in fi.analyze(word)
        }
    assert fi.analyze("tekoälyasetuksen")[0].parts == base.analyze("tekoälyasetuksen")[0].parts
    fi.add_words(["lato,NOUN,1"])
    assert "lato" in lemmas(fi, "laton") - lemmas(fi, "ladon")
    assert "heinälato" in lemmas(fi, "heinälaton") - lemmas(fi, "heinäladon")
    assert "lato" in lemmas(base, "ladon")


def test_a_plain_list_of_bare_words(fi, tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("# terms\nsemaglutidi\n\nZorbex\nblorgata\nzurkki, zurkin\nzarkki; zarkkin\ntalossa\n", "utf-8")
    fi.add_words(path)
    forms = {"semaglutideja": "semaglutidi", "Zorbexilla": "Zorbex", "blorgasimme": "blorgata", "zurkissa": "zurkki"}
    for form, lemma in {**forms, "zarkkissa": "zarkki", "talossa": "talo"}.items():
        assert lemmas(fi, form) == {lemma}
    assert not fi.analyze("zarkissa")


def test_bad_rows_name_their_line_and_cost_no_other(fi):
    with pytest.warns(TwolevelWarning) as caught:
        fi.add_words(["zorkki,NOUN,777", "zurkki, zurkoon", "zirkki"])
    assert sorted(str(warning.message)[:9] for warning in caught) == ["<words>:1", "<words>:2"]
    assert lemmas(fi, "zirkin") == {"zirkki"}
    with pytest.raises(TwolevelError, match="a list of words"):
        fi.add_words("zorkki")


def test_words_are_saved_and_pickled(small_folder, tmp_path):
    small = Morphology.load(small_folder)
    small.add_words([{"lemma": "rapu", "like": "papu"}])
    small.save(tmp_path / "small.twolevel")
    for copy in Morphology.load(tmp_path / "small.twolevel"), pickle.loads(pickle.dumps(small)):
        copy.add_words([{"lemma": "sapu", "like": "papu"}])
        assert lemmas(copy, "ravussa") | lemmas(copy, "savussa") == {"rapu", "sapu"}


def test_threads_lose_no_word(small_folder):
    small, words = Morphology.load(small_folder), [f"{letter}apu" for letter in "rstklmn"]

    def add(word):
        small.add_words([{"lemma": word, "like": "papu"}])
        return lemmas(small, word)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(add, words)) == [{word} for word in words]
    assert all(lemmas(small, word) for word in words)


def test_the_command_writes_what_it_assumed_as_a_list(twolevel, fi, tmp_path):
    (tmp_path / "in.txt").write_text("zorkki, zorkin\nblorgata\ntyönantaja\n", "utf-8")
    twolevel("words", tmp_path / "in.txt", "-o", tmp_path / "out.tsv")
    rows = [line.split("\t") for line in (tmp_path / "out.tsv").read_text("utf-8").splitlines()]
    assert [row[1:3] for row in rows if row[0] == "zorkki"] == [["NOUN", "5*A"]]
    assert any("zorkin" in row[7] for row in rows)
    fi.add_words(tmp_path / "out.tsv")
    assert lemmas(fi, "blorgasin") == {"blorgata"}


def test_plural_phrases_foreign_words_and_figures(fi):
    fi.add_words(["mustat aukot", "e-sports", "Zorb-Cas9"])
    for form, lemma in ("mustissa aukoissa", "mustat aukot"), ("e-sportsin", "e-sports"), ("Zorb-Cas9:n", "Zorb-Cas9"):
        assert lemma in lemmas(fi, form)
