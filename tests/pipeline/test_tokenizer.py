import pickle
import random
import shutil

import pytest
import spacy
from small_corpus import GRAMMAR

import spacy_twolevel
from spacy_twolevel import TwolevelError

TEXT = "Talo tuli  nyt. Kuusi palaa\nkylässä :)"
TOKENIZER = {"@tokenizers": "spacy_twolevel.Tokenizer.v1"}


def described(doc):
    return [(token.text, token.is_sent_start, token.lemma_) for token in doc]


@pytest.mark.parametrize("language", ["fi", "en", "tr", "xx"])
def test_words_have_the_lexical_attributes_that_spacy_gives_them(language):
    ours, theirs = spacy.blank(language, config={"nlp": {"tokenizer": TOKENIZER}}).vocab, spacy.blank(language).vocab
    chance, pieces = random.Random(0), [*"aaaäÄAİǅßя中1²-.@(”$ ", "www.", ".fi", "talo", "x" * 70]
    for _ in range(3000):
        word = "".join(chance.choices(pieces, k=chance.randint(1, 5)))
        values = [{name: getter(word) for name, getter in each.lex_attr_getters.items()} for each in (ours, theirs)]
        assert values[0] == values[1], word


def test_the_tokenizer_is_saved_with_the_pipeline(tmp_path):
    sources = shutil.copytree(GRAMMAR, tmp_path / "grammar")
    nlp = spacy_twolevel.load(sources, guess=False)
    expected = described(nlp(TEXT))
    assert [sentence.text for sentence in nlp(TEXT).sents] == ["Talo tuli  nyt.", "Kuusi palaa\nkylässä :)"]
    nlp.to_disk(tmp_path / "saved")
    shutil.rmtree(sources)
    rebuilt = type(nlp).from_config(nlp.config).from_bytes(nlp.to_bytes())
    for copy in (spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp)), rebuilt):
        assert described(copy(TEXT)) == expected
    assert (tmp_path / "saved/tokenizer").stat().st_size < 1000
    bare = spacy.load(tmp_path / "saved", exclude=["twolevel"])
    assert described(bare(TEXT)) == [(text, start, "") for text, start, _ in expected]
    assert [described(doc) for doc in nlp.pipe([TEXT] * 3, n_process=2, batch_size=1)] == [expected] * 3


def test_a_tokenizer_with_a_grammar_of_its_own_saves_it(tmp_path):
    sources = shutil.copytree(GRAMMAR, tmp_path / "grammar")
    nlp = spacy.blank("xx", config={"nlp": {"tokenizer": {**TOKENIZER, "grammar": str(sources), "sentences": False}}})
    nlp.to_disk(tmp_path / "saved")
    shutil.rmtree(sources)
    doc = spacy.load(tmp_path / "saved")("Talo. #kesä")
    assert [token.text for token in doc] == ["Talo", ".", "#kesä"] and not doc.has_annotation("SENT_START")


def test_a_damaged_tokenizer_is_refused(tmp_path):
    spacy_twolevel.load(GRAMMAR).to_disk(tmp_path)
    (tmp_path / "tokenizer").write_bytes(b"something else")
    with pytest.raises(TwolevelError, match="not a saved tokenizer"):
        spacy.load(tmp_path)


def test_a_fault_shows_when_the_pipeline_is_made():
    with pytest.raises(TwolevelError, match="no grammar 'klingon'"):
        spacy_twolevel.load("klingon")
    with pytest.raises(TwolevelError, match="expected a text"):
        spacy_twolevel.load(GRAMMAR).make_doc(b"talo")
