"""Runs the examples in the README and the manual, and follows their links.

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


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall("^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_readme_leads_to_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= {target for target, _ in links(PAGES[0])}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{target.name}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")
def test_examples_run(page, tmp_path, monkeypatch, twolevel, capsys):
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {}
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
