"""Two-level rules as hfst-twolc and Xerox's twolc read them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

from lark import Token

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.expressions import (
    ANY_PAIR,
    NOTHING,
    Boundary,
    Expression,
    Operation,
    Operator,
    PairSet,
    parts_of,
)
from spacy_twolevel.grammar.readers.operators import ExpressionBuilder, parse, unescape
from spacy_twolevel.grammar.readers.syntax import Syntax, position_of
from spacy_twolevel.grammar.rules import Arrow, Context, Rule, RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair
from spacy_twolevel.text.decoding import read_text

_SYNTAX = Syntax(
    "twolc.lark",
    {
        "NAME": "a rule's name in double quotes",
        "ARROW": "=> or <= or <=> or /<=",
        "LONG_ARROW": "==> or <== or <==> or /<==",
    }
    | dict.fromkeys(["ATOM", "LSQB", "LBRACE"], "a symbol")
    | dict.fromkeys(["SET_OPERATOR", "PREFIX", "CLOSURE", "POWER", "SLASH"], "an operator"),
    levels_per_bracket=5,
)
_SIDES = re.compile(r"((?:%.|[^%:])*)(:?)(.*)")
_ANY, _EDGE = "?", ".#."

_Choice = TypeVar("_Choice")
_Part = Any
"""A tree or a token: twolc.lark says which."""


def read_twolc(path: str | Path) -> RuleSet:
    return _TwolcReader(str(path)).read(read_text(path))


class _TwolcReader(ExpressionBuilder):
    """Names are kept as written until they are used, because `0`, `?` and `#` differ from `%0`, `%?` and `%#`."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self._file = file
        self._result = RuleSet()
        self._rules: list[Rule] = []
        self._pairs = {Pair(OTHER, OTHER): None}
        self._sets: dict[str, list[str]] = {}
        self._definitions: dict[str, Expression] = {}
        self._values: dict[str, str] = {}
        self._open_pairs: dict[PairSet, Token] = {}

    def read(self, text: str) -> RuleSet:
        sections = parse(_SYNTAX, text, Position(self._file, 1, 1)).children
        if not sections:
            raise TwolevelError("there is no Alphabet and there are no Rules", Position(self._file, 1, 1))
        readers: dict[str, Callable[[_Part], None]] = {
            "alphabet": self._declare,
            "diacritics": self._add_diacritic,
            "sets": self._add_set,
            "definitions": self._define,
            "rules": self._add_rule,
        }
        # `Rule-variables` declares nothing that `where` does not.
        for kind, read_item in readers.items():
            for item in (item for section in sections if section.data == kind for item in section.children):
                read_item(item)
        self._result.pairs = list(self._pairs)
        self._result.rules = [case for rule in self._rules for case in self._one_pair_at_a_time(rule)]
        for pairs, token in self._open_pairs.items():
            if not any(map(pairs.matches, self._pairs)) and not self._result.diacritics & (pairs.deep or set()):
                warn(f"{token} matches no pair: neither the Alphabet nor a rule declares one", self._at(token))
        return self._result

    def _at(self, token: Token) -> Position:
        return position_of(token, self._file)

    def _declare(self, token: Token) -> None:
        deep, _, surface = _sides(token)
        if _ANY in (deep, surface):
            raise TwolevelError(f"the Alphabet needs a symbol on both sides of {token}", self._at(token))
        if _EDGE not in (deep, surface) and (deep, surface) != ("0", "0"):
            self._pairs[Pair(_symbol(deep), _symbol(surface))] = None

    def _plain(self, token: Token) -> str:
        if _sides(token)[1]:
            raise TwolevelError(f"expected a symbol or a name, found the pair {token}", self._at(token))
        return str(token)

    def _members(self, tokens: list[Token]) -> list[str]:
        return [name for token in tokens for name in self._sets.get(unescape(self._plain(token)), [str(token)])]

    def _add_diacritic(self, token: Token) -> None:
        self._result.diacritics |= {_symbol(self._plain(token))} - {EMPTY}

    def _add_set(self, tree: _Part) -> None:
        name, *members = tree.children
        self._sets[unescape(self._plain(name))] = list(dict.fromkeys(self._members(members)))

    def _define(self, tree: _Part) -> None:
        name, expression = tree.children
        self._definitions[unescape(self._plain(name))] = self.build(expression, self._at(name))

    def _add_rule(self, tree: _Part) -> None:
        title, head, contexts, exceptions, where = tree.children
        name, position = title[1:-1].replace('%"', '"'), self._at(title)
        written_centre, arrow = head.children
        standalone = arrow.type == "LONG_ARROW"

        def build_contexts(tree: _Part) -> tuple[Context, ...]:
            return tuple(Context(*(self.build(side, position) for side in item.children)) for item in tree.children)

        for values in self._cases(where.children, position):
            self._values = values
            centre = self.build(written_centre, position)
            if centre in (NOTHING, Boundary()):
                raise TwolevelError(f"expected a pair before {arrow}", self._at(arrow))
            kind = Arrow(arrow.replace("==", "="))
            rule = Rule(name, centre, kind, build_contexts(contexts), position, build_contexts(exceptions), standalone)
            self._rules.append(rule)
        self._values = {}

    def _cases(self, blocks: list[_Part], position: Position) -> Iterator[dict[str, str]]:
        """Each way to give values to a rule's variables."""
        choices = [self._block_cases(block, position) for block in blocks]
        limits.RULE_CASES.check(math.prod(map(len, choices)), "the rule's `where`", position)
        if not all(choices):
            warn("the rule can never apply: its `where` gives no values", position)
        for combination in _combinations(choices):
            yield {variable: value for case in combination for variable, value in case.items()}

    def _block_cases(self, block: _Part, position: Position) -> list[dict[str, str]]:
        *assignments, matcher = block.children
        mode: _Part = matcher.children[0] if matcher else "freely"
        values = {unescape(self._plain(item.children[0])): self._members(item.children[1:]) for item in assignments}
        sizes = [len(members) for members in values.values()]
        if mode == "matched":
            if len(set(sizes)) > 1:
                counts = ", ".join(f"{variable} has {len(members)}" for variable, members in values.items())
                raise TwolevelError(f"`matched` needs as many values for each variable, but {counts}", self._at(mode))
            rows = [(index,) * len(sizes) for index in range(sizes[0])]
        else:
            limits.RULE_CASES.check(math.prod(sizes), "the rule's `where`", position)
            rows = [
                row
                for row in _combinations([range(size) for size in sizes])
                if mode == "freely" or len(set(row)) == len(row)
            ]
        return [{name: values[name][index] for name, index in zip(values, row, strict=True)} for row in rows]

    def atom(self, children: list[Token]) -> Expression:
        token = children[0]
        deep, colon, surface = _sides(token)
        deep, surface = (self._values.get(unescape(side), side) for side in (deep, surface))
        for name in map(unescape, (deep, surface)):
            if name in self._definitions and name not in self._sets:
                if colon:
                    cause = f"{name} in {token} is a definition; only a set can be one side of a pair"
                    raise TwolevelError(cause, self._at(token))
                return self._definitions[name]
        if _EDGE in (deep, surface):
            return Boundary()
        if deep == surface == "0":
            return NOTHING
        pairs = PairSet(self._symbols(deep), self._symbols(surface))
        if pairs == ANY_PAIR:
            return Operation(Operator.UNION, (pairs, Boundary()))
        named = not any(side == _ANY or unescape(side) in self._sets for side in (deep, surface))
        diacritics = self._result.diacritics.intersection(pairs.deep or ())
        if diacritics and (named or not colon):
            return Operation(Operator.UNION, (pairs, PairSet(diacritics, None)))
        pair = Pair(_symbol(deep), _symbol(surface))
        if deep == "#":  # Both the symbol and the word boundary, whether it is declared or not.
            if named:
                self._pairs[pair] = None
            return Operation(Operator.UNION, (pairs, Boundary()))
        if not named:
            self._open_pairs.setdefault(pairs, token)
        elif pair not in self._pairs:
            self._pairs[pair] = None
            self._result.undeclared[pair] = self._at(token)
        return pairs

    def prefix(self, operator: str, operand: Expression) -> Expression:
        if operator != "$.":
            return super().prefix(operator, operand)
        # Unlike in lexc, occurrences that overlap count as one.
        some = self.prefix("$", operand)
        return self.infix("-", [some, self.sequence([some, some])])

    def _symbols(self, side: str) -> frozenset[str] | None:
        return None if side == _ANY else frozenset(map(_symbol, self._sets.get(unescape(side), [side])))

    def _one_pair_at_a_time(self, rule: Rule) -> list[Rule]:
        """In twolc `a:b | a:c <= …` demands each pair by itself, not a choice between them."""
        if rule.standalone or rule.arrow not in (Arrow.COERCE, Arrow.BOTH):
            return [rule]
        parts = list(parts_of(rule.centre))
        sets = [part for part in parts if isinstance(part, PairSet)]
        if not all(
            isinstance(part, PairSet | Boundary) or getattr(part, "operator", None) is Operator.UNION for part in parts
        ):
            return [rule]
        pairs = dict.fromkeys(pair for pairs in sets for pair in sorted(filter(pairs.matches, self._pairs)))
        if len({pair.deep for pair in pairs}) == len(pairs):
            return [rule]
        return [replace(rule, centre=PairSet(frozenset([deep]), frozenset([surface]))) for deep, surface in pairs]


def _combinations(choices: Sequence[Iterable[_Choice]]) -> Iterator[tuple[_Choice, ...]]:
    """The first varies fastest, as in HFST: of cases that conflict in the same contexts, the last wins."""
    return (combination[::-1] for combination in product(*reversed(choices)))


def _sides(atom: str) -> tuple[str, bool, str]:
    """The deep side, whether there is a colon, and the surface side."""
    deep, colon, surface = _SIDES.findall(atom)[0]
    return (deep or _ANY, True, surface or _ANY) if colon else (deep, False, deep)


def _symbol(written: str) -> str:
    return EMPTY if written == "0" else unescape(written)
