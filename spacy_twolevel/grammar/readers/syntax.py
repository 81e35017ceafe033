"""Parses text by a lark grammar, and says in plain words what was wrong with it."""

from functools import cached_property
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError

_OPENING, _CLOSING = ("[", "(", "{"), ("]", ")", "}")
_LEVELS_AROUND_EXPRESSIONS = 10


class Syntax:
    """A `.lark` file of this package. `descriptions` names the terminals that are no fixed text."""

    def __init__(self, grammar_file: str, descriptions: dict[str, str], levels_per_bracket: int = 1) -> None:
        """A reader that does not recurse can allow several levels of its tree for each pair of brackets."""
        self._levels_per_bracket = levels_per_bracket
        self._grammar_file = grammar_file
        self._descriptions = {"$END": "the end of the file", **descriptions}

    @cached_property
    def _parser(self) -> Lark:
        return Lark.open(self._grammar_file, rel_to=__file__, parser="lalr", propagate_positions=True)

    def parse(self, text: str, file: str) -> Tree[Any]:
        """The tree is shallow enough to be walked by recursion."""
        try:
            parser, brackets = self._parser.parse_interactive(text), 0
            last = None
            for last in parser.iter_parse():
                brackets += (last in _OPENING) - (last in _CLOSING)
                if last in _OPENING:
                    limits.NESTING.check(brackets, "the expression", position_of(last, file))
            tree = parser.feed_eof(last)
        except UnexpectedToken as error:
            found = self._descriptions["$END"] if error.token.type == "$END" else repr(error.token.value)
            position = Position(file, error.line or 1, error.column or 0)
            raise self._unexpected(found, error.accepts or error.expected, position) from None
        except UnexpectedCharacters as error:
            raise self._unexpected(repr(error.char), error.allowed, Position(file, error.line, error.column)) from None
        level, depth = [tree], 0
        while level:
            levels = (depth - _LEVELS_AROUND_EXPRESSIONS) // self._levels_per_bracket
            limits.NESTING.check(levels, "the expression", position_of(level[0], file))
            level = [child for part in level for child in part.children if isinstance(child, Tree)]
            depth += 1
        return tree

    def _unexpected(self, found: str, expected: set[str], position: Position) -> TwolevelError:
        wanted = {
            self._descriptions.get(name) or repr(self._parser.get_terminal(name).pattern.value) for name in expected
        }
        return TwolevelError(f"expected {' or '.join(sorted(wanted))}, but found {found}", position)


def position_of(part: Tree[Any] | Token, file: str) -> Position:
    place = part if isinstance(part, Token) else part.meta
    return Position(file, getattr(place, "line", 0) or 0, getattr(place, "column", 0) or 0)
