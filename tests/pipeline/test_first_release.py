"""What version 0.1.0 pickled and saved with the grammar in tests/corpus/grammar, and the first saved tokenizer."""

import pickle
import zipfile

import pytest
import spacy
from small_corpus import STORED

from spacy_twolevel import Morphology, Reading, register_extensions

TEXT = "Talo tuli nyt kylässä"


def unpickled(name):
    with zipfile.ZipFile(STORED / "pickles-0.1.0.zip") as archive:
        return pickle.loads(archive.read(f"{name}.pickle"))


def check(doc):
    assert [(token.lemma_, token._.deep) for token in doc] == [
        ("talo", "talo"),
        ("tulla", "tul>i"),
        ("nyt", "nyt"),
        ("kylä", "kylä>ssA"),
    ]
    assert doc[1]._.confidence == pytest.approx(0.622, abs=0.001)


def test_a_pickled_pipeline_opens(tmp_path):
    nlp = unpickled("nlp")
    check(nlp(TEXT))
    check(pickle.loads(pickle.dumps(nlp))(TEXT))
    nlp.to_disk(tmp_path)
    check(spacy.load(tmp_path)(TEXT))


def test_a_pickled_component_keeps_its_config():
    component = unpickled("component")
    check(component(spacy.tokens.Doc(component.vocab, words=TEXT.split(), lemmas=["overwritten"] * 4)))


def test_a_pickled_morphology_and_reading_open():
    morphology, reading = unpickled("morphology"), unpickled("reading")
    assert isinstance(morphology, Morphology) and isinstance(reading, Reading)
    assert morphology.analyze("kylässä") == [reading] and morphology.generate(reading.tags) == ["kylässä"]


def test_a_pickled_doc_opens():
    register_extensions()
    check(unpickled("doc"))


def test_a_saved_pipeline_opens(tmp_path):
    with zipfile.ZipFile(STORED / "pipeline-0.1.0.zip") as archive:
        archive.extractall(tmp_path)
    check(spacy.load(tmp_path)(TEXT))


def test_a_tokenizer_of_format_1_opens():
    config = {"nlp": {"tokenizer": {"@tokenizers": "spacy_twolevel.Tokenizer.v1", "grammar": "gone"}}}
    tokenizer = spacy.blank("xx", config=config).tokenizer.from_disk(STORED / "tokenizer-v1.bin")
    assert [sentence.text for sentence in tokenizer("Talo tuli. Kuusi palaa!").sents] == ["Talo tuli.", "Kuusi palaa!"]
