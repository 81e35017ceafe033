import warnings

import pytest
import spacy

from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.morphology.engine import Engine

SENTENCES = [
    ("The children didn't know that their mice were lying.", "the child do not know that their mouse be lie ."),
    (
        "They've been begging us, but we can't stop making quizzes.",
        "they have be beg we , but we can not stop make quiz .",
    ),
    ("I won’t say the unhappiest wolves went and blorfed it.", "I will not say the unhappy wolf go and blorf it ."),
    ("Foxes tried harder in 1990 and wrote better stories.", "fox try hard in 1990 and write good story ."),
]


@pytest.mark.parametrize("name", ["en", "ja", "tl"])
def test_the_examples_pass(twolevel, name):
    outcome = twolevel("test", "-g", name)
    assert outcome.status == 0, outcome.out


@pytest.mark.parametrize("name", ["en", "ja", "tl"])
def test_they_compile_without_warnings(name):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Engine.from_grammar(read_grammar(name))


@pytest.mark.parametrize(("text", "lemmas"), SENTENCES)
def test_english_text(text, lemmas):
    nlp = spacy.blank("en")
    nlp.add_pipe("twolevel")
    assert " ".join(token.lemma_ for token in nlp(text)) == lemmas


@pytest.mark.parametrize(
    ("name", "word", "deep", "lemma", "feats"),
    [
        ("en", "races'", "race+s+'s", "race", "Case=Gen|Number=Plur"),
        ("en", "unhappier", "un=happy+er", "unhappy", "Degree=Cmp"),
        ("en", "happily", "happy+ly", "happily", ""),
        ("ja", "oyoida", "oyog+ta", "oyogu", "Tense=Past|VerbForm=Fin"),
        ("tl", "humingi", "um+hingi", "hingi", "Aspect=Perf|Voice=Act"),
    ],
)
def test_readings(name, word, deep, lemma, feats):
    (reading,) = Engine.load(name).analyze(word)
    assert (reading.deep, reading.lemma, reading.feats) == (deep, lemma, feats)


def test_marks_of_the_grammar_are_plain_text_in_a_users_words(tmp_path):
    lemmas = ["C++", "C#", "E=mc2", "R2D0", "5%", "a.b@c", "Disney+Plan", "x+N+Sg+z2"]
    (tmp_path / "words.tsv").write_text("lemma,pos,class\n" + "".join(f"{lemma},NOUN,reg\n" for lemma in lemmas))
    english = Engine.load("en", lexicons=[tmp_path / "words.tsv"])
    for lemma in lemmas:
        assert english.inflect(lemma, "NOUN", "Number=Plur") == [f"{lemma}s"]
        assert english.analyze(f"{lemma}s")[0].lemma == lemma
