"""Xerox regular expressions, as they stand in lexc files and xfst scripts."""

import re
from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

from lark import Token

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.expressions import (
    ANY_PAIR,
    NOTHING,
    Boundary,
    Contexts,
    Expression,
    Matching,
    Operation,
    Operator,
    PairSet,
    Replacement,
    ReplaceRule,
    Restriction,
    Weight,
    parts_of,
)
from spacy_twolevel.grammar.readers.operators import ExpressionBuilder, parse, unescape
from spacy_twolevel.grammar.readers.syntax import Syntax

_SYNTAX = Syntax(
    "xerox.lark",
    {"$END": "the end of the expression"}
    | dict.fromkeys(["SYMBOL", "QUOTED", "SPELLED", "QMARK", "ANY_OR_NONE", "LSQB", "LPAR"], "a symbol")
    | dict.fromkeys(["RELATION_OPERATOR", "SET_OPERATOR", "PREFIX", "REPEAT", "PROJECTION", "WEIGHT"], "an operator")
    | dict.fromkeys(["SLASH", "BACKSLASH", "COLON", "ARROW", "CONTEXT_MARK", "_CALL"], "an operator")
    | {"FILE": "a symbol", "_DOTTED": "a symbol", "_CENTRE": "_"},
    levels_per_bracket=7,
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
_WORD = re.compile(
    r""""(?:\\.|[^"\\\n])*+"|\{[^}\n]*+\}|![^\n]*+|((?:%.|[^\s!"%;:\[\](){}|&\-\\~$*+/^?.<>,])++)(\(?)"""
)
_UNDERSCORE = re.compile("(%.)|_")
_ARROW = re.compile("->|<-|=>|@>|>@")
_CENTRE, _CALL = "\1", "\2"
_MATCHINGS = {
    **dict.fromkeys(["->", "<-", "<->"], Matching.OBLIGATORY),
    **dict.fromkeys(["(->)", "(<-)", "(<->)"], Matching.OPTIONAL),
    **dict.fromkeys(["@->", "->@"], Matching.LONGEST),
    **dict.fromkeys(["@>", ">@"], Matching.SHORTEST),
}
_SIDES = {"||": (0, 0), "//": (1, 0), "\\\\": (0, 1), "\\/": (1, 1)}


class _Dotted(NamedTuple):
    expression: Expression


_Mapping = tuple[str, ReplaceRule]
"""An arrow and its rule. That of a left arrow is turned round, to be inverted as a whole."""


class XeroxExpressions(ExpressionBuilder):
    """Reads expressions, in which the names defined so far stand for their definitions."""

    def __init__(self) -> None:
        super().__init__()
        self.definitions: dict[str, Expression] = {}
        self.functions: dict[str, tuple[list[str], str, Position]] = {}
        """The parameters of each, and its text with the place where that stands."""
        self._calls = 0

    def read(self, text: str, position: Position) -> Expression:
        marked = _WORD.sub(partial(self._mark, bool(_ARROW.search(text))), text)
        return self.build(parse(_SYNTAX, marked, position, text), position)

    def load(self, name: str) -> Expression:
        raise TwolevelError(f'@"{name}" names a file, which only a script can do', self.position)

    def _mark(self, has_rules: bool, word: re.Match[str]) -> str:
        """An underscore is a letter in the name of a definition, and where there are no rules."""
        if word[1] in self.functions and word[2]:
            return word[1] + _CALL
        if not word[1] or not has_rules or word[1] in self.definitions:
            return word[0]
        return _UNDERSCORE.sub(lambda found: found[1] or _CENTRE, word[0])

    def file(self, children: list[Token]) -> Expression:
        return self.load(children[0].split('"')[1])

    def boundary(self, _children: list) -> Expression:
        return Boundary()

    def call(self, children: list) -> Expression:
        name, *arguments = children
        parameters, text, position = self.functions[name]
        if len(arguments) != len(parameters):
            raise TwolevelError(f"{name} takes {len(parameters)} arguments, not {len(arguments)}", self.position)
        self._calls += 1
        limits.NESTING.check(5 * self._calls, "the chain of functions that call each other", self.position)
        outer = self.definitions, self.position
        self.definitions = self.definitions | dict(zip(parameters, arguments, strict=True))
        result = self.read(text, position)
        self.definitions, self.position = outer
        self._calls -= 1
        return result

    def dotted(self, children: list[Expression | None]) -> _Dotted:
        return _Dotted(children[0] or NOTHING)

    def mapping(self, children: list) -> _Mapping:
        source, arrow, target = children[::-1] if children[1].strip("()") == "<-" else children
        target = target.expression if isinstance(target, _Dotted) else target
        return self._mapping(source, arrow, lambda match: self.paired([match, target]))

    def markup(self, children: list) -> _Mapping:
        source, arrow, *marks = children
        before, after = (self.paired([NOTHING, mark or NOTHING]) for mark in marks)
        return self._mapping(source, arrow, lambda match: self.sequence([before, match, after]))

    def _mapping(
        self, source: Expression | _Dotted, arrow: str, centre_of: Callable[[Expression], Expression]
    ) -> _Mapping:
        dotted = isinstance(source, _Dotted)
        match = source.expression if isinstance(source, _Dotted) else source
        if any(isinstance(part, Boundary) for part in parts_of(match)):
            warn("a .#. in what a rule replaces matches nothing; write it in the context", self.position)
        return str(arrow), ReplaceRule(match, centre_of(match), _MATCHINGS[arrow], arrow.endswith("@"), dotted)

    def context(self, children: list[Expression | None]) -> tuple[Expression, Expression]:
        return children[0] or NOTHING, children[1] or NOTHING

    def contexts(self, children: list[tuple[Expression, Expression]]) -> Contexts:
        return tuple(children)

    def replacement(self, children: list) -> list[_Mapping]:
        *mappings, mark, contexts = children
        conditions = {"contexts": contexts, "sides": _SIDES[mark]} if mark else {}
        return [(arrow, rule._replace(**conditions)) for arrow, rule in mappings]

    def parallel(self, children: list[list[_Mapping]]) -> Expression:
        mappings = [mapping for group in children for mapping in group]
        arrows = {arrow.strip("()") for arrow, _ in mappings}
        if "<->" in arrows or ("<-" in arrows and len(arrows) > 1):
            cause = "rules that apply together must point one way; for a <-> b, write [a -> b] & [a <- b]"
            raise TwolevelError(cause, self.position)
        rules = self.nest(Replacement(tuple(rule for _, rule in mappings)))
        return self.nest(Operation(Operator.INVERT, (rules,))) if "<-" in arrows else rules

    def restriction(self, children: tuple[Expression, Contexts]) -> Expression:
        return self.nest(Restriction(*children))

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
