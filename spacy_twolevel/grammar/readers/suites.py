"""Reads the tests of GiellaLT and Apertium: YAML paradigms, tables with a direction, and expected outputs."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.tables import split_line

_COMMENT = re.compile(r"(?:^|\s)#.*")
_MAPPING = re.compile(r"""("[^"]*"|'[^']*'|.+?)\s*:(?:\s+(.*))?""")
_ITEM = re.compile(r"""\s*("[^"]*"|'[^']*'|[^,]+)""")
_DIRECTED_ROW = re.compile(r'(?:#.*\n|[^\S\n]*\n)*+ *"?[_<>]"? *\t')
_BLOCK = re.compile(r"^\[([\w-]{12})(?:#\d+)?\] ?(.*?)\n?\[/\1\]", re.MULTILINE | re.DOTALL)


class ExpectedForms(NamedTuple):
    """A tag form with the words that it must have, and those that it must not."""

    tags: str
    right: list[str]
    wrong: list[str]
    position: Position
    analyzed: bool = True
    generated: bool = True
    complete: bool = True
    """Whether it should generate no other words. That is not so where a test is about one dialect."""


class Expected(NamedTuple):
    """An input of one of Apertium's regression tests, and each output that it accepts."""

    generates: bool
    text: str
    outputs: list[str]
    position: Position


def is_suite(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml", ".json") or bool(_DIRECTED_ROW.match(read_text(path)))


def read_paradigms(path: Path) -> list[ExpectedForms]:
    if path.suffix.lower() not in (".yaml", ".yml"):
        return list(_directed_rows(path))
    found = list(_yaml_rows(path))
    name = path.name.lower()
    # Only the normative generator is built, and the descriptive one has more forms.
    generated = ".ana." not in name and "gt-desc" not in name
    return [
        row._replace(analyzed=".gen." not in name, generated=generated, complete="dial_" not in name) for row in found
    ]


def _yaml_rows(path: Path) -> Iterator[ExpectedForms]:
    """Read by line, as a YAML parser takes the word `no` for false, and drops a row whose tags are repeated."""
    in_tests = seen = False
    last: ExpectedForms | None = None
    pending = ""
    for number, written in enumerate(read_text(path).split("\n"), 1):
        line, position = f"{pending} {_COMMENT.sub('', written)}".strip(), Position(str(path), number)
        pending = line if re.search(r":\s+\[[^\]]*$", line) else ""
        if not line or pending or line == "---":
            continue
        mapping = _MAPPING.fullmatch(line)
        if mapping and not written[0].isspace() and not mapping[2]:
            in_tests = mapping[1] == "Tests"
            seen |= in_tests
        elif in_tests and last and line.startswith("- ") and not mapping:
            _add_words(last, line[2:])
        elif in_tests and mapping:
            yield from [last] if last and (last.right or last.wrong) else []
            last = ExpectedForms(_unquoted(mapping[1]), [], [], position)
            _add_words(last, mapping[2] or "")
        elif in_tests:
            raise TwolevelError(f"expected `tags: word` or `tags: [word, word]`, found `{line[:80]}`", position)
    if not seen:
        raise TwolevelError("the file has no `Tests:`", Position(str(path)))
    yield from [last] if last and (last.right or last.wrong) else []


def _add_words(row: ExpectedForms, text: str) -> None:
    listed = text.startswith("[") and text.endswith("]")
    for word in map(_unquoted, _ITEM.findall(text[1:-1]) if listed else [text]):
        if word.strip("~"):
            (row.wrong if word[0] == "~" else row.right).append(word.removeprefix("~"))


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _directed_rows(path: Path) -> Iterator[ExpectedForms]:
    """`_` is both ways, `>` only from the tags, and `<` only from the word."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells, position = (
            list(filter(None, split_line(line, "\t"))),
            Position(str(path), number),
        )
        if cells and not cells[0].startswith("#"):
            if len(cells) < 3 or cells[0] not in ("_", "<", ">"):
                raise TwolevelError("expected _, < or >, a tag form and a word, parted by tabs", position)
            yield ExpectedForms(cells[1], [cells[2]], [], position, cells[0] != ">", cells[0] != "<", complete=False)


def read_expected(path: Path) -> tuple[list[Expected], list[str]]:
    """The cases of a `tests.json`, and the names of its tests that need more than an analyser or a generator."""
    try:
        tests = {name: (test.get("input"), str(test.get("mode"))) for name, test in json.loads(read_text(path)).items()}
    except (ValueError, AttributeError, RecursionError) as error:
        position = Position(str(path), getattr(error, "lineno", 0))
        raise TwolevelError("expected Apertium's list of tests, each with its `input` and `mode`", position) from None
    cases, others = [], []
    for name, (source, mode) in tests.items():
        generates = mode.endswith("-gener")
        stage = f"{name}-{'generator' if generates else 'morph'}"
        expected, gold = (
            _outputs(path.parent / f"{stage}-{kind}.txt") or _outputs(path.parent / kind / f"{stage}.txt")
            for kind in ("expected", "gold")
        )
        if not isinstance(source, str) or not expected:
            others.append(name)
            continue
        for number, line in enumerate(read_text(path.parent / source).split("\n"), 1):
            text = re.sub(r"(?<!\\)#.*", "", line).replace("\\n", "\n").strip()
            key = base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest())[:12].decode()
            if outputs := expected.pop(key, None):
                position = Position(str(path.parent / source), number)
                cases.append(Expected(generates, text, outputs + gold.get(key, []), position))
    return cases, others


def _outputs(path: Path) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for key, text in _BLOCK.findall(read_text(path)) if path.is_file() else []:
        found.setdefault(key, []).extend(filter(None, map(str.strip, text.split("[/option]"))))
    return found
