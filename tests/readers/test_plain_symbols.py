"""What is special in a grammar is plain text in a user's word, word list or paradigm table."""

import csv
from pathlib import Path

import pytest
from small_grammar import write_grammar

from spacy_twolevel import Morphology
from spacy_twolevel.errors import TwolevelWarning
from spacy_twolevel.learning.method import LearningOptions, learn

TESTS = Path(__file__).parent.parent
WORDS = [
    *["C++", "C#", "007", "100%", "a@b.fi", "0", "+", "#tag", "a#b", "x^2", "{x}", "{A}", "{+}", "a:b", "a;b", "!a"],
    *["<n>", "a<b", "a>b", '"a"', "a b", "@P.x.y@", "@0@", "a+N", "+N+Gen", "a=b", "a~b", "a`b", "a$", "a\\b", "%0"],
]
OPEN_CLASS = '[guesser]\nclasses = ["Stems"]\n'
LEXC = """
Multichar_Symbols +N +Nom +Gen <n> {O} {%>} @P.x.y@
LEXICON Root
@P.x.y@ Stems ;
LEXICON Stems
talo Cases ; papu:paPu Cases ;
LEXICON Cases
+N+Nom:0 # ; +N+Gen:+$%>{%>}n # ; %<n>:%#{O} # ;
"""
TWOLC = """
Alphabet a l n o p t u P:p P:v %+:0 %$:0 %>:0 %{%>%}:0 %# %#:0 %{O%}:o 7:0 %^:0 %^:%= ;
Diacritics %` ;
Rules "gradation" P:v <=> _ ?* %$:0 ;
"""
TAGS = "tags,pos,features\n*,NOUN\n+Gen,,Case=Gen\n"
TABLES = "ALPHABET a l n o t +\nRULE 'pairs' 1 6\na l n o t +\na l n o t 0\n1: 1 1 1 1 1 1\n"


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def folder_of(folder, **files):
    for name, text in {"grammar_toml": f'tags = "tags.csv"\n{OPEN_CLASS}', "tags_csv": TAGS, **files}.items():
        (folder / name.replace("_", ".")).write_text(text, encoding="utf-8")
    return folder


def learned(folder):
    learn(TESTS / "learning" / "tables" / "paper.csv", folder, LearningOptions())
    return folder


# Each is a grammar, a class, and a form's tags, features and ending. The words all get the ending of the class's model.
GRAMMARS = {
    "fi": (lambda _: "fi", "", "abbr back", "+N+Sg+Gen", "Case=Gen|Number=Sing", ":n"),
    "en": (lambda _: "en", "", "reg", "+N+Sg+Gen", "Case=Gen|Number=Sing", "'s"),
    "class table": (write_grammar, "", "1", "+N+Sg+Gen", "Case=Gen", "n"),
    "lexc": (lambda f: folder_of(f, a_lexc=LEXC.replace("+$%>{%>}", "")), "", "talo", "+N+Gen", "Case=Gen", "n"),
    "twolc": (lambda f: folder_of(f, a_lexc=LEXC, a_twolc=TWOLC), "", "talo", "+N+Gen", "Case=Gen", "n"),
    "state tables": (
        lambda f: folder_of(f, a_lexc=LEXC.replace("$%>{%>}", ""), a_rul=TABLES),
        *("", "talo", "+N+Gen", "Case=Gen", "n"),
    ),
    "learned": (learned, "a", "kala", "+PL+GEN", "Case=Gen|Number=Plur", "ojen"),
}


@pytest.mark.filterwarnings("ignore:.*(no feasible pair|undeclared)")
@pytest.mark.parametrize("kind", GRAMMARS)
def test_symbols_are_plain_in_a_word_list(tmp_path, kind):
    make, lemma_end, inflection, tags, features, ending = GRAMMARS[kind]
    rows = [("lemma", "pos", "class"), *((word + lemma_end, "NOUN", inflection) for word in WORDS)]
    morphology = Morphology.load(make(tmp_path), [], [write_table(tmp_path / "mine.csv", rows)])
    faults = []
    for word in WORDS:
        lemma, form = word + lemma_end, word + ending
        lemmas = [reading.lemma for reading in morphology.analyze(form) if reading.tags == lemma + tags]
        found = lemmas[:1], morphology.generate(lemma + tags), morphology.inflect(lemma, "NOUN", features)
        if found != ([lemma], [form], [form]):
            faults.append((word, *found))
    assert not faults


@pytest.mark.filterwarnings("ignore:.*undeclared symbol")
def test_symbols_are_plain_in_a_paradigm_table(tmp_path, twolevel):
    words = [word for word in WORDS if not {*word} & {*" ;"}]  # Those part the forms of a cell.
    rows = [("ID", "STM", "STM.GEN", "NEG.STM"), *((word, word, f"{word}.n", f"non+{word}") for word in words)]
    learn(write_table(tmp_path / "table.csv", rows), tmp_path / "learned", LearningOptions())
    morphology = Morphology.load(tmp_path / "learned")
    for word in words:
        assert morphology.generate(f"{word}+GEN") == morphology.inflect(word, "", "Case=Gen") == [f"{word}n"]
        assert [(reading.lemma, reading.morphs) for reading in morphology.analyze(f"{word}n")] == [(word, (word, "n"))]
        assert [reading.lemma for reading in morphology.analyze(f"non{word}")] == [word]
    mine = write_table(tmp_path / "mine.csv", [("lemma", "like"), ("F#", "C++")])
    assert Morphology.load(tmp_path / "learned", lexicons=[mine]).generate("F#+GEN") == ["F#n"]
    assert twolevel("test", "-g", tmp_path / "learned").status == 0
    assert twolevel("learn", tmp_path / "learned" / "3-morphophonemes.tsv", "-o", tmp_path / "learned").status == 0


def test_like_names_any_stem_of_a_learned_grammar(tmp_path):
    rows = [("lemma", "like"), ("latu", "KATU"), ("viiri", "niemi"), ("siiri", "viiri"), ("pato", "KATU")]
    with pytest.warns(TwolevelWarning, match="mine.csv:5: 'pato' .katu. does not end in -tu"):
        morphology = Morphology.load(learned(tmp_path), lexicons=[write_table(tmp_path / "mine.csv", rows)])
    forms = [morphology.generate(f"{lemma}+ADE") for lemma in ("latu", "viiri", "siiri")]
    assert forms == [["ladulla"], ["viirellä"], ["siirellä"]]


@pytest.mark.parametrize(("grammar", "ending"), [("fi", ":n"), ("en", "'s")])
@pytest.mark.parametrize("word", ["Q++", "Q#", "Q0", "Q%", "Q@Q", "Q.Q"])
def test_symbols_are_plain_in_a_guessed_word(grammar, ending, word):
    assert word in [reading.lemma for reading in Morphology.load(grammar).analyze(word + ending, guess=True)]
