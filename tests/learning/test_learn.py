import random
import re
from pathlib import Path

import pytest
import spacy

from spacy_twolevel.grammar.readers.paradigms import read_paradigms
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.learning.alignment import align
from spacy_twolevel.learning.sounds import Sounds, read_alphabet
from spacy_twolevel.learning.step_files import with_zeros
from spacy_twolevel.morphology.engine import Engine

pytestmark = pytest.mark.filterwarnings("ignore:.*starred form")

TABLES = Path(__file__).parent / "tables"
PAPER = TABLES / "paper.csv"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "grammar"


@pytest.fixture
def learn(twolevel, tmp_path, folder):
    """Takes a table or its text, and gives the messages."""

    def run(table, *options, status=0):
        if isinstance(table, str):
            (tmp_path / "table.csv").write_text(table, encoding="utf-8")
            table = tmp_path / "table.csv"
        outcome = twolevel("learn", table, "-o", folder, *options)
        assert outcome.status == status, outcome.err
        return outcome.err

    return run


def load(folder):
    return Engine.from_grammar(read_grammar(folder), determinize=[])


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def rules_of(folder):
    return " ".join(re.sub("!.*", "", (folder / "rules.twol").read_text(encoding="utf-8")).split())


def assert_gives_just_the_table(morphology, table):
    cells = {}
    for form in read_paradigms(table):
        cells.setdefault(form.tags, set()).add("".join(form.morphs))
    for tags, words in cells.items():
        assert set(morphology.generate(tags)) == words
        assert all(tags in morphology.apply("s2t", word) for word in words)


def test_the_papers_example_gives_its_morphophonemes_and_rules(learn, folder):
    learn(PAPER)
    examples = (folder / "examples.pstr").read_text(encoding="utf-8")
    assert set(re.findall(r"\{.*?\}", examples)) == {"{td}", "{ieØ}", "{ao}", "{aä}", "{ij}"}
    assert "r i i {td}:d {ao}:o {ij}:i l l {aä}:a\n" in examples
    for rule in ["{ao}:o => _ {ij}: ;", "{ao}:a /<= _ {ij}: ;", "{ij}:j => Vowel _ Vowel.m ;", "{aä}:a => Back :* _ ;"]:
        assert rule in rules_of(folder)


@pytest.mark.parametrize("table", sorted(TABLES.glob("*.csv")), ids=lambda path: path.stem)
def test_a_learned_grammar_gives_just_its_table_and_passes_its_tests(learn, twolevel, folder, table):
    learn(table)
    assert_gives_just_the_table(Engine.load(folder), table)
    assert twolevel("test", "-g", folder).status == 0


@pytest.mark.parametrize(("name", "affixes"), [("demo", False), ("demo", True), ("kskn", True)])
def test_koskenniemis_tables(learn, folder, shared, name, affixes):
    data = shared / "data" / "twol"
    learn(data / f"{name}-table.csv", *["--affixes", data / f"{name}-affixes.csv"] * affixes)
    assert_gives_just_the_table(load(folder), data / f"{name}-table.csv")


