"""Runs the examples in the README and the manual, and follows their links.

A page's blocks share one folder and one namespace. A block with `file=NAME` is written there, a `python` block is run,
and in a `console` block the lines after each `$ twolevel` command are what it prints. In a `python` block, comment
lines that start with `#>` are what it prints.
"""

import ast
import re
import shlex
from importlib.metadata import entry_points
from pathlib import Path

import pytest
import spacy

import spacy_twolevel
from spacy_twolevel.cli.examples import EXAMPLES
from spacy_twolevel.cli.main import COMMANDS, command_parser
from spacy_twolevel.pipeline.factory import EXTENSIONS

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
MANUAL = sorted(DOCS.glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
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


def section(page, heading):
    return (DOCS / page).read_text(encoding="utf-8").partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


def python_of(text):
    return "".join(body for info, body in BLOCK.findall(text) if info == "python")


def make_stand_ins():
    """For what the recipes download. spaCy prefers the real pipeline, where that is installed."""
    nlp = spacy.blank("fi")
    nlp.add_pipe("attribute_ruler").add([[{"ORTH": "halot"}]], {"LEMMA": "halo", "POS": "NOUN"})
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "GPE", "pattern": "Turusta"}])
    nlp.to_disk("fi_core_news_lg")
    lexicon = """
        Multichar_Symbols %<n%> %<pl%> %<nom%> %<loc%>
        LEXICON Root
        кітап%<n%>%<pl%>%<nom%>:кітаптар # ;
        қала%<n%>%<loc%>:қалада # ;
    """
    Path("apertium-kaz").mkdir()
    Path("apertium-kaz/apertium-kaz.kaz.lexc").write_text(lexicon, encoding="utf-8")


def test_the_front_page_leads_to_every_page():
    front = DOCS / "index.md"
    assert {page.resolve() for page in MANUAL if page != front} <= {target for target, _ in links(front)}


@pytest.mark.parametrize("name", ["Lemmatizer", "TaggedWord", "Term", "Morphology", "Reading"])
def test_the_reference_uses_every_member_of_a_class(name):
    owner = getattr(spacy_twolevel, name)
    members = {member for member in dir(owner) if not member.startswith("_")} - set(dir(tuple))
    code = ast.parse(python_of(section("reference.md", name)))
    assert members - {node.attr for node in ast.walk(code) if isinstance(node, ast.Attribute)} == set()


def test_the_reference_has_every_other_public_name():
    text = (DOCS / "reference.md").read_text(encoding="utf-8")
    code, classes = python_of(text), re.findall(r"^## (\w+)$", text, re.MULTILINE)
    imported = re.findall(r"\w+", " ".join(re.findall("^from spacy_twolevel import (.*)", code, re.MULTILINE)))
    assert set(spacy_twolevel.__all__) <= {*classes, *imported, *re.findall(r"spacy_twolevel\.(\w+)\(", code)}
    assert set(re.findall(r"\._\.(\w+)", code)) == set(EXTENSIONS)
    config = ast.parse(python_of(section("reference.md", "Config"))).body[0].value
    assert ast.literal_eval(config) == spacy_twolevel._CONFIG_DEFAULTS
    groups = [group for group in entry_points().groups if group.startswith("spacy_")]
    ours = [point for group in groups for point in entry_points(group=group) if "spacy_twolevel" in point.value]
    assert ours and [point.name for point in ours if f'"{point.name}"' not in code] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_is_in_the_manual_and_has_examples_in_its_help(command, twolevel):
    assert f"`{command}`" in prose(DOCS / "commands.md").partition("\n## ")[0]
    assert EXAMPLES[command]
    for arguments in EXAMPLES[command]:
        command_parser(command).parse_intermixed_args(shlex.split(arguments))
        assert f"\n  twolevel {command} {arguments}\n" in twolevel(command, "--help").out


def test_the_architecture_names_real_files_and_every_package():
    package, text = Path(spacy_twolevel.__file__).parent, prose(DOCS / "architecture.md")
    paths, places = re.findall(r"`(\w+/[\w/.]*)`", text), (package, package.parent, ROOT)
    assert [path for path in paths if not any((at / path).exists() for at in places)] == []
    listed = re.findall(r"^\| `(\w+)` \|", section("architecture.md", "Packages"), re.MULTILINE)
    assert set(listed) == {path.parent.name for path in package.glob("*/__init__.py")}


def test_the_architecture_has_the_version_of_every_stored_format():
    package = Path(spacy_twolevel.__file__).parent
    rows = re.findall(r"(\d+) \| `(.*?)`", section("architecture.md", "Stored formats"))
    stated, actual = {path: version for version, path in rows}, {}
    for path in package.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if found := re.search(r"^(?:\w*_VERSIONS?|WEIGHTS_HEADING) = (\d+|.*?\)|\".*\")", source, re.MULTILINE):
            actual[path.relative_to(package).as_posix()] = re.findall(r"\d+", found[1])[-1]
    assert stated == actual


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{target.name}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")
def test_examples_run(page, tmp_path, monkeypatch, twolevel, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    if page.name == "recipes.md":
        make_stand_ins()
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
