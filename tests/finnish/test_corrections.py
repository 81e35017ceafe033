import pytest

from spacy_twolevel import TwolevelWarning
from tools.vocabulary import corrections
from tools.vocabulary.revision import built_rows, revised
from tools.vocabulary.sources import closed_words, read_sources


def test_short_lines_become_checked_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(corrections, "CORRECTIONS", tmp_path)
    lines = ["drop zorkki talo", "move PROPN kissa", "add NOUN 27 zorkki#kausi", "change NOUN 1 pl housut talo"]
    with pytest.warns(TwolevelWarning) as warned:
        corrections.correct("mine", lines)
    unknown, singular = (str(warning.message) for warning in warned)
    assert "'zorkki' is not in the vocabulary" in unknown
    assert "is no plural" in singular
    assert (tmp_path / "mine.tsv").read_text(encoding="utf-8").splitlines()[1:] == [
        "add\tKissa\tPROPN\t9",
        "add\tzorkkikausi\tNOUN\t27\tkausi",
        "change\thousut\tNOUN\t1 pl",
        "drop\tkissa\tNOUN",
        "drop\ttalo",
    ]


def test_the_built_vocabulary_has_every_correction_and_cut():
    built = built_rows()
    assert {row.word[:6] for row in revised(built, read_sources(), closed_words())} == {row.word[:6] for row in built}