@pytest.mark.parametrize(
    ("table", "entry", "tags", "word"),
    [
        ("paper", "PATA:pa{td}{ao}", "PATA+PL+ADE", "padoilla"),
        ("paper", "VETY:ve{td}y", "VETY+ADE", "vedyllä"),
        ("turkish", "GÜL:gül", "GÜL+PL+LOC", "güllerde"),
        ("turkish", "DOLAP:dola{pb}", "DOLAP+ABL", "dolaptan"),
        ("turkish", "ÜTÜ:ütü", "ÜTÜ+GEN", "ütünün"),
        ("english-ipa", "CLIFF:klɪf", "CLIFF+PL", "klɪfs"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*undeclared symbol")
def test_rules_hold_for_words_outside_the_table(learn, folder, table, entry, tags, word):
    learn(TABLES / f"{table}.csv")
    edit(folder / "lexicon.lexc", "LEXICON Stems\n", f"LEXICON Stems\n{entry} Endings ;\n")
    assert load(folder).generate(tags) == [word]


def test_empty_cells_are_filled_by_analogy(learn, folder):
    text = PAPER.read_text(encoding="utf-8")
    learn(text.replace("NIEMI,niemi,", "NIEMI,,").replace("riido+i+lla", "").replace("hiir+i+en", "-"))
    words = [load(folder).generate(tags) for tags in ("NIEMI", "RIITA+PL+ADE", "HIIRI+PL+GEN")]
    assert words == [["niemi"], ["riidoilla"], ["hiirien"]]


def test_the_component_uses_the_folder_as_it_is(learn, folder):
    learn(PAPER)
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"grammar": str(folder)})
    token = nlp("kaduilla")[0]
    assert (token.lemma_, token.pos_, str(token.morph)) == ("KATU", "NOUN", "Case=Ade|Number=Plur")
    assert (token._.deep, token._.reading.morphs) == ("ka{td}u+{ij}+ll{aä}", ("kadu", "i", "lla"))


def test_a_table_as_a_spreadsheet_saves_it(learn, folder, tmp_path):
    text = 'Nouns;;;\r\nid;Class;stm;Stm.Gen\r\n;;;\r\nMAA;28; maa ;"maa.n\r\n(maa.in maa.hen) [maa.den]"\r\n'
    (tmp_path / "saved.csv").write_bytes(text.encode("utf-16"))
    learn(tmp_path / "saved.csv")
    assert sorted(load(folder).generate("MAA+GEN")) == ["maaden", "maahen", "maain", "maan"]
    learn(tmp_path / "saved.csv", "--skip-rare")
    assert load(folder).generate("MAA+GEN") == ["maan"]


@pytest.mark.parametrize(
    "aligned",
    ["mäki mäØe mäke mäØØ", "hevonen hevoseØ hevosØØ", "lapsi laØsØ", "suo sØo", "Øun hin", "отец отØц", "kita kiða"],
)
def test_alignment(aligned):
    morphs = aligned.replace("Ø", "").split()
    assert " ".join(map(with_zeros, align(morphs, Sounds(morphs)).values())) == aligned


def test_the_users_alphabet_gives_distances_and_classes(learn, folder, tmp_path):
    alphabet = tmp_path / "letters.txt"
    alphabet.write_text("ა ო = vowel low\nი ე = vowel high\nკ ტ = Velar, Unvoiced, Stop,,,\n", encoding="utf-8")
    assert with_zeros(align(["კატ", "კტ", "კიტ"], Sounds([], read_alphabet(alphabet)))["კტ"]) == "კØტ"
    learn("ID,STM.PL\nA,კა.ტა\nB,კო.ტა\nC,კი.ტი\nD,ტე.ტი", "--alphabet", alphabet)
    assert re.search("(High|Low) ", rules_of(folder).partition("=>")[2])


def test_an_affix_table_names_the_morphophonemes(learn, folder, tmp_path):
    (tmp_path / "affixes.csv").write_text('"",+\nADE,l l {A}\nPL,{I}\nGEN,n\n', encoding="utf-8")
    assert "'en' does not fit 'n'" in learn(PAPER, "--affixes", tmp_path / "affixes.csv")
    assert load(folder).apply("s2d", "kaduilla") == ["ka{td}u+{I}+ll{A}"]


def test_continuing_from_the_words(learn, folder):
    learn(PAPER)
    edit(folder / "1-words.tsv", "KALA\tSTM\tkala\n", "KALA\tSTM\tkala\nTALO\tSTM\ttalo\n")
    learn(folder / "1-words.tsv")
    assert load(folder).generate("TALO+PL+GEN") == ["talojen"]


def test_continuing_from_the_alignments(learn, folder):
    learn(PAPER)
    edit(folder / "2-alignments.tsv", "kala kalo", "kalaØ kalØo")
    learn(folder / "2-alignments.tsv")
    assert load(folder).apply("s2d", "kala") == ["kal{aØ}{oØ}"]


def test_morphophonemes_are_renamed_and_merged(learn, folder):
    learn(PAPER)
    edit(folder / "3-morphophonemes.tsv", "{ieØ}", "{V}")
    edit(folder / "3-morphophonemes.tsv", "{ao}", "{V}")
    learn(folder / "3-morphophonemes.tsv")
    assert "{ao}" not in rules_of(folder)
    assert load(folder).apply("s2d", "kalojen") == ["kal{V}+{ij}+en"]
    assert_gives_just_the_table(load(folder), PAPER)


def test_continuing_from_the_pair_strings(learn, folder):
    learn(PAPER)
    edit(folder / "examples.pstr", "k a l {ao}:a\n", "k a l {ao}:a\nk a l {ao}:o\n")
    learn(folder / "examples.pstr")
    assert sorted(load(folder).generate("KALA")) == ["kala", "kalo"]


def test_clashing_examples_are_named_and_marked(learn, folder):
    messages = learn("ID,STM,STM.PL\nSEAT,bank,bank.e\nMONEY,bank,bank.en\nFOOT,fut,fit.")
    assert "MONEY+PL bank.en clashes with SEAT+PL bank.e (line 2)" in messages
    assert [load(folder).generate(f"{word}+PL") for word in ("SEAT", "MONEY")] == [["banke"], ["banken"]]
    edit(folder / "3-morphophonemes.tsv", "{MONEY}\tØ\tMONEY:5\n", "")
    assert "each will get the other's forms" in learn(folder / "3-morphophonemes.tsv")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("word,sg\nkatu,katu", "table.csv:1: found no header row; it needs a column ID"),
        ("ID,STM.GEN\nKATU,kadu.n\nKALA,kalan", "table.csv:3: 'kalan' of KALA is cut into 1 morphs"),
        ("ID,STM\n,katu", "table.csv:2: the row of 'katu' needs an ID"),
        ("ID,STM.STM\nA,a.a", "must have STM once"),
        ("ID,STM\nKATU,", "has no forms"),
    ],
)
def test_a_faulty_table_writes_nothing(learn, folder, table, message):
    assert message in learn(table, status=2)
    assert not folder.exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("2-alignments.tsv", "hiirØ", "hiir", "not equally long"),
        ("2-alignments.tsv", "katu kadu", "katu", "KATU lacks the allomorph 'kadu'"),
        ("3-morphophonemes.tsv", "{td}", "T", "a name is in braces"),
        ("3-morphophonemes.tsv", "KATU:3 ", "", "no row has KATU:3"),
        ("3-morphophonemes.tsv", "KATU:3", "KATU:9", "no place KATU:9"),
        ("examples.pstr", "{td}:d", "{td}", "does not say how it is realized"),
    ],
)
def test_a_faulty_edit_is_explained(learn, folder, name, old, new, message):
    learn(PAPER)
    edit(folder / name, old, new)
    assert message in learn(folder / name, status=2)


