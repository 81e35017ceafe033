"""Reads rules in Koskenniemi's simplified two-level formalism, whose feasible pairs come from examples."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from lark import Token

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.expressions import (
    ANY_PAIR,
    NOTHING,
    Boundary,
    Expression,
    Operation,
    Operator,
    PairSet,
    Repeat,
    parts_of,
)
from spacy_twolevel.grammar.readers.folders import with_suffix
from spacy_twolevel.grammar.readers.pstr import read_pair_strings, read_symbol
from spacy_twolevel.grammar.readers.syntax import Syntax, position_of
from spacy_twolevel.grammar.rules import Arrow, Context, Rule, RuleSet
from spacy_twolevel.grammar.symbols import OTHER, Pair
from spacy_twolevel.text.decoding import read_text

_SYNTAX = Syntax(
    "twol.lark",
    {
        "NAME": "a name",
        "PAIR": "a pair",
        "ARROW": "one of => <= <=> /<= <--",
        "OPERATOR": "one of | & -",
        "SUFFIX": "one of * + .m .s",
    },
)
_SIDE = r"(\{[^\s{}]+\}|%.|[^:]*)"
_SIDES = re.compile(f"{_SIDE}:{_SIDE}")
_PIECE = re.compile(r"![^\n]*|%\S|\{[^\s{}]+\}|<=>|/<=|<--|<=|=>|\S")
_ARROWS = ("<=>", "/<=", "<--", "<=", "=>")
_OPERATORS = {"|": Operator.UNION, "&": Operator.INTERSECT, "-": Operator.SUBTRACT}
_MOST_ERRORS = 20


def read_twol(path: Path, example_paths: Sequence[Path] = ()) -> RuleSet:
    """With no `example_paths`, the examples are in the `.pstr` file of the same name, or the only one beside it."""
    text = _without_stopped_lines(read_text(path))
    examples = [example for file in example_paths or _examples_beside(path) for example in read_pair_strings(file)]
    reader = _TwolReader(str(path), list(dict.fromkeys(pair for example in examples for pair in example.pairs)))
    for title, statement in _statements(text):
        reader.read(title, statement)
        if len(reader.errors) >= _MOST_ERRORS:
            break
    if reader.errors:
        first, *others = reader.errors
        raise TwolevelError("\n".join([first.cause, *map(str, others)]), first.position)
    return RuleSet(reader.pairs, list(reader.rules), conjunctive=True)


def _examples_beside(path: Path) -> list[Path]:
    found = with_suffix(path.parent, ".pstr")
    found = [file for file in found if file.stem == path.stem] or found
    if len(found) != 1:
        cause = "these rules take their pairs from examples; give a .pstr file with them, as in -g rules.twol -g x.pstr"
        raise TwolevelError(cause, Position(str(path)))
    return found


def beside_lexicon(rules: RuleSet, boundaries: Sequence[str]) -> RuleSet:
    """Examples have no morpheme boundaries and not every letter; a lexicon may.

    Boundaries that no example has are unseen by the rules, and such letters stand for themselves.
    """
    in_examples = {pair.deep for pair in rules.pairs}
    unseen = frozenset(boundaries) - in_examples
    parts = parts_of(*(part for rule in rules.rules if isinstance(rule, Rule) for part in rule.expressions))
    named = {letter for part in parts if isinstance(part, PairSet) for letter in part.surface or ()}
    letters = {letter for letter in named | {pair.surface for pair in rules.pairs} if len(letter) == 1}
    added = [Pair(letter, letter) for letter in [*sorted(letters - in_examples - unseen), OTHER]]
    return replace(rules, pairs=rules.pairs + added, diacritics=unseen)


def _without_stopped_lines(text: str) -> str:
    """Blanks the lines from each `STOP` to the next `START`."""
    lines, stopped = [], False
    for line in text.split("\n"):
        switch = line.partition("!")[0].strip()
        if switch in ("STOP", "START"):
            stopped, line = switch == "STOP", ""
        lines.append("" if stopped else line)
    return "\n".join(lines)


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Each statement's title (a rule's centre and arrow) and its text, padded to stand where it does in the file.

    They are parsed one by one, so that a mistake in one rule does not hide those in the next.
    """
    pieces = [piece for piece in _PIECE.finditer(text) if not piece[0].startswith("!")]
    first = line = counted = 0
    for last, piece in enumerate(pieces):
        if piece[0] == ";" or piece is pieces[-1]:
            start = pieces[first].start()
            line, counted = line + text.count("\n", counted, start), start
            padding = "\n" * line + " " * (start - text.rfind("\n", 0, start) - 1)
            arrow = next((piece for piece in pieces[first:last] if piece[0] in _ARROWS), None)
            title = " ".join(re.sub(r"(?<!%)![^\n]*", "", text[start : arrow.end()]).split()) if arrow else ""
            yield title, padding + text[start : piece.end()]
            first = last + 1


