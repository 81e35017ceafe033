"""The parallel-run parser agrees with the compiled transducer."""

import itertools

import pytest
from random_grammars import random_grammar

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import DEEP, SURFACE, TAG
from spacy_twolevel.errors import LimitError, TwolevelError
from spacy_twolevel.explain.parser import Event, Parser
from spacy_twolevel.morphology.engine import Engine

SHORT_WORDS = ["".join(letters) for length in range(1, 4) for letters in itertools.product("abcez", repeat=length)]

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")


def parser_of(morphology):
    parts = morphology.parts()
    return Parser(parts.lexicon, parts.rules)


def load(folder, **files):
    for suffix, text in files.items():
        (folder / f"test.{suffix}").write_text(text, encoding="utf-8")
    return Engine.load(folder)


def assert_agree(parses, words):
    """Near the limit on readings, the two may stop at different ones."""
    if len(parses) < limits.READINGS.value // 4:
        assert {parse.surface for parse in parses} == set(words)


def test_random_grammars():
    compared = 0
    for seed in range(60):
        try:
            morphology = Engine.from_grammar(random_grammar(seed))
        except TwolevelError as error:
            assert "no words" in str(error)
            continue
        parser = parser_of(morphology)
        for word in SHORT_WORDS:
            parses = {(parse.tags, parse.deep): parse.weight for parse in parser.parse(word)}
            readings = {(reading.tags, reading.deep): reading.weight for reading in morphology.analyze(word)}
            assert bool(parses) == bool(readings), (seed, word)
            # Where a loop reads nothing there are endless readings, and the two may stop at different ones.
            if parses and not any(step.event is Event.LOOP for step in parser.steps(word)):
                assert parses == pytest.approx(readings), (seed, word)
                tags, deep = min(parses)
                assert_agree(parser.parse(deep, DEEP), morphology.apply("d2s", deep))
                if len(word) == 1:
                    assert_agree(parser.parse(tags, TAG), morphology.generate(tags))
                compared += 1
    assert compared > 200


def test_finnish(fi):
    parser = parser_of(fi._engine)
    for word in ["ladoin", "pavussa", "papussa", "kirjakaupoissammekin", "1990-luvulla", "opettajille"]:
        assert {parse.tags for parse in parser.parse(word)} == set(fi.apply("s2t", word))


def test_loops_that_read_nothing_end(tmp_path):
    lexc = "Multichar_Symbols +X\nLEXICON Root\na Loop ;\nLEXICON Loop\n+X:0 Loop ;\nb Loop ;\n# ;\n"
    parser = parser_of(load(tmp_path, lexc=lexc, twolc='Alphabet a b:0 0:e ;\nRules\n"e" 0:e => a _ ;\n'))
    assert parser.parse("a")[0][:3] == ("a", "a", "a")
    assert parser.parse("aa") == []


def test_flags_weights_and_unnamed_letters(tmp_path):
    lexc = """Multichar_Symbols @P.F.X@ @R.F.X@ +A +B
    LEXICON Root
    @P.F.X@x Any "weight: 1.5" ;
    Any ;
    LEXICON Any
    < ? > Tags ;
    LEXICON Tags
    @R.F.X@+A:@R.F.X@ # ;
    +B:0 # "weight: 2" ;
    """
    morphology = load(tmp_path, lexc=lexc, twolc='Alphabet x k k:g ;\nRules\n"g" k:g => x _ ;\n')
    parser = parser_of(morphology)
    assert [(parse.tags, parse.weight) for parse in parser.parse("xg")] == [("xk+A", 1.5), ("xk+B", 3.5)]
    for word in ["ж", "xж", "g", "k", "x", "xx", "жж"]:
        assert sorted(parse.tags for parse in parser.parse(word)) == sorted(morphology.apply("s2t", word))


def test_a_failed_path_is_not_walked_twice(tmp_path):
    parser = parser_of(load(tmp_path, lexc="LEXICON Root\nx:a Root ;\ny:a Root ;\nb # ;\n"))
    assert sum(1 for _ in parser.steps("a" * 100, SURFACE, every_path=True)) < 1000


def test_a_parse_that_explodes_is_refused(tmp_path, monkeypatch):
    parser = parser_of(load(tmp_path, lexc="LEXICON Root\nx:a Root ;\ny:a Root ;\nb # ;\n"))
    assert len(parser.parse("a" * 100 + "b")) == limits.READINGS.value
    monkeypatch.setenv("TWOLEVEL_MAX_PARSE_STEPS", "500")
    with pytest.raises(LimitError, match="TWOLEVEL_MAX_PARSE_STEPS"):
        parser.parse("a" * 200 + "b")