def test_a_grammar_written_by_hand_is_not_overwritten(learn, folder):
    folder.mkdir()
    (folder / "grammar.toml").write_text("")
    assert "was not learned" in learn(PAPER, status=2)


@pytest.mark.parametrize("seed", range(6))
def test_any_table_is_learned_exactly(learn, folder, tmp_path, seed):
    chance = random.Random(seed)

    def morph(least):
        return "".join(chance.choices("aeiktsj", k=chance.randint(least, 2)))

    def cell(shape):
        return " ".join(
            ".".join(morph(label == "STM") for label in shape.split(".")) for _ in range(chance.randint(0, 2))
        )

    shapes = ["STM", "STM.A", "STM.A.B", "C.STM"]
    learn("\n".join([",".join(["ID", *shapes]), *(",".join([name, *map(cell, shapes)]) for name in "XYZ")]))
    assert_gives_just_the_table(load(folder), tmp_path / "table.csv")


def test_a_new_word_is_induced_from_a_few_forms(learn, twolevel, folder, tmp_path):
    learn(PAPER)
    words = tmp_path / "new.tsv"
    assert twolevel("induce", "-g", folder, "-o", words, stdin="pata\npadalla\npatojen\n").status == 0
    readings = Engine.load(folder, lexicons=[words]).analyze("padoilla")
    assert [(reading.lemma, reading.deep) for reading in readings] == [("pata", "pa{td}{ao}+{ij}+ll{aä}")]
