import pytest

from spacy_twolevel import TwolevelWarning
from tools.vocabulary import corrections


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
