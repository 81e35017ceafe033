"""What every command does when its streams, its output or its process meet with trouble."""

import io
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from small_corpus import COMMAND, GRAMMAR, TEXT, TREEBANK, long_text

from spacy_twolevel.cli.main import main

PRINTING = [
    ["analyze", "talo"],
    ["generate", "talo+N+Sg+Nom"],
    ["annotate", "-q", "a.txt"],
    ["annotate", "-q", "a.txt", "--to", "spacy"],
    ["evaluate", "a.conllu"],
    ["review", "a.conllu", "--no-browser"],
    ["export"],
    ["stats", "talo"],
    ["pairs", "t a l o"],
    ["trace", "talo"],
    ["why", "talo"],
    ["why", "--help"],
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text(TEXT, encoding="utf-8")
    Path("a.conllu").write_text(TREEBANK, encoding="utf-8")


def run(*arguments):
    return main([*arguments, "-g", str(GRAMMAR)])


@pytest.mark.parametrize("arguments", PRINTING, ids=" ".join)
def test_a_pipe_whose_reader_has_gone_ends_quietly(arguments, capsys, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:  # Closing flushes, as Python does at its exit.
        monkeypatch.setattr(sys, "stdout", pipe)
        assert run(*arguments) == 141
    assert capsys.readouterr().err == ""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", PRINTING, ids=" ".join)
def test_a_full_standard_output_is_one_line(arguments, capsys, monkeypatch):
    with open("/dev/full", "w") as full:
        monkeypatch.setattr(sys, "stdout", full)
        assert run(*arguments) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "No space left" in line


def test_closed_streams(monkeypatch):
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert run("annotate", "-", "a.txt") == 0
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        stream.close()


def test_output_is_utf8_whatever_the_locale(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    assert run("analyze", "kylä") == 0
    assert sys.stdout.buffer.getvalue().startswith("kylä\t".encode())


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs /dev/fd")
def test_a_file_that_the_shell_has_opened_is_added_to():
    with open("log", "a") as log:
        print("earlier", file=log, flush=True)
        assert run("annotate", "a.txt", "-o", f"/dev/fd/{log.fileno()}") == 0
    assert Path("log").read_text(encoding="utf-8").startswith("earlier\n# newdoc")


def test_a_link_stays_a_link_and_a_file_keeps_its_mode():
    Path("real").touch(0o600)
    Path("link.conllu").symlink_to("real")
    assert run("annotate", "a.txt", "-o", "link.conllu") == 0
    assert Path("link.conllu").is_symlink() and Path("real").stat().st_mode & 0o777 == 0o600
    assert "Talo" in Path("real").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["annotate", "a.txt", "--unknown", "small/tags.tsv"], "would replace"),
        (["train", "a.conllu", "-o", "small/words.lexc"], "would replace"),
        (["train", "a.conllu", "-o", "none/model"], "a folder that exists"),
        (["review", "a.conllu", "-o", "none/b.conllu"], "a folder that exists"),
        (["review", "a.conllu", "--words", "a.conllu"], "would replace"),
        (["review", "a.conllu", "-o", "/dev/stdout"], "needs a CoNLL-U file"),
        (["review", "a.spacy"], "needs a CoNLL-U file"),
        (["review", "-o", "b.conllu"], "name the file"),
    ],
    ids=str,
)
def test_an_output_that_will_not_do_is_refused_first(twolevel, arguments, cause):
    shutil.copytree(GRAMMAR, "small")
    status, _, err = twolevel(*arguments, "-g", "small")
    assert status == 2 and cause in err and len(err.splitlines()) == 1


def test_training_may_replace_the_compiled_grammar_that_it_starts_from(twolevel):
    assert run("train", "a.conllu", "-o", "mine.twolevel") == 0
    assert twolevel("train", "a.conllu", "-g", "mine.twolevel", "-o", "mine.twolevel").status == 0


def test_sigterm_leaves_no_draft_and_no_worker():
    command = [*COMMAND, "annotate", "-g", GRAMMAR, "--to", "spacy", "--jobs", "2"]
    Path("scratch").mkdir()
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, env={**os.environ, "TMPDIR": "scratch"}, **pipes) as process:
        process.stdin.write(long_text(1500).encode())  # More than a pipe holds, so the run is under way after this.
        assert os.listdir("scratch")
        process.terminate()
        assert (process.stdout.read(), process.stderr.read(), process.wait()) == (b"", b"", -signal.SIGTERM)
    assert not os.listdir("scratch")
