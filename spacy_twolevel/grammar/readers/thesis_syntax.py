"""Parses a file in the thesis's format into statements."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from lark import Tree

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.readers.syntax import Syntax, position_of
from spacy_twolevel.text.decoding import read_text

_DESCRIPTIONS = {
    "STRING": "a string in quotes",
    "CLASS": "the name of a lexicon",
    "NAME": "a name",
    "ARROW": "one of => <= <=> /=",
    "REPEAT": "one of ? * +",
    "_LEXICON": "LEXICON",
    "_RULE": "RULE",
    "_OR": "'|'",
}
_SYNTAX = Syntax("thesis.lark", _DESCRIPTIONS)


class Statement(NamedTuple):
    tree: Tree[Any]
    file: str

    def position(self, part: Any) -> Position:
        return position_of(part, self.file)


def parse(path: Path) -> list[Statement]:
    return [Statement(tree, str(path)) for tree in _SYNTAX.parse(read_text(path), str(path)).children]


def unquote(string: str) -> str:
    return re.sub(r"\\(.)", r"\1", string[1:-1])
