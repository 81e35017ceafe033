"""Tables that force, prefer and block readings."""

import pickle
import shutil
from pathlib import Path

import pytest
import spacy

import spacy_twolevel
from spacy_twolevel import Lemmatizer, TwolevelWarning

STORED = Path(__file__).parents[1] / "stored"


def table(folder, *rows, name="corrections.csv"):
    (folder / name).write_text("\n".join(["action,form,lemma,pos,feats", *rows]), "utf-8")
    return str(folder / name)


@pytest.fixture(scope="module")
def corrected(tmp_path_factory):
    rows = ["force,teille,tie,,", ",Zyx,zyx,INTJ,", "force,talossa,rakennus,,", "prefer,,lato,,", "block,,kuusi,NUM,"]
    return Lemmatizer.load("fi", corrections=[table(tmp_path_factory.mktemp("corrections"), *rows)])


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        ("Teille kuuluu kiitos", ("te", "PRON"), ("tie", "NOUN")),
        ("TEILLE", ("te", "PRON"), ("tie", "NOUN")),
        ("Ladon halot pinoon", ("latoa", "VERB"), ("lato", "NOUN")),
        ("Kuusi miestä tuli", ("kuusi", "NUM"), ("kuusi", "NOUN")),
        ("talossa", ("talo", "NOUN"), ("rakennus", "NOUN")),
        ("Zyx", ("Zyx", "PROPN"), ("zyx", "INTJ")),
    ],
)
def test_a_row_overrules_the_chooser(lemmatizer, corrected, text, before, after):
    word = corrected.words(text)[0]
    assert (word.lemma, word.pos) == (word.reading.lemma, word.reading.pos) == after
    assert word.feats == word.reading.feats
    assert before not in {(reading.lemma, reading.pos) for reading in word.cohort}
    assert after != ((plain := lemmatizer.words(text)[0]).lemma, plain.pos) or len(plain.cohort) > len(word.cohort)


def test_other_words_stay_as_they_were(lemmatizer, corrected):
    text = "Pääministeri Blashington puhui eilen työttömyydestä."
    assert [word.cohort for word in corrected.words(text)] == [word.cohort for word in lemmatizer.words(text)]


def test_a_row_that_cannot_apply_is_reported_with_its_line(small_folder, tmp_path):
    rows = ["forse,papu,x,,", "block,papu,muu,,", "force,papu,x,Substantiivi,", "prefer,,zzz,,", "force,a b,x,,"]
    rows += ["force,pavun,x,,", "force,pavun,y,,", "block,,papu,,Case=Foo", "force,,x,,", "force,pavussa,,,Gen"]
    with pytest.warns(TwolevelWarning) as caught:
        small = Lemmatizer.load(small_folder, corrections=table(tmp_path, *rows))
    assert sorted(int(str(each.message).split(":")[1]) for each in caught) == [2, 3, 4, 5, 6, 7, 9, 10, 11]
    assert small.lemmas("pavun pavussa") == ["y", "papu"]


def test_the_content_travels_and_a_changed_file_is_read_anew(small_folder, tmp_path):
    path, words = table(tmp_path, ",pavun,x,,"), tmp_path / "words.csv"
    words.write_text("lemma,like\nrapu,papu\nsapu,papu\n")
    nlp = spacy_twolevel.load(small_folder, corrections=[path], lexicons=[words], guess=False)
    nlp.get_pipe("twolevel").add_words([{"lemma": "tapu", "like": "papu"}])
    nlp.to_disk(tmp_path / "saved")

    def lemmas(pipeline):
        return [token.lemma_ for token in pipeline("pavun pavussa ravun savun tavun")]

    table(tmp_path, ",pavussa,y,,")
    words.write_text("lemma,like\nrapu,papu\n")
    assert lemmas(spacy.load(tmp_path / "saved")) == ["papu", "y", "rapu", "savun", "tapu"]
    Path(path).unlink()
    words.unlink()
    for copy in nlp, spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp)):
        assert lemmas(copy) == ["x", "papu", "rapu", "sapu", "tapu"]


def test_commands_take_corrections(twolevel, small_folder, tmp_path):
    options = ["-g", str(small_folder), "-c", table(tmp_path, ",pavun,oikea,,")]
    assert twolevel("lemmatize", *options, stdin="pavun pavussa\n")[1] == "oikea papu\n"
    (tmp_path / "in.txt").write_text("pavun pavussa\n")
    twolevel("annotate", str(tmp_path / "in.txt"), "-o", str(tmp_path / "out.conllu"), "-j", "2", *options)
    assert "\toikea\t" in (tmp_path / "out.conllu").read_text()


def test_a_component_saved_with_lists_and_corrections_opens(tmp_path):
    shutil.copy(STORED / "grammar-2-with-lists.twolevel", tmp_path / "grammar.twolevel")
    shutil.copy(STORED / "lexicons-v2.json", tmp_path / "lexicons.json")
    component = {"factory": "twolevel", "lexicons": ["words.csv"], "corrections": ["corrections.csv"]}
    nlp = spacy.blank("fi", config={"nlp": {"pipeline": ["c"]}, "components": {"c": component}})
    assert [token.lemma_ for token in nlp.get_pipe("c").from_disk(tmp_path)(nlp.make_doc("ravun pavun"))] == [
        "rapu",
        "x",
    ]
