import itertools
from dataclasses import replace
from pathlib import Path

import pytest

from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.text.tables import read_table

READINGS = read_table(Path(__file__).with_name("readings.tsv"), ["word", "lemma", "pos", "feats"]).rows


@pytest.mark.parametrize("row", [row.cells for row in READINGS], ids=lambda row: row["word"])
def test_cohort_has_the_reading_that_the_treebank_would_give(fi, row):
    found = [(reading.lemma, reading.pos, set(reading.feats.split("|"))) for reading in fi.analyze(row["word"])]
    assert (row["lemma"], row["pos"], set(row["feats"].split("|"))) in found


def test_a_plain_noun_has_exactly_one_form(fi):
    assert fi.generate("lato+N+Pl+Ins") == ["ladoin"]
    assert "la{T}o+{I}+n" in fi.apply("s2d", "ladoin")


@pytest.mark.parametrize(
    ("tags", "usual"),
    [
        ("kala+N+Pl+Gen", "kalojen"),
        ("nainen+N+Pl+Gen", "naisten"),
        ("valtio+N+Pl+Gen", "valtioiden"),
        ("käsi+N+Pl+Gen", "käsien"),
        ("vapaa+A+Pl+Ill", "vapaisiin"),
        ("korkea+A+Sg+Par", "korkeaa"),
        ("talo+N+Sg+Ine+Px3", "talossaan"),
        ("tupakoida+V+Prs+Sg1", "tupakoin"),
        ("tietää+V+PstPrc+Sg+Nom", "tiennyt"),
    ],
)
def test_the_usual_parallel_form_comes_first(fi, tags, usual):
    first, *others = fi.generate(tags)
    assert first == usual
    assert others


def test_a_compound_has_the_fewest_parts(fi):
    best = fi.analyze("koiranruokakauppa")[0]
    assert best.lemma == "koiranruokakauppa"
    assert len(best.parts) <= 3
    assert best.parts[-1].endswith("kauppa")


def test_a_word_that_splits_in_countless_ways_gets_its_best_readings(fi):
    word = "".join(itertools.islice(itertools.cycle(["maa", "ilma", "talo", "kuu", "sika"]), 54)).replace("aai", "aa-i")
    readings = fi.analyze(word)
    assert len(word) >= 200
    assert readings[0].lemma == word


@pytest.mark.parametrize(
    "word", ["kauppaa", "varmaa", "tulos", "aikaa", "sanoo", "kutsu", "vastaus", "kalaan", "toimii"]
)
def test_a_spoken_reading_does_not_beat_a_standard_one(fi, word):
    assert "Style" not in fi.analyze(word)[0].feats


def test_a_foreign_word_keeps_its_capital_in_the_lemma_but_not_in_the_tag_form(fi):
    reading = fi.analyze("Day")[0]
    assert (reading.lemma, reading.tags, fi.generate(reading.tags)) == ("Day", "day+Foreign", ["day"])


def test_nouns_are_guessed_to_be_names_only_where_the_grammar_says_so(fi):
    """A chooser of the first release has never seen such guesses, and would pick them too often."""
    transducers = fi._engine.transducers
    settings = replace(transducers.compiled.settings, guesser={})
    earlier = transducers.for_grammar(replace(transducers.compiled, settings=settings))
    found = [parse_record(each.analyzer().records(["Toimeentulotuen"], True)[0]) for each in (transducers, earlier)]
    assert ["Toimeentulotuki" in [reading.lemma for reading in cohort] for cohort in found] == [True, False]
