from pathlib import Path

import pytest

from spacy_twolevel import Morphology
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.thesis import is_thesis, read_thesis

SAMPLES = Path(__file__).parent.parent / "samples"
FILES = [SAMPLES / "thesis" / "lexicon.txt", SAMPLES / "thesis" / "rules.txt"]


@pytest.fixture(scope="module")
def nouns():
    return Morphology.load(FILES)


@pytest.mark.parametrize(
    ("word", "lemma", "deep", "tags"),
    [
        ("papua", "papu", "#paPu+A#", "papu+singular+partitive"),
        ("pavussanikin", "papu", "#paPu$+ssA/ni_kin#", "papu+singular+inessive+sg1+kin"),
        ("talokin", "house", "#talo_kin#", "house+singular+nominative+kin"),
        ("kylässä", "kylä", "#kylä$+ssA#", "kylä+singular+inessive"),
        ("pavunkylää", "pavunkylä", "#paPu$+n@kylä+A#", "papu+singular+genitive#kylä+singular+partitive"),
    ],
)
def test_words(nouns, word, lemma, deep, tags):
    assert [(reading.lemma, reading.deep, reading.tags) for reading in nouns.analyze(word)] == [(lemma, deep, tags)]
    assert nouns.generate(tags) == [word]


@pytest.mark.parametrize("word", ["papussa", "pavua", "talossä", "kylässa", "paPua", "talonni", "talo+a"])
def test_wrong_words(nouns, word):
    assert nouns.apply("s2t", word) == []


def test_rules_on_one_pair_unite_their_contexts_and_a_ban_holds(twolevel, tmp_path):
    rules = tmp_path / "rules.txt"
    rules.write_text(
        'RULE r = { ["K", null] => ["a", "a"] _ ; ["K", "Z"] => ["b", "b"] _ ; ["K", ""] /= _ ["c", "c"]; }'
    )
    outcome = twolevel("pairs", "-g", rules, "a K:0", "b K:0", "c K:0", "a K:0 c")
    assert [line[0] for line in outcome.out.splitlines()] == list("++--")


def test_the_appendices_are_read(shared, tmp_path):
    text = (shared / "papers" / "harkonen-2006-two-level-thesis.txt").read_text(encoding="utf-8").replace("```", "")
    lexicon = text[text.index("LEXICON verb0") : text.rindex("...")] + "}"
    # The samples leave out the definitions.
    sets = [f'{name} = "aeiou";' for name in ("surfVowels", "deepAllNoLimit", "deepAllNoGrad")]
    expressions = [f'{name} = ["$", null];' for name in ("Vowels", "Cons", "Grad", "EndOrLimit")]
    sample = tmp_path / "sample.txt"
    sample.write_text("\n".join([lexicon, *sets, *expressions, text[text.index("RULE consgrad") :]]), encoding="utf-8")
    grammar = read_thesis([sample])
    assert [len(entries) for entries in grammar.lexicon.classes.values()] == [6, 1, 1, 16]
    assert len(grammar.rules.rules) == 26


def test_other_formats_are_not_taken_for_it():
    files = [path for path in SAMPLES.rglob("*") if path.suffix in (".txt", ".lexc", ".twolc", ".lex", ".rul")]
    assert sorted(path for path in files if is_thesis(path.read_text(encoding="utf-8"))) == FILES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('LEXICON a = {\n "x" b "t"\n}', "txt:3:1: expected .*, but found '}'"),
        ('RULE r = { ["a", "b"] => Vowels _ ; }', "txt:1:26: Vowels is not defined"),
        ('RULE r = { ["a", "b"] => [vowels, "a"] _ ; }', "vowels is not a set of symbols"),
        ('A = B; B = A; RULE r = { ["a", "b"] => A _ ; }', "A is defined by itself"),
        ('A = "a"; A = "b";', "A is defined a second time"),
        ('RULE r = { ["a", surfAll] => _ ; }', "centre must list its symbols"),
        ('RULE r = { ["a", "b"] => ' + "(" * 500 + '["a", "a"]' + ")*" * 500 + " _ ; }", "TWOLEVEL_MAX_NESTING"),
    ],
)
def test_bad_files(tmp_path, text, message):
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(TwolevelError, match=message):
        read_thesis([tmp_path / "bad.txt"])
