import random
from pathlib import Path

import pytest

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.grammar.readers.classes import read_classes
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.morphology.engine import Engine

FOLDER = Path(__file__).parents[2] / "grammars" / "fi"

# A word, and the one form that a tag form of it must have.
FORMS = [
    (Word("C++", "PROPN", "abbr"), "+Prop+Sg+Gen", "C++:n"),
    (Word("C#", "PROPN", "abbr"), "+Prop+Sg+Gen", "C#:n"),
    (Word("a=b^2~", "SYM", "99"), "+Sym", "a=b^2~"),
    (Word("{T}0%", "PROPN", "99"), "+Prop+Sg+Nom", "{T}0%"),
    (Word("pop", "NOUN", "5*B"), "+N+Sg+Par", "poppia"),
    (Word("pop", "NOUN", "5*B"), "+N+Sg+Nom", "pop"),
    (Word("blogata", "VERB", "73*A"), "+V+Prs+Sg1", "bloggaan"),
    (Word("pihdit", "NOUN", "5*F"), "+N+Pl+Par", "pihtejä"),
    (Word("rattaat", "NOUN", "41*C pl"), "+N+Pl+Ade", "rattailla"),
    (Word("tv", "NOUN", "18"), "+N+Sg+Ill", "tv:hen"),
    (Word("show", "NOUN", "22"), "+N+Sg+Ill", "show'hun"),
    (Word("Apple", "PROPN", "8 front"), "+Prop+Sg+Ade", "Applellä"),
    (Word("Seinäj", "PROPN", "5 back"), "+Prop+Sg+Ade", "Seinäjilla"),
    (Word("maantie", "NOUN", "19", head="tie"), "+N+Pl+Ade", "maanteillä"),
    (Word("uudelleenesitellä", "VERB", "67*C"), "+V+Prs+Pl3", "uudelleenesittelevät"),
    (Word("seistä", "VERB", "66"), "+V+Prs+Sg1", "seison"),
    (Word("TE", "NOUN", "abbr", tags="+Abbr"), "+N+Abbr+Sg+Ine", "TE:ssä"),
]


@pytest.fixture(scope="module")
def grammar():
    return read_grammar([FOLDER])


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
def test_words_inflect_by_their_class(grammar, monkeypatch):
    monkeypatch.setattr(grammar, "words", [word for word, _, _ in FORMS])
    fi = Engine.from_grammar(grammar, determinize=[])
    assert [fi.generate(word.lemma + tags) for word, tags, _ in FORMS] == [[form] for _, _, form in FORMS]


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        (Word("talo", "NOUN", "9"), "does not end as the words of its class do"),
        (Word("talo", "NOUN", "1*A"), "lacks the consonants of its gradation type"),
        (Word("talo", "NOUN", "1 pl"), "is no plural nominative"),
        (Word("talo", "NOUN", "1*Z"), r"knows no '\*Z'"),
        (Word("talo", "VERB", "1"), "as a VERB of class '1'"),
        (Word("menna", "VERB", "67"), "breaks vowel harmony"),
        (Word("väistaa", "VERB", "53"), "breaks vowel harmony"),
        (Word("", "NOUN", "1"), "cannot be a lemma"),
    ],
)
def test_a_word_that_does_not_fit_is_refused_with_the_cause(grammar, word, cause):
    with pytest.raises(TwolevelError, match=cause):
        grammar.classes.entries(word)


def test_any_word_gives_entries_that_go_on_or_is_refused(grammar):
    generator = random.Random(0)
    classes = [*map(str, range(1, 79)), "99", "abbr", "prefix"]
    made = 0
    for _ in range(20_000):
        lemma = "".join(generator.choices("aaeiouyäöhkllnnprssttT+#{}\\-", k=generator.randint(1, 6)))
        inflection = generator.choice(classes) + generator.choice(["", "", "", "*D", "*C", " pl", " back"])
        word = Word(lemma, generator.choice(["NOUN", "PROPN", "ADJ", "VERB", "NUM", "PRON", "ADV"]), inflection)
        try:
            entries = grammar.classes.entries(word)
        except TwolevelError:
            continue
        made += 1
        for _, entry in entries:
            assert entry.continuation in {*grammar.lexicon.classes, "#"}, word
            assert "".join(entry.tags).startswith(lemma)
    assert made > 500


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
def test_the_table_takes_the_kotus_list(grammar, shared):
    words = read_words(shared / "data" / "kotus" / "nykysuomensanalista2024.csv")
    classed = [word for word in words if word.inflection and word.inflection not in ("50", "51", "100", "101")]
    refused = 0
    for word in classed:
        try:
            grammar.classes.entries(word)
        except TwolevelError:
            refused += 1
    assert len(classed) > 45_000
    assert refused < 50  # Slips in the list, and words that the lexc files hold whole.


def test_rows_are_all_there_is_to_store(grammar):
    copy = ClassTable([ClassRow(*list(row)) for row in grammar.classes.rows])
    word = Word("papu", "NOUN", "1*E", 2.5)
    [(joins, entry)] = copy.entries(word)
    assert (joins, entry.deep, entry.weight) == ("Nouns", ("p", "a", "{P}", "u"), 2.5)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("(\t\t\t", "cannot rewrite"),
        ("a\t\\2\t\t", "invalid group reference"),
        ("a\t\theavy\t", "is no number"),
        ("a\t\t\tmaybe", "yes, no or empty"),
    ],
)
def test_a_faulty_row_is_reported_with_its_line(tmp_path, cells, cause):
    path = tmp_path / "classes.tsv"
    path.write_text(f"class\tjoins\tcontinuation\tmatch\tstem\tweight\talso\n1\tNouns\tCases\t{cells}\n")
    with pytest.raises(TwolevelError, match=f"classes.tsv:2: .*{cause}"):
        read_classes(path)


def test_a_class_sends_a_compound_to_its_parts_only_where_the_table_says_so(grammar):
    word = Word("isoveli", "NOUN", "51")
    assert grammar.classes.by_parts(word) == word._replace(inflection="", first="?")
    assert ClassTable([ClassRow("stem", marks="51", joins="Nouns", continuation="Cases")]).by_parts(word) == word


def test_an_expression_that_backtracks_without_end_is_given_up():
    table = ClassTable([ClassRow("stem", match="^(a|aa|a{2,3})+(b|c)$", joins="Nouns", continuation="Cases")])
    assert table.entries(Word("aab", "NOUN", ""))
    with pytest.raises(TwolevelError, match=r"expression '\^\(a.* took over"):
        table.entries(Word("a" * 80 + "bx", "NOUN", ""))
