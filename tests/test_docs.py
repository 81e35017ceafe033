"""Runs the examples in the README and the manual.

A page's blocks share one folder and one namespace. A block with `file=NAME` is written there, a `python` block is run,
and in a `console` block the lines after each `$ twolevel` command are what it prints. In a `python` block, comment
lines that start with `#>` are what it prints.
"""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def words(text):
    return [line.split() for line in text.strip().splitlines()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch, twolevel, capsys):
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {}
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), target
    for info, body in BLOCK.findall(text):
        if named := re.search(r"file=(\S+)", info):
            Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[1]).write_text(body, encoding="utf-8")
        elif info == "python":
            exec(body, namespace)
            printed = capsys.readouterr().out
            if expected := re.findall(r"^#> ?(.*)", body, re.MULTILINE):
                assert words(printed) == words("\n".join(expected))
        elif info == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
                program, *arguments = shlex.split(command)
                assert program == "twolevel"
                outcome = twolevel(*arguments)
                assert outcome.status in (0, 1), outcome.err
                assert words(outcome.out) == words(expected), command
