"""Turns the thesis's rules into a rule set, with the feasible pairs of its sections 2.5 and 4.1."""

import re
from collections.abc import Iterator
from typing import Any

from lark import Token

from spacy_twolevel import limits
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.expressions import NOTHING, Expression, Operation, Operator, PairSet, Repeat, parts_of
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.readers.thesis_syntax import Statement
from spacy_twolevel.grammar.rules import Arrow, Context, Rule, RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair

_ZERO = "Z"
_ALL_DEEP, _ALL_SURFACE = "deepAll", "surfAll"
_BUILT_IN_SETS = {"null": frozenset([EMPTY]), _ALL_DEEP: None, _ALL_SURFACE: None}
_ARROWS = {**{arrow.value: arrow for arrow in Arrow}, "/=": Arrow.FORBID}
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_OPERATORS = {"choice": Operator.UNION, "sequence": Operator.CONCATENATE}
_WRITTEN_MARKS = "-'’ "
_UNFINISHED = Operation(Operator.UNION, ())


def build_rules(statements: list[Statement], lexicon: Lexicon | None) -> RuleSet:
    builder = _Builder(statements)
    groups = [statement for statement in statements if statement.tree.data == "rules"]
    built = [builder.rule(group, tree) for group in groups for tree in group.tree.children[1:] if tree.data == "rule"]
    special, rules = [pair for centre, _ in built for pair in centre], [rule for _, rule in built]
    entries = [entry for entries in lexicon.classes.values() for entry in entries] if lexicon else []
    named = [part for rule in rules for part in parts_of(*rule.expressions) if isinstance(part, PairSet)]
    deep = {symbol for entry in entries for symbol in entry.deep}.union(*(part.deep or () for part in named))
    written = {symbol for part in named for symbol in part.surface or ()}
    defaults = _default_pairs(deep | builder.declared(_ALL_DEEP), written, builder.declared(_ALL_SURFACE), special)
    return RuleSet([*dict.fromkeys([*defaults, *special]), Pair(OTHER, OTHER)], [*rules])


def _default_pairs(deep: set[str], written: set[str], declared: frozenset[str], special: list[Pair]) -> Iterator[Pair]:
    """Surface symbols realize as themselves and marks as nothing. A morphophoneme has only the pairs of its rules."""
    governed = {pair.deep for pair in special}
    for symbol in sorted((deep | written | declared) - {EMPTY}):
        if declared:
            on_surface = symbol in declared
        elif symbol.isupper():
            on_surface = symbol in written or symbol not in governed
        else:
            on_surface = symbol.isalnum() or symbol in _WRITTEN_MARKS or any(symbol == pair.surface for pair in special)
        if on_surface:
            yield Pair(symbol, symbol)
        elif not (symbol.isalpha() and symbol in governed):
            yield Pair(symbol, EMPTY)


class _Builder:
    def __init__(self, statements: list[Statement]) -> None:
        self.definitions: dict[str, tuple[Statement, Any]] = {}
        self.expressions: dict[str, Expression] = {}
        for statement in statements:
            trees = statement.tree.children[1:] if statement.tree.data == "rules" else [statement.tree]
            for name, value in (tree.children for tree in trees if tree.data == "definition"):
                if name in self.definitions:
                    raise TwolevelError(f"{name} is defined a second time", statement.position(name))
                self.definitions[str(name)] = statement, value

    def declared(self, name: str) -> frozenset[str]:
        """The symbols of a set that the grammar defines; none if it doesn't."""
        _, value = self.definitions.get(name, (None, None))
        return _symbols(value.children[0]) if value and value.data == "symbols" else frozenset()

    def rule(self, statement: Statement, tree: Any) -> tuple[list[Pair], Rule]:
        """A rule, after the pairs of its centre."""
        pair, arrow, *sides = tree.children
        position = statement.position(pair)
        deep, surface = (self._side(statement, token) for token in pair.children)
        if deep is None or surface is None:
            raise TwolevelError("a rule's centre must list its symbols on both sides", position)
        pairs = [Pair(upper, lower) for upper in sorted(deep) for lower in sorted(surface) if upper or lower]
        if not pairs:
            raise TwolevelError("a rule's centre cannot be null on both sides", position)
        contexts = tuple(Context(*(self._expression(statement, side, 0) for side in item.children)) for item in sides)
        name = f"{statement.tree.children[0]} {' '.join(map(str, pairs))} {arrow}"
        return pairs, Rule(name, PairSet(deep, surface), _ARROWS[arrow], contexts, position)

    def _side(self, statement: Statement, token: Token) -> frozenset[str] | None:
        if token.type == "STRING":
            return _symbols(token)
        if token in _BUILT_IN_SETS:
            return _BUILT_IN_SETS[token]
        if symbols := self.declared(token):
            return symbols
        raise TwolevelError(
            f'{token} is not a set of symbols; define it as in {token} = "abc";', statement.position(token)
        )

    def _expression(self, statement: Statement, tree: Any, depth: int) -> Expression:
        if tree is None:
            return NOTHING
        limits.NESTING.check(depth, "the expression", statement.position(tree))
        if tree.data == "pair":
            return PairSet(*(self._side(statement, token) for token in tree.children))
        if tree.data == "symbols":
            return PairSet(_symbols(tree.children[0]), None)
        if tree.data == "repeated":
            return Repeat(self._expression(statement, tree.children[0], depth + 1), *_REPEATS[tree.children[1]])
        if tree.data == "reference":
            return self._reference(statement, tree.children[0], depth + 1)
        operands = tuple(self._expression(statement, child, depth + 1) for child in tree.children)
        return Operation(_OPERATORS[tree.data], operands)

    def _reference(self, statement: Statement, name: Token, depth: int) -> Expression:
        if name not in self.definitions:
            raise TwolevelError(
                f'{name} is not defined; define it as in {name} = ["ab", "ab"];', statement.position(name)
            )
        if name not in self.expressions:
            self.expressions[name] = _UNFINISHED
            self.expressions[name] = self._expression(*self.definitions[name], depth)
        if self.expressions[name] is _UNFINISHED:
            raise TwolevelError(f"{name} is defined by itself", statement.position(name))
        return self.expressions[name]


def _symbols(string: str) -> frozenset[str]:
    """Each character of a string is a member. `Z` is the zero, and `\\Z` the letter."""
    members = re.findall(r"\\?.", string[1:-1]) or [_ZERO]
    return frozenset(EMPTY if member == _ZERO else member[-1] for member in members)
