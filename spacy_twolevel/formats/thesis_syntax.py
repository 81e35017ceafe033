"""Parses a file in the thesis's format into statements."""

import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.formats.text import read_text

_DESCRIPTIONS = {
    "STRING": "a string in quotes",
    "CLASS": "the name of a lexicon",
    "NAME": "a name",
    "ARROW": "one of => <= <=> /=",
    "REPEAT": "one of ? * +",
    "_LEXICON": "LEXICON",
    "_RULE": "RULE",
    "_OR": "'|'",
    "$END": "the end of the file",
}


class Statement(NamedTuple):
    tree: Tree[Any]
    file: str

    def position(self, part: Any) -> Position:
        place = part if isinstance(part, Token) else part.meta
        return Position(self.file, place.line or 0, place.column or 0)


def parse(path: Path) -> list[Statement]:
    try:
        return [Statement(tree, str(path)) for tree in _parser().parse(read_text(path)).children]
    except UnexpectedToken as error:
        found = "the end of the file" if error.token.type == "$END" else repr(error.token.value)
        raise _unexpected(
            found, error.accepts or error.expected, Position(str(path), error.line, error.column)
        ) from None
    except UnexpectedCharacters as error:
        raise _unexpected(repr(error.char), error.allowed, Position(str(path), error.line, error.column)) from None


def unquote(string: str) -> str:
    return re.sub(r"\\(.)", r"\1", string[1:-1])


@cache
def _parser() -> Lark:
    return Lark.open("thesis.lark", rel_to=__file__, parser="lalr", propagate_positions=True)


def _unexpected(found: str, expected: set[str], position: Position) -> TwolevelError:
    wanted = sorted(_DESCRIPTIONS.get(name) or repr(_parser().get_terminal(name).pattern.value) for name in expected)
    return TwolevelError(f"expected {' or '.join(wanted)}, but found {found}", position)
