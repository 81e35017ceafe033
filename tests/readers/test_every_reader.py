"""Each reader gives one result however its file was saved, and reads or refuses a damaged one."""

import csv
import io
import random
import re
import shutil
import unicodedata
from pathlib import Path

import pytest

from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.readers.classes import read_classes
from spacy_twolevel.grammar.readers.config import Config
from spacy_twolevel.grammar.readers.examples import read_examples
from spacy_twolevel.grammar.readers.hunspell.reader import read_dictionary
from spacy_twolevel.grammar.readers.kimmo_tests import read_comparisons
from spacy_twolevel.grammar.readers.paradigms import read_affixes, read_paradigms
from spacy_twolevel.grammar.readers.pstr import read_pair_strings
from spacy_twolevel.grammar.readers.sources import locate, read_grammar
from spacy_twolevel.grammar.readers.tag_map import read_tag_map
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.learning.induction.counts import read_counts
from spacy_twolevel.learning.sounds import read_alphabet
from spacy_twolevel.text.decoding import read_text

SAMPLES = Path(__file__).parent.parent / "samples"
TABLES = {
    "formats/words.tsv": read_words,
    "formats/kotus.tsv": read_words,
    "formats/classes.tsv": lambda path: read_classes(path).rows,
    "formats/tags.tsv": read_tag_map,
    "formats/examples.tsv": read_examples,
    "formats/paradigms.tsv": read_paradigms,
    "formats/counts.tsv": lambda path: read_counts(read_text(path).split("\n"), path.name),
}
READERS = {
    **TABLES,
    **{f"formats/cone.{suffix}": read_grammar for suffix in ("lexc", "twolc", "twol", "att", "partition")},
    "formats/cone.pstr": read_pair_strings,
    "formats/cone.aff": lambda path: read_dictionary(path.with_suffix(".dic")),
    "formats/cone.dic": read_dictionary,
    "formats/affixes.tsv": read_affixes,
    "formats/alphabet.txt": read_alphabet,
    "formats/grammar.toml": lambda path: Config(path).values,
    "kimmo/english.rul": read_grammar,
    "kimmo/english.lex": read_grammar,
    "kimmo/version2/entries.sfm": lambda path: read_grammar(path.with_name("english.lex")),
    "kimmo/english.pai": read_comparisons,
    "thesis/lexicon.txt": read_grammar,
    "thesis/rules.txt": read_grammar,
}


def retabled(delimiter, change=lambda rows: rows, **options):
    def save(text):
        saved = io.StringIO()
        csv.writer(saved, delimiter=delimiter, **options).writerows(change([x.split("\t") for x in text.splitlines()]))
        return saved.getvalue().encode()

    return save


SAVED = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252", "latin-1")},
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n\n", "\n \n\n") + "\n \n").encode(),
    "stray spaces": lambda text: text.replace("\n", " \n").encode(),
}
SAVED_TABLES = {
    "commas": retabled(","),
    "semicolons": retabled(";", quoting=csv.QUOTE_ALL),
    "spaces round cells": retabled("\t", lambda rows: [[f" {cell}\xa0" for cell in row] for row in rows]),
    "empty rows": retabled(";", lambda rows: [row for filled in rows for row in (filled, [""] * len(filled))]),
    "capital headings": retabled("\t", lambda rows: [list(map(str.upper, rows[0])), *rows[1:]]),
    "small headings": retabled(",", lambda rows: [list(map(str.lower, rows[0])), *rows[1:]]),
    "title": retabled(";", lambda rows: [["Käpy, draft 2"], ["Year", "2024"], [], *rows]),
    "another column": retabled(",", lambda rows: [[*rows[0], "note"], *([*row, "seen"] for row in rows[1:])]),
}


@pytest.fixture
def samples(tmp_path):
    return shutil.copytree(SAMPLES, tmp_path / "samples")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", READERS)
def test_a_file_is_the_same_however_it_was_saved(samples, name):
    def result():
        return re.sub(r"line=\d+, column=\d+", "", repr(READERS[name](path)))

    path = samples / name
    text, expected = path.read_text(encoding="utf-8").replace("∪", "|"), result()
    for way, save in (SAVED | SAVED_TABLES if name in TABLES else SAVED).items():
        path.write_bytes(save(text))
        assert result() == expected, way


def damaged(text, rng):
    for _ in range(rng.randint(1, 3)):
        start, source = rng.randrange(len(text)), rng.randrange(len(text))
        patch = rng.choice(["", text[source : source + rng.randint(1, 12)], *'\n\t "\\0²#@;%{[(*'])
        text = text[:start] + patch + text[start + rng.randint(0, 6) :] or " "
    return text


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_is_read_or_refused_with_its_place(samples, name):
    path = samples / name
    text, rng = path.read_text(encoding="utf-8"), random.Random(name)
    for _ in range(60):
        path.write_text(damaged(text, rng), encoding="utf-8")
        try:
            READERS[name](path)
        except TwolevelError as error:
            assert error.position


def test_a_word_processors_marks_are_not_part_of_a_listed_word(tmp_path):
    (tmp_path / "table.csv").write_text("ID,STM,lemma\nA\u2011B,va\xada\u2019a,\u2060va\xada\u2019a", encoding="utf-8")
    assert str(*read_paradigms(tmp_path / "table.csv")) == "A-B vaa'a"
    assert read_words(tmp_path / "table.csv")[0].lemma == "vaa'a"


def test_a_comment_is_no_header(tmp_path):
    (tmp_path / "words.csv").write_text("# Columns: pos, lemma\nlemma\tclass\ntalo\t1\n", encoding="utf-8")
    assert [word[:3] for word in read_words(tmp_path / "words.csv")] == [("talo", "", "1")]


def test_suffixes_may_be_in_capitals(samples):
    (samples / "formats/cone.aff").rename(samples / "formats/cone.AFF")
    assert read_grammar(samples / "formats/cone.dic") == read_grammar(samples / "formats/cone.AFF")


def test_hidden_files_are_no_sources_and_a_config_takes_those_beside_it(samples):
    (samples / "papu/._words.lexc").write_bytes(b"\0\5\x16\7")
    (samples / "papu/grammar.toml").write_text("")
    for name in ("papu", "papu/grammar.toml"):
        assert [path.name for path in locate(samples / name).files] == ["rules.twolc", "words.lexc"]


def test_a_tag_that_the_lexicon_lacks_is_named(samples):
    (samples / "papu/grammar.toml").write_text('tags = "tags.csv"')
    (samples / "papu/tags.csv").write_text("tags,features\n+Gen,Case=Gen\n+N +Ines,Case=Ine\n")
    with pytest.warns(TwolevelWarning, match=r"tags.csv:3: the lexicon has no symbol \+Ines,"):
        read_grammar(samples / "papu")
