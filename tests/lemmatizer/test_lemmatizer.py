import gzip
import itertools
import json
import pickle
import random
import subprocess
import sys
from dataclasses import asdict, replace

import pytest

import spacy_twolevel
from spacy_twolevel import Lemmatizer, TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.plan import Plan
from spacy_twolevel.tagger.options import Options

WORDS = """kuusi tuli teillä Hän on ei ettei Miksen palaa Turussa turussa EU:n 20 5. esim. jne. 20 000 sisä- ja -yhtye
blorppelissa Zorbaman VIRTANEN ky\xadlässä vaa’an #kesä :) . . . , ! ? ” ( ) : – \u200b www.example.fi 😀 tieda mita"""


def random_texts(count, seed=0):
    chance = random.Random(seed)
    gaps = [" "] * 12 + ["", "", "  ", "\n", "\n\n", "\xa0", "\t"]
    return [
        "".join(chance.choice(gaps) + chance.choice(WORDS.split()) for _ in range(chance.randrange(25)))
        for _ in range(count)
    ]


def described(words):
    return [
        (word.start, word.text, word.sentence_start, word.lemma, word.feats, word.confidence, word.cohort)
        for word in words
    ]


def test_all_faces_give_the_same_readings(lemmatizer, twolevel):
    texts, nlp = random_texts(250), spacy_twolevel.load("fi")
    lines = "".join(json.dumps({"text": text}) + "\n" for text in texts)
    records = twolevel("annotate", "--tokenizer", "twolevel", "--to", "jsonl", stdin=lines).out.splitlines()
    for text, lemmas, doc, record in zip(texts, lemmatizer.pipe(texts), nlp.pipe(texts), records, strict=True):
        words, tokens = lemmatizer.words(text), [token for token in doc if not token.text.isspace()]
        assert doc.text == text
        assert lemmas == [word.lemma for word in words] == [token.lemma_ for token in tokens]
        assert [(word.start, word.confidence, word.cohort, word.reading) for word in words] == [
            (token.idx, token._.confidence, token._.cohort, token._.reading) for token in tokens
        ]
        assert all(
            word.lemma == word.reading.lemma and word.feats == word.reading.feats for word in words if word.reading
        )
        sentences = json.loads(record)["twolevel"]["sentences"]
        assert [sentence["start"] for sentence in sentences] == [word.start for word in words if word.sentence_start]
        assert [(token["lemma"], token["cohort"]) for sentence in sentences for token in sentence["tokens"]] == [
            (word.lemma, json.loads(json.dumps(list(map(asdict, word.cohort))))) for word in words
        ]


@pytest.mark.parametrize("guess", [True, False])
def test_results_depend_on_neither_the_cache_nor_the_common_forms(fi, monkeypatch, guess):
    texts, options = random_texts(100, seed=1), Options.parse({"guess": guess})
    assert fi._engine.compiled.common
    usual = Lemmatizer(fi._engine, options)
    monkeypatch.setenv("TWOLEVEL_MAX_CACHED_WORDS", "20")
    frugal = Lemmatizer(Engine(replace(fi._engine.compiled, common=None), Plan.parse()), options)
    assert [described(frugal.words(text)) for text in texts] == [described(usual.words(text)) for text in texts]


def test_a_full_cache_keeps_its_commonest_words(small_folder, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_CACHED_WORDS", "50")
    lemmatizer = Lemmatizer.load(small_folder)
    for number in range(200):
        lemmatizer.lemmas(f"pavussa pavussa uusi{number} sana{number}")
        cache = lemmatizer._tagger._idle.cache
        assert cache.size <= 50 and "pavussa" in cache.forms.texts


def test_it_imports_neither_spacy_nor_the_compiler(fi, tmp_path):
    fi.save(tmp_path / "fi.twolevel")
    script = "import sys, spacy_twolevel as t; t.Lemmatizer.load(sys.argv[1]).words('a')[0].cohort; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, tmp_path / "fi.twolevel"], text=True).split()
    assert not {"spacy", "thinc", "pyfoma", "lark", "spacy_twolevel.compiler"}.intersection(modules)


def test_pipe_is_lazy(lemmatizer):
    assert next(lemmatizer.pipe(itertools.repeat("talossa"))) == ["talo"]
    assert list(lemmatizer.pipe(["", " ", "taloja"])) == [[], [], ["talo"]]


@pytest.mark.parametrize(("value", "message"), [(None, "NoneType"), (b"talo", "decode"), (float("nan"), "empty cell")])
def test_what_is_not_a_string_is_refused(lemmatizer, value, message):
    for method in (lemmatizer.lemmas, lemmatizer.words):
        with pytest.raises(TwolevelError, match=message):
            method(value)
    results = lemmatizer.pipe(["talossa", value])
    assert next(results) == ["talo"]
    with pytest.raises(TypeError, match=message):
        next(results)


def test_mistakes_in_the_call_name_the_right_way(lemmatizer):
    with pytest.raises(TwolevelError, match="use lemmas"):
        lemmatizer.pipe("talossa")
    with pytest.raises(TwolevelError, match=r"no setting 'lexicon'.*lexicons"):
        Lemmatizer.load("fi", lexicon=[])


def test_it_pickles_with_its_settings(small_folder):
    copy = pickle.loads(pickle.dumps(Lemmatizer.load(small_folder, guess=False)))
    assert copy.lemmas("pavussa lapussa") == ["papu", "lapussa"]
    (word,) = pickle.loads(pickle.dumps(copy.words("pavussa")))
    assert word.reading == copy.words("pavussa")[0].reading


def test_the_command_gives_a_line_for_a_line(twolevel, tmp_path):
    assert twolevel("lemmatize", stdin="Talossa on\n\n \nkissoja.\r\n").out == "talo olla\n\n\nkissa .\n"
    assert twolevel("lemmatize", "-o", tmp_path / "out.gz", stdin="taloja").status == 0
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == b"talo\n"
    assert "would replace" in twolevel("lemmatize", tmp_path / "out.gz", "-o", tmp_path / "out.gz").err


def test_a_fused_word_is_a_multiword_token(twolevel):
    rows = twolevel("annotate", "--tokenizer", "twolevel", stdin=" Ettei, vaikken").out.splitlines()[5:-1]
    assert [[*row.split("\t")[:3], row.split("\t")[9]] for row in rows] == [
        ["1-2", "Ettei", "_", r"SpacesBefore=\s|SpaceAfter=No"],
        ["1", "Että", "että", "_"],
        ["2", "ei", "ei", "_"],
        ["3", ",", ",", "_"],
        ["4-5", "vaikken", "_", r"SpacesAfter=\n"],
        ["4", "vaikka", "vaikka", "_"],
        ["5", "en", "ei", "_"],
    ]
