import pytest
from small_grammar import write_grammar

from spacy_twolevel import Morphology
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.learning.induction.counts import read_counts

LEXC = """
Multichar_Symbols +Sg +Pl +Gen
LEXICON Root
Stems ;
LEXICON Stems
talo Vowel ; katu Vowel ; nainen:nai Nen ;
LEXICON Vowel
+Sg:0 # ; +Sg+Gen:n # ; +Pl:t # ;
LEXICON Nen
+Sg:nen # ; +Sg+Gen:sen # ; +Pl:set # ;
"""


def entries(outcome):
    assert outcome.status == 0, outcome.err
    header, *rows = [line.split("\t") for line in outcome.out.splitlines()]
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


@pytest.mark.parametrize(
    "text",
    [
        "rapu\t2\nEU:n\t1",
        "Counts of May\nword;count\n\nrapu;2,0\n EU:n ; 1 ",
        "      2 rapu\n      1 EU:n",
        "Corpus: May\nYear;2024\nSource;web\nMade by;me\nWord;Lemma;Per million;Freq\nrapu;rapu;0,2;2\nEU:n;EU;0,1;1",
        "#Word types: 2\n#Word tokens: 3\n1\t2\trapu\t\n2\t1\tEU:n\t",
        'Sanat\ntoukokuu\nverkosta\n,"sana","määrä"\n,"rapu",1\n,"EU:n",1\n,"rapu",1\n,"kaksi sanaa",1',
        "ra\xadpu, (rapu) – EU:n.",
    ],
)
def test_tables_and_text_are_counted_alike(text):
    assert read_counts(text.split("\n"), "forms") == {"rapu": 2, "EU:n": 1}


def test_thousands_may_be_grouped():
    assert read_counts(["rapu\t1 200", "ravun\t1,200", "ravut\t0,125"], "forms") == {
        "rapu": 1200,
        "ravun": 1200,
        "ravut": 0.125,
    }


@pytest.mark.parametrize(("figure", "count"), [("7", 1200), ("0.5", 1.2)])
def test_a_point_is_decimal_only_beside_other_decimals(figure, count):
    assert read_counts(["rapu\t1.200", f"ravun\t{figure}"], "forms")["rapu"] == count


def test_an_unclear_table_is_refused_with_the_options_that_settle_it(twolevel, small_folder):
    table = "perus\tmuoto\tkpl\nrapu\travun\t5\nrapu\trapu\t9\n"
    refusal = twolevel("induce", "-g", small_folder, stdin=table)
    assert "<stdin>:2: cannot tell which of 'rapu', 'ravun', '5'" in refusal.err
    for options, evidence in [(["--columns", "2,3"], 9), (["--columns", "Muoto,kpl"], 9), (["--text"], 3)]:
        found = entries(twolevel("induce", "-g", small_folder, *options, stdin=table))
        assert found["rapu"]["evidence"].startswith(f"rapu:{evidence} ")


def test_a_broken_row_of_counts_is_named():
    with pytest.raises(TwolevelError, match="forms:3: expected a form and its count"):
        read_counts(["rapu\t2", "ravun\t1", "ravut\tmany"], "forms")


def test_forms_are_gathered_under_one_lemma_that_loads(twolevel, small_folder, tmp_path):
    outcome = twolevel("induce", "-g", small_folder, stdin="rapu\t9\nravun\t5\nravussa\t2\ntalon\t7\ntalorapu\t1\n")
    found = entries(outcome)
    assert list(found) == ["rapu"]
    assert (found["rapu"]["class"], found["rapu"]["evidence"]) == ("1*E", "rapu:9 ravun:5 ravussa:2")
    (tmp_path / "new.tsv").write_text(outcome.out, encoding="utf-8")
    assert Morphology.load(small_folder, lexicons=[tmp_path / "new.tsv"]).analyze("ravut")[0].lemma == "rapu"


def test_more_forms_give_more_confidence(twolevel, small_folder):
    text = "palo palon palossa palot melo"
    found = entries(twolevel("induce", "-g", small_folder, stdin=text))
    assert float(found["palo"]["confidence"]) > float(found["melo"]["confidence"])
    assert list(entries(twolevel("induce", "-g", small_folder, "--min-forms", 2, stdin=text))) == ["palo"]


def test_open_lexc_classes_need_no_class_table(twolevel, tmp_path):
    (tmp_path / "words.lexc").write_text(LEXC, encoding="utf-8")
    (tmp_path / "grammar.toml").write_text('sources = ["words.lexc"]\n[guesser]\nclasses = ["Stems"]', encoding="utf-8")
    outcome = twolevel("induce", "-g", tmp_path, stdin="hevonen hevosen kissa kissan")
    assert {lemma: row["class"] for lemma, row in entries(outcome).items()} == {"hevonen": "nainen", "kissa": "talo"}
    (tmp_path / "new.tsv").write_text(outcome.out, encoding="utf-8")
    assert Morphology.load(tmp_path, lexicons=[tmp_path / "new.tsv"]).generate("hevonen+Pl") == ["hevoset"]


def test_a_grammar_without_open_classes_is_refused(twolevel, tmp_path):
    (tmp_path / "words.lexc").write_text(LEXC, encoding="utf-8")
    outcome = twolevel("induce", "-g", tmp_path / "words.lexc", stdin="kissa")
    assert outcome.status != 0
    assert "[guesser] classes" in outcome.err


def test_a_grammar_whose_stems_all_change_at_the_start_is_refused(twolevel, tmp_path):
    classes = "class,match,stem,joins,continuation\n1,^,{W},Nouns,Noun\n"
    folder = write_grammar(tmp_path, classes_tsv=classes, words_tsv="lemma,pos,class\ntalo,NOUN,1\n")
    assert "no stem can be sought" in twolevel("induce", "-g", folder, stdin="palo palon").err


@pytest.mark.parametrize("text", ["", "talo talon 123 !?", "x" * 5000])
def test_input_with_nothing_new_gives_an_empty_list(twolevel, small_folder, text):
    assert entries(twolevel("induce", "-g", small_folder, stdin=text)) == {}


def test_finnish_nouns_verbs_and_names_from_text(twolevel):
    text = """Me snäppäilimme eilen. Hän snäppäilee ja snäppäili. Zorbakissa asuu Zorbakin väki, sillä Zorbak on iso.
    Uusi flurkki, flurkin hinta, flurkkeja ja flurkkitalossa. Se on kvorkkaus, ja kvorkkauksessa on vika."""
    found = entries(twolevel("induce", stdin=text))
    assert {lemma: (row["pos"], row["class"]) for lemma, row in found.items()} == {
        "snäppäillä": ("VERB", "67"),
        "Zorbak": ("PROPN", "5"),
        "flurkki": ("NOUN", "5*A"),
        "kvorkkaus": ("NOUN", "39"),
    }
