import tomllib
from pathlib import Path

import pytest
import spacy

from spacy_twolevel.grammar.readers.hunspell.reader import read_hunspell
from spacy_twolevel.morphology.engine import Engine

CASES = tomllib.loads(Path(__file__).with_name("cases.toml").read_text(encoding="utf-8"))


def written(dictionary, name):
    case = CASES[name]
    return dictionary(case["aff"], case["dic"], case.get("encoding", "utf-8"))


def expected(name):
    case = CASES[name]
    refused = {word: set() for word in case["refused"].split()}
    return {word: set(stems.split(", ")) for word, stems in case["words"].items()} | refused


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("compiler", ["walk", "superpose"])
@pytest.mark.parametrize("name", CASES)
def test_words_get_their_stems(dictionary, name, compiler):
    grammar = read_hunspell(written(dictionary, name))
    grammar.compiler = compiler
    morphology = Engine.from_grammar(grammar)
    assert {word: {reading.lemma for reading in morphology.analyze(word)} for word in expected(name)} == expected(name)


@pytest.mark.parametrize("name", CASES)
def test_hunspell_says_the_same(dictionary, peer, name):
    hunspell = peer.Hunspell(written(dictionary, name))
    for word, stems in expected(name).items():
        assert hunspell.accepts(word) == bool(stems), word
        if stems and f" {word} " not in f" {CASES[name].get('odd')} ":
            assert set(hunspell.stems(word)) == stems, word


def test_fields_are_tags_after_the_lemma(dictionary):
    morphology = Engine.load(written(dictionary, "fields"))
    (reading,) = morphology.analyze("unruns")
    assert (reading.tags, reading.deep, reading.pos) == ("run+ip:un+po:verb+is:3sg", "un+run+s", "VERB")
    assert reading.morphs == ("un", "run", "s")
    assert morphology.generate("run+po:verb+is:past") == ["ran"]


def test_an_affix_without_fields_is_tagged_with_its_flag(dictionary):
    morphology = Engine.load(written(dictionary, "suffixes"))
    assert [reading.tags for reading in morphology.analyze("glossiest")] == ["glossy+fl:T"]
    assert morphology.generate("glossy+fl:T") == ["glossiest"]


def test_a_forbidden_word_is_not_generated(dictionary):
    morphology = Engine.load(written(dictionary, "forbiddenword"))
    assert (morphology.generate("sheep+fl:S"), morphology.generate("dog+fl:S")) == ([], ["dogs"])


def test_a_compound_names_its_parts(dictionary):
    (reading,) = Engine.load(written(dictionary, "compound_places")).analyze("amtswald")
    assert (reading.parts, reading.morphs) == (("amt", "wald"), ("amt", "s", "wald"))


def test_the_command_and_the_component_take_a_dictionary(dictionary, twolevel):
    path = written(dictionary, "fields")
    assert twolevel("analyze", "-g", path, "ran").out.startswith("ran\trun+po:verb+is:past\t")
    nlp = spacy.blank("en")
    nlp.add_pipe("twolevel", config={"grammar": str(path)})
    assert [(token.lemma_, token.pos_) for token in nlp("Ran runs")] == [("run", "VERB")] * 2


def test_a_changed_aff_file_is_not_served_from_the_cache(dictionary):
    assert not Engine.load(dictionary("", ["cat/S"])).analyze("cats")
    assert Engine.load(dictionary("SFX S Y 1\nSFX S 0 s .\n", ["cat/S"])).analyze("cats")


def test_breaks_are_no_inflection(dictionary):
    morphology = Engine.load(dictionary("SFX S Y 1\nSFX S 0 s . is:plural\n", ["cat/S po:noun"]))
    assert [forms for _, forms in morphology.paradigm("cat")] == [["cat"], ["cats"]]
    assert morphology.inflect("cat", "NOUN")[:3] == ["cat", "cats"]
