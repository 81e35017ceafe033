"""Xerox regular expressions, as they stand in lexc files."""

import re
from functools import partial, reduce

from lark import Token

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import ANY_PAIR, NOTHING, Expression, Operation, Operator, PairSet, Weight
from spacy_twolevel.grammar.readers.operators import ExpressionBuilder, parse, unescape
from spacy_twolevel.grammar.readers.syntax import Syntax

_SYNTAX = Syntax(
    "xerox.lark",
    {"$END": "the end of the expression"}
    | dict.fromkeys(["SYMBOL", "QUOTED", "SPELLED", "QMARK", "ANY_OR_NONE", "LSQB", "LPAR"], "a symbol")
    | dict.fromkeys(["RELATION_OPERATOR", "SET_OPERATOR", "PREFIX", "REPEAT", "PROJECTION", "WEIGHT"], "an operator")
    | dict.fromkeys(["SLASH", "BACKSLASH", "COLON"], "an operator"),
)
_PROJECTIONS = {
    ".r": Operator.REVERSE,
    ".i": Operator.INVERT,
    ".u": Operator.UPPER,
    ".1": Operator.UPPER,
    ".l": Operator.LOWER,
    ".2": Operator.LOWER,
}
_EPSILONS = {"", "@0@", "@_EPSILON_SYMBOL_@"}
_QUOTED_ESCAPE = re.compile(r"\\(u(?![dD][89a-fA-F])[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|.)")


class XeroxExpressions(ExpressionBuilder):
    """Reads expressions, in which the names defined so far stand for their definitions."""

    def __init__(self) -> None:
        super().__init__()
        self.definitions: dict[str, Expression] = {}

    def read(self, text: str, position: Position) -> Expression:
        return self.build(parse(_SYNTAX, text, position), position)

    def symbol(self, children: list[Token]) -> Expression:
        name = str(children[0])
        if name in self.definitions:
            return self.definitions[name]
        return NOTHING if name == "0" else _itself(unescape(name))

    def quoted(self, children: list[Token]) -> Expression:
        return _itself(_QUOTED_ESCAPE.sub(_unquote, children[0][1:-1]))

    def spelled(self, children: list[Token]) -> Expression:
        return self.sequence([_itself(character) for character in children[0][1:-1]])

    def any_symbol(self, _children: list) -> Expression:
        return ANY_PAIR

    def any_or_none(self, children: list[Token]) -> Expression:
        """In HFST the `?` of `?:0` and `0:?` also matches nothing."""
        return self.optional([self.paired([ANY_PAIR, NOTHING] if children[0] == "?:0" else [NOTHING, ANY_PAIR])])

    def other_symbol(self, children: list[Expression]) -> Expression:
        return self.prefix("\\", children[0])

    def paired(self, children: list[Expression]) -> Expression:
        return self.combine(Operator.CROSS, children)

    def relation(self, children: list) -> Expression:
        return self.expression(children)

    def projected(self, children: tuple[Expression, Token]) -> Expression:
        return self.nest(Operation(_PROJECTIONS[children[1]], (children[0],)))

    def weighted(self, children: tuple[Expression, Token]) -> Expression:
        return self.nest(Operation(Operator.CONCATENATE, (children[0], Weight(float(children[1][2:])))))

    def prefix(self, operator: str, operand: Expression) -> Expression:
        if operator != "$?":
            return super().prefix(operator, operand)
        absent = self.prefix("~", self.prefix("$", operand))
        return self.combine(Operator.UNION, [self.prefix("$.", operand), absent])

    def infix(self, operator: str, operands: list[Expression]) -> Expression:
        if operator in (".P.", ".p."):
            return reduce(partial(self._prefer, Operator.UPPER if operator == ".P." else Operator.LOWER), operands)
        if operator == ".O.":
            return reduce(self._compose_leniently, operands)
        return super().infix(operator, operands)

    def _prefer(self, side: Operator, first: Expression, second: Expression) -> Expression:
        """Priority union: the second relation only for the strings that the first lacks on that side."""
        rest = self.prefix("~", self.nest(Operation(side, (first,))))
        filtered = self.combine(Operator.COMPOSE, [rest, second] if side is Operator.UPPER else [second, rest])
        return self.combine(Operator.UNION, [first, filtered])

    def _compose_leniently(self, first: Expression, second: Expression) -> Expression:
        return self._prefer(Operator.UPPER, self.combine(Operator.COMPOSE, [first, second]), first)


def _itself(symbol: str) -> Expression:
    return NOTHING if symbol in _EPSILONS else PairSet(frozenset([symbol]), frozenset([symbol]))


def _unquote(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else {"t": "\t", "n": "\n", "r": "\r"}.get(code, code)