class _TwolReader:
    def __init__(self, file: str, pairs: list[Pair]) -> None:
        self.pairs = pairs
        self.rules: list[Rule] = []
        self.errors: list[TwolevelError] = []
        self._file = file
        self._feasible = set(pairs)
        self._deep_symbols = {pair.deep for pair in pairs}
        self._surface_symbols = {pair.surface for pair in pairs}
        self._definitions: dict[str, Expression] = {}
        self._title = ""

    def read(self, title: str, text: str) -> None:
        self._title = title
        try:
            statement = _SYNTAX.parse(text, self._file)
        except TwolevelError as error:
            self._complain(error.cause, error.position)
            return
        if statement.data == "definition":
            name, expression = statement.children
            if not str(name).isalnum() or Pair(str(name), str(name)) in self._feasible:
                self._complain(f"{name} is a pair, and cannot be a name too", position_of(name, self._file))
            self._definitions[str(name)] = self._expression(expression)
            return
        written, arrow, *contexts = statement.children
        centre = self._expression(written)
        if arrow == "<--":
            centre, arrow = Operation(Operator.SUBTRACT, (Operation(Operator.LOWER, (centre,)), centre)), "/<="
        sides = tuple(Context(*map(self._expression, context.children)) for context in contexts)
        position = position_of(statement, self._file)
        self.rules.append(Rule(title, centre, Arrow(str(arrow)), sides, position, standalone=True))

    def _complain(self, cause: str, position: Position | None) -> Expression:
        self.errors.append(TwolevelError(f'in rule "{self._title}": {cause}' if self._title else cause, position))
        return NOTHING

    def _expression(self, node: Any) -> Expression:
        if node is None:
            return NOTHING
        match node.data, node.children:
            case "pair", [token]:
                return self._definitions.get(token) or self._pair(token)
            case "name", [token]:
                if token not in self._definitions:
                    return self._complain(f"{token} is not defined", position_of(token, self._file))
                return self._definitions[token]
            case "chain", parts:
                return Operation(Operator.CONCATENATE, tuple(map(self._expression, parts)))
            case "optional", [part]:
                return Repeat(self._expression(part), 0, 1)
            case "other", [part]:
                return Operation(Operator.SUBTRACT, (ANY_PAIR, self._expression(part)))
            case "suffixed", [part, "*" | "+" as suffix]:
                return Repeat(self._expression(part), int(suffix == "+"))
            case "suffixed", [part, suffix]:
                return Operation(Operator.UPPER if suffix == ".m" else Operator.LOWER, (self._expression(part),))
            case "expression", parts:
                return _grouped_to_the_right(list(map(self._expression, parts[::2])), parts[1::2])
        return Boundary()

    def _pair(self, token: Token) -> Expression:
        sides = match.groups() if (match := _SIDES.fullmatch(token)) and token != "%:" else (token, token)
        deep, surface = (read_symbol(side) if side else None for side in sides)
        position = position_of(token, self._file)
        if deep is not None and surface is not None:
            if Pair(deep, surface) not in self._feasible:
                hint = f"; write {token}: for any of its realizations" if deep == surface and len(deep) > 2 else ""
                return self._complain(f"the pair {token} is in no example{hint}", position)
        elif deep is not None and deep not in self._deep_symbols:
            return self._complain(f"{token} matches no pair of the examples", position)
        elif surface is not None and surface not in self._surface_symbols and self._title:
            # A definition may well list a class of sounds in full.
            warn(f"{token} matches no pair of the examples", position)
        return PairSet(*(None if side is None else frozenset([side]) for side in (deep, surface)))


def _grouped_to_the_right(operands: list[Expression], operators: list[Token]) -> Expression:
    """`|`, `&` and `-` bind alike, and `A - B | C` is `A - [B | C]`."""
    result = operands.pop()
    for operator, run in groupby(reversed(operators)):
        lefts = [operands.pop() for _ in run]
        if operator == "-":
            for left in lefts:
                result = Operation(Operator.SUBTRACT, (left, result))
        else:
            result = Operation(_OPERATORS[operator], (*reversed(lefts), result))
    return result
