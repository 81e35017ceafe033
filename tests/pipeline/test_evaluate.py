import json
import subprocess
import sys

import pytest
from small_corpus import GRAMMAR

RAW = """\
1-2\tettei\t_\t_\t_\t_\t_\t_\t_\t_
1\tettä\tettä\tSCONJ\t_\t_\t0\troot\t_\t_
2\tei\tei\tAUX\t_\t_\t1\tdep\t_\t_
3\t20.\t20.\tADJ\t_\t_\t1\tdep\t_\t_
4\tpäivä\tpäivä\tNOUN\t_\t_\t1\tdep\t_\t_
5\tta\tta\tX\t_\t_\t1\tdep\t_\tSpaceAfter=No
6\tlo\tlo\tX\t_\t_\t1\tdep\t_\t_

"""


def test_figures_and_errors(twolevel, treebank):
    with treebank.open("a") as stream:
        stream.write(
            "1\touto\touto\tADJ\t_\t_\t0\troot\t_\t_\n2\ttalon\ttalo\tNOUN\t_\tCase=Ine|Number=Sing\t1\tdep\t_\t_\n"
        )
    report = json.loads(twolevel("evaluate", "-g", GRAMMAR, treebank, "--json").out)
    wrong = {
        "lemma": 10,
        "lemma_exact": 10,
        "upos": 11,
        "feats": 11,
        "lemma_in_cohort": 1,
        "reading_in_cohort": 2,
        "known": 1,
    }
    assert {name: report[name] for name in wrong} == {name: round(100 * (52 - n) / 52, 2) for name, n in wrong.items()}
    assert (report["words"], report["readings"], report["inflected"]) == (52, round(71 / 52, 2), round(4000 / 41, 2))
    assert [(kind["kind"], kind["count"]) for kind in report["errors"]] == [
        ("lemma: wrong choice", 10),
        ("Case: not in the cohort", 1),
        ("UPOS ADJ as none: not in the cohort, unknown word", 1),
        ("inflect", 1),
    ]


def test_errors_can_be_left_unseen(twolevel, treebank):
    shown = twolevel("evaluate", "-g", GRAMMAR, treebank).out
    assert "10  tuli: tuli NOUN Case=Nom|Number=Sing; found tulla VERB" in shown
    assert twolevel("evaluate", "-g", GRAMMAR, treebank, "--no-errors").out == shown.split("\n\n")[0] + "\n"


def test_raw_text_is_aligned_by_where_words_start(twolevel, tmp_path):
    (path := tmp_path / "raw.conllu").write_text(RAW, encoding="utf-8")
    report = json.loads(twolevel("evaluate", path, "--raw", "--json").out)
    (kind,) = (
        kind
        for kind in report["errors"]
        if kind["kind"].startswith("lemma: tokenizer") and kind["examples"][0]["word"] == "ta"
    )
    assert (report["lemma"], kind["count"]) == (66.67, 1)


def test_a_file_without_labels_is_refused(twolevel, tmp_path):
    (path := tmp_path / "bare.conllu").write_text("1\ttuli\t_\t_\t_\t_\t_\t_\t_\t_\n\n")
    assert "bare.conllu: no word has a lemma" in twolevel("evaluate", "-g", GRAMMAR, path).err


def test_the_figures_are_those_of_the_shared_scorer(twolevel, shared, tmp_path):
    sentences = (shared / "data/ud/fi_tdt-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")
    (gold := tmp_path / "gold.conllu").write_text("\n\n".join(sentences[:60]) + "\n\n", encoding="utf-8")
    assert twolevel("annotate", "--overwrite", gold, "-o", tmp_path / "found.conllu").status == 0
    scores = json.loads(
        subprocess.check_output([sys.executable, shared / "bin/score", gold, tmp_path / "found.conllu"])
    )
    report = json.loads(twolevel("evaluate", gold, "--json").out)
    assert {name: report[name] for name in scores} == pytest.approx(scores)
