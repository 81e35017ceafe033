import pytest
import spacy

from spacy_twolevel import Morphology
from spacy_twolevel.grammar.readers.sources import read_grammar


@pytest.fixture(scope="module")
def arabic():
    return Morphology.load("ar")


def test_its_examples_hold(twolevel):
    status, out, _ = twolevel("test", "-g", "ar")
    assert status == 0, out


def test_every_root_has_an_active_and_a_passive(arabic):
    roots = ["".join(entry.symbols) for entry in read_grammar("ar").partition.classes["root"]]
    assert len(roots) >= 20
    for root in roots:
        assert f"{root[0]}u{root[1]}i{root[2]}a" in arabic.generate(f"{root}+Perf+Pass+I+3+Sg+Masc")
        assert len(arabic.generate(f"{root}+Impf+Act+I+3+Pl+Fem")) == 2


@pytest.mark.parametrize("word", ["kutiba", "šariba", "yastaʕmiluuna", "كتب", "تعلمت"])
def test_two_steps_give_the_readings_of_one(arabic, word):
    in_two = {tags for deep in arabic.apply("s2d", word) for tags in arabic.apply("d2t", deep)}
    assert in_two == set(arabic.apply("s2t", word)) != set()


def test_a_token_shows_each_tape():
    nlp = spacy.blank("ar")
    nlp.add_pipe("twolevel")
    token = nlp("kuutibat")[0]
    assert token._.deep.split("|") == ["CVLCVC+at", "ktb", "ui"]
    assert (token.lemma_, token.pos_, token.morph.get("Voice")) == ("ktb", "VERB", ["Pass"])
    assert token._.reading.morphs == ("kuutib", "at")
