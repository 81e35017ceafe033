import csv

import pytest

from spacy_twolevel import Morphology

VERBS = {"machen": "mach", "sagen": "sag", "kaufen": "kauf", "lernen": "lern", "holen": "hol"}
NOUNS = {"Frau": "Frauen", "Uhr": "Uhren", "Zahl": "Zahlen"}


@pytest.fixture
def learned(twolevel, tmp_path):
    def learned(text, name="table.tsv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        outcome = twolevel("learn", tmp_path / name, "-o", tmp_path / "out")
        assert outcome.status == 0, outcome.err
        assert twolevel("test", "-g", tmp_path / "out").status == 0
        return Morphology.load(tmp_path / "out"), outcome.err

    return learned


def test_unimorph(learned):
    rows = [(noun, form, f"N;NOM;{number}") for noun in NOUNS for form, number in [(noun, "SG"), (NOUNS[noun], "PL")]]
    for verb, stem in VERBS.items():
        rows += [(verb, verb, "V;NFIN"), (verb, f"{stem}te", "V;IND;PST;3;SG"), (verb, f"ge{stem}t", "V.PTCP;PST")]
    rows[-1] = ("holen", "hat geholt", "V;PRF;3;SG")
    morphology, err = learned("".join("\t".join(row) + "\n" for row in rows), "deu")
    assert "deu:21: 1 forms are left out" in err
    assert morphology.generate("holen+V.PTCP+PST") == ["geholt"]
    assert morphology.generate("Uhr+V+NFIN") == []
    assert [str(reading) for word in ("Uhren", "sagte") for reading in morphology.analyze(word)] == [
        "Uhr NOUN Case=Nom|Number=Plur",
        "sagen VERB Mood=Ind|Number=Sing|Person=3|Tense=Past",
    ]


@pytest.mark.parametrize("header", ["ID,STM,STM.ADE,STM.PL.ADE", "Lemma,NOM,ADE,PL ADE"])
def test_a_table_without_cuts_fills_its_empty_cells(learned, header, tmp_path, twolevel):
    rows = ["katu,katu,kadulla,kaduilla", "latu,latu,ladulla,", "talo,talo,talolla,taloilla", "valo,valo,,valoilla"]
    morphology, _ = learned("\n".join([header, *rows]))
    assert morphology.generate("latu+PL+ADE") + morphology.generate("valo+ADE") == ["laduilla", "valolla"]
    assert "\tkadu.lla\n" in (tmp_path / "out/1-words.tsv").read_text()
    assert twolevel("learn", tmp_path / "out/1-words.tsv", "-o", tmp_path / "out").status == 0
    assert Morphology.load(tmp_path / "out").generate("latu+PL+ADE") == ["laduilla"]


@pytest.mark.parametrize("step", ["1-words.tsv", "2-alignments.tsv", "3-morphophonemes.tsv"])
def test_no_cell_is_a_formula_and_each_loads_back(learned, tmp_path, twolevel, step):
    learned("ID,STM,STM.PL\n=sum,=sum,=sum.s\n@at,@at,@at.es\n-ish,-ish,-ish.es\n'-x,x,x.s\n")
    assert twolevel("learn", tmp_path / "out" / step, "-o", tmp_path / "out").status == 0
    lines = [line for path in (tmp_path / "out").glob("*.tsv") for line in path.read_text().splitlines()]
    assert not [cell for row in csv.reader(lines, delimiter="\t") for cell in row if cell.startswith(tuple("=+-@"))]
    morphology = Morphology.load(tmp_path / "out")
    assert [str(reading) for reading in morphology.analyze("=sums")] == ["=sum Number=Plur"]
    assert morphology.generate("'-x+PL") == ["xs"]
    assert twolevel("test", "-g", tmp_path / "out").status == 0
