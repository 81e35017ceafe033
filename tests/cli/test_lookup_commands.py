import json
import os
import subprocess
import sys

import pytest
from small_corpus import COMMAND
from small_grammar import write_grammar, write_lexc

from spacy_twolevel import atomic


def test_piped_output_is_that_of_hfst_lookup(twolevel, small_folder):
    expected = "pavut\tpapu+N+Pl+Nom\t6.000000\n\npaput\tpaput+?\tinf\n\n"
    assert twolevel("analyze", "-g", small_folder, stdin="pavut\r\npaput") == (0, expected, "")
    assert twolevel("analyze", "pavut", "-g", small_folder, "paput").out == expected
    assert twolevel("generate", "-g", small_folder, "papu+N+Pl+Nom", "x").out == (
        "papu+N+Pl+Nom\tpavut\t6.000000\n\nx\tx+?\tinf\n\n"
    )


def test_a_terminal_gets_a_table(twolevel, small_folder, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert twolevel("analyze", "-g", small_folder, "pavut", "x").out == (
        "pavut\n  papu  NOUN  Case=Nom|Number=Plur  papu+N+Pl+Nom  pa{P}u{W}+t  6.0\nx\n  no reading\n"
    )


def test_json_has_whole_readings(twolevel, small_folder):
    analyzed = json.loads(twolevel("analyze", "--json", "-g", small_folder, "pavut").out)
    generated = json.loads(twolevel("generate", "--json", "-g", small_folder, "papu+N+Pl+Nom").out)
    assert analyzed["readings"] == generated["readings"]
    assert analyzed["readings"][0]["morphs"] == ["pavu", "t"]


def test_a_paradigm(twolevel, small_folder):
    lines = twolevel("generate", "--paradigm", "papu", "-g", small_folder).out.splitlines()
    assert "papu+N+Sg+Ine\tpavussa\tCase=Ine|Number=Sing" in lines
    assert twolevel("generate", "--paradigm", "x", "-g", small_folder).status == 2


def test_compile_shows_progress_and_gives_a_file_that_stands_alone(twolevel, tmp_path):
    folder, output = write_grammar(tmp_path / "sources"), tmp_path / "small.twolevel"
    status, out, err = twolevel("compile", folder, "-o", output)
    assert (status, out) == (0, "") and "%|" in err and "states" in err
    folder.rename(tmp_path / "gone")
    assert "papu+N+Pl+Nom" in twolevel("analyze", "-g", output, "pavut").out


def test_a_failed_compile_keeps_the_old_file(twolevel, tmp_path):
    source, output = write_lexc(tmp_path, "LEXICON Root\ncat # ;\ndog:a:b # ;\n"), tmp_path / "out.twolevel"
    output.write_text("old")
    status, _, err = twolevel("compile", source, "-o", output)
    assert status == 2 and f"twolevel: error: {source}:3:" in err
    assert output.read_text() == "old"
    assert "would replace" in twolevel("compile", source, "-o", source).err


@pytest.mark.parametrize(
    ("failure", "status"), [(OSError(28, "No space left on device"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_full_disk_or_an_interrupt_leaves_nothing(twolevel, small_folder, tmp_path, monkeypatch, failure, status):
    def fail(_):
        raise failure

    monkeypatch.setattr(atomic.os, "fsync", fail)
    assert twolevel("compile", small_folder, "-o", tmp_path / "out.twolevel").status == status
    assert os.listdir(tmp_path) == []


def test_stats_covers_each_plan(twolevel, small_folder):
    figures = json.loads(twolevel("stats", "-g", small_folder, "--json", stdin="pavunkylässä\ntalokinko\n").out)
    visited = {plan["plan"]: plan["states_visited"] for plan in figures["plans"]}
    assert len(figures["transducers"]) == 10 and len(visited) == 6
    assert visited["s2t*"] < visited["s2t"] < visited["s2d d2t"]
    assert "states visited" in twolevel("stats", "-g", small_folder, "talo").out


def test_each_answer_comes_before_the_next_question_and_a_closed_pipe_ends_quietly(small_folder):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "analyze", "-g", small_folder], **pipes) as process:
        process.stdin.write(b"talo\n")
        process.stdin.flush()
        assert process.stdout.readline().startswith(b"talo\ttalo+N")
        process.stdout.close()
        process.stdin.write(b"talo\n" * 100)
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_no_command_shows_the_commands(twolevel):
    status, out, _ = twolevel()
    assert status == 0 and "analyze" in out
    assert twolevel("analyse").status == 2


def test_a_warning_does_not_run_into_the_progress_bar(twolevel, tmp_path):
    (tmp_path / "a.lexc").write_text("LEXICON Root\na # ;\nb\xa0# ;\n", encoding="utf-8")
    lines = twolevel("compile", tmp_path / "a.lexc", "-o", tmp_path / "a.bin").err.splitlines()
    (warning,) = [line for line in lines if "LEXICON b<U+00A0># is undefined" in line]
    assert warning.startswith("twolevel: warning:")


def test_an_unknown_encoding_is_refused(twolevel, small_folder):
    assert "'latin-99' is unknown" in twolevel("analyze", "-g", small_folder, "--encoding", "latin-99", "talo").err


def test_a_compiled_file_can_be_tested_on_examples(twolevel, small, small_folder, tmp_path):
    small.save(tmp_path / "a.bin")
    assert twolevel("test", "-g", tmp_path / "a.bin", small_folder / "examples.tsv").out == "2 examples: passed\n"


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_arguments_that_the_locale_cannot_decode(twolevel, small_folder, encoding):
    word = "kylä".encode(encoding).decode("ascii", "surrogateescape")
    assert twolevel("analyze", "-g", small_folder, word).out.startswith("kylä\tkylä+N+Sg+Nom")
