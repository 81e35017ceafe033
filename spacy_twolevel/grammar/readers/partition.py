"""Reads a `.partition` file: tapes, sets, features, lexicons and partition-based rules."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, product
from math import prod
from pathlib import Path
from typing import Any

from lark import Token, Tree

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.expressions import Boundary
from spacy_twolevel.grammar.lexicon import END
from spacy_twolevel.grammar.partition import (
    Chain,
    Choice,
    Coercion,
    Features,
    PartitionGrammar,
    PartitionRule,
    Repetition,
    Symbols,
    TapeEntry,
    TapeExpression,
    Tapes,
)
from spacy_twolevel.grammar.readers.syntax import Syntax, position_of
from spacy_twolevel.grammar.rules import Arrow
from spacy_twolevel.text.decoding import read_text

_SYNTAX = Syntax(
    "partition.lark",
    {"WORD": "a name or a letter", "TEXT": "text in quotes", "SYMBOL": "a {symbol}", "ARROW": "one of => <= <=>"},
)
_SYMBOL = re.compile(r"\\.|\{[^\s{}]+\}|.")
_TAG = re.compile(r"\+\w+|" + _SYMBOL.pattern)

_Node = Any  # A lark tree. The grammar file, not their type, says which children are trees and which tokens.
_Strings = list[tuple[str, ...]]


def read_partition(path: Path) -> PartitionGrammar:
    return _PartitionReader(str(path)).read(_SYNTAX.parse(read_text(path), str(path)).children)


def _symbols(text: Token, pattern: re.Pattern[str] = _SYMBOL) -> tuple[str, ...]:
    return tuple(symbol.removeprefix("\\") for symbol in pattern.findall(text[1:-1]))


class _PartitionReader:
    def __init__(self, file: str) -> None:
        self._file = file
        self._grammar = PartitionGrammar(Position(file, 1))
        self._sets: dict[str, _Strings] = {}
        self._features: dict[str, list[str]] = {}

    def read(self, statements: list[_Node]) -> PartitionGrammar:
        readers: dict[str, Callable[..., None]] = {
            "tapes": self._tapes,
            "tag_order": self._tag_order,
            "coercion": self._coercion,
            "symbol_set": self._set,
            "feature": self._feature,
            "agree": self._agree,
            "lexicon": self._lexicon,
            "rule": self._rule,
        }
        for kind, reader in readers.items():
            of_kind = [statement for statement in statements if statement.data == kind]
            if kind in ("tapes", "tag_order", "coercion") and len(of_kind) > 1:
                raise self._error("this setting is given twice", of_kind[1])
            for statement in of_kind:
                reader(*statement.children)
        self._check_whole()
        return self._grammar

    def _error(self, cause: str, place: _Node | Token) -> TwolevelError:
        return TwolevelError(cause, position_of(place, self._file))

    def _tapes(self, lexical: _Node, surface: _Node) -> None:
        names = lexical.children + surface.children
        for number, name in enumerate(names):
            if name in names[:number]:
                raise self._error(f"two tapes are named {name}", name)
        self._grammar.lexical_tapes = tuple(map(str, lexical.children))
        self._grammar.surface_tapes = tuple(map(str, surface.children))
        self._grammar.position = position_of(lexical, self._file)

    def _tag_order(self, names: _Node) -> None:
        self._grammar.tag_order = tuple(map(str, names.children))
        if sorted(self._grammar.tag_order) != sorted(self._grammar.lexical_tapes):
            raise self._error(f"name each lexical tape once: {' '.join(self._grammar.lexical_tapes)}", names)

    def _coercion(self, condition: Token) -> None:
        try:
            self._grammar.coercion = Coercion(str(condition))
        except ValueError:
            raise self._error(f"the coercion condition is 2, 2i or 2ii, not {condition}", condition) from None

    def _set(self, name: Token, members: _Node) -> None:
        if name in self._sets:
            raise self._error(f"the set {name} is defined twice", name)
        self._sets[str(name)] = self._members(members)

    def _members(self, members: _Node | Token) -> _Strings:
        tokens: list[Any] = members.children if isinstance(members, Tree) else [members]
        strings = [string for token in tokens for string in self._strings(token, self._sets)]
        limits.RULE_STATES.check(len(strings), "the set", position_of(members, self._file))
        return strings

    def _strings(self, token: Token, names: dict[str, _Strings]) -> _Strings:
        if token.type == "TEXT":
            return [_symbols(token)]
        if token in names:
            return names[token]
        if token.type == "WORD" and len(token) > 1:
            raise self._error(f'{token} is no set or variable; letters in a row are written "{token}"', token)
        return [() if token == "0" else (str(token),)]

    def _feature(self, name: Token, values: _Node) -> None:
        if name in self._features:
            raise self._error(f"the feature {name} is declared twice", name)
        self._features[str(name)] = list(map(str, values.children))

    def _agree(self, names: _Node) -> None:
        for name in names.children:
            self._values_of(name)
        self._grammar.agreeing |= set(map(str, names.children))

    def _values_of(self, feature: Token) -> list[str]:
        if feature not in self._features:
            raise self._error(f"the feature {feature} is not declared", feature)
        return self._features[feature]

    def _bundle(self, features: _Node | None, variables: dict[str, _Strings]) -> Features:
        bundle: dict[str, frozenset[str]] = {}
        for name, *tokens in (values.children for values in (features.children if features else ())):
            values = ["".join(variables[token][0]) if token in variables else str(token) for token in tokens]
            declared = self._values_of(name)
            for value, token in zip(values, tokens, strict=True):
                if value not in declared:
                    raise self._error(f"{name} has the values {' '.join(declared)}, not {value}", token)
            if name in bundle:
                raise self._error(f"{name} is given twice; part its values with |", name)
            bundle[str(name)] = frozenset(values)
        return tuple(sorted(bundle.items()))

    def _lexicon(self, name: Token, *entries: _Node) -> None:
        listed = self._grammar.classes.setdefault(str(name), [])
        for entry in entries:
            tags, form, features, continuation = entry.children
            position = position_of(entry, self._file)
            symbols = _symbols(form or tags)
            limits.WORD_LENGTH.check(len(symbols), "the entry", position)
            bundle = self._bundle(features, {})
            listed.append(TapeEntry(_symbols(tags, _TAG), symbols, bundle, str(continuation or END), position))

    def _rule(self, name: Token, lexical: _Node, arrow: Token, surface: _Node, clauses: _Node) -> None:
        counts = len(self._grammar.lexical_tapes), len(self._grammar.surface_tapes)
        position = position_of(name, self._file)
        for variables in self._assignments(clauses):
            names = {**self._sets, **variables}
            left, centre, right = (
                self._part(above, counts[0], names, place == 1) + self._part(below, counts[1], names, place == 1)
                for place, (above, below) in enumerate(zip(lexical.children, surface.children, strict=True))
            )
            self._grammar.rules.append(PartitionRule(str(name), left, centre, right, Arrow(str(arrow)), position))

    def _assignments(self, clauses: _Node) -> Iterator[dict[str, _Strings]]:
        """Each way to give the variables their values."""
        variables: list[str] = []
        groups: list[list[Any]] = []
        for clause in clauses.children:
            *bindings, matched = clause.children
            variables += [str(binding.children[0]) for binding in bindings]
            ranges = [self._members(binding.children[1]) for binding in bindings]
            if not matched:
                groups += [[(value,) for value in values] for values in ranges]
            elif len(set(map(len, ranges))) == 1:
                groups.append(list(zip(*ranges, strict=True)))
            else:
                sizes = " and ".join(str(len(values)) for values in ranges)
                raise self._error(f"matched variables need equally many values, not {sizes}", clause)
        if len(set(variables)) < len(variables):
            raise self._error("a variable is given values twice", clauses)
        limits.RULE_STATES.check(prod(map(len, groups)), "the rule", position_of(clauses, self._file))
        for values in product(*groups):
            yield {variable: [value] for variable, value in zip(variables, chain(*values), strict=True)}

    def _part(self, part: _Node, count: int, names: dict[str, _Strings], is_centre: bool) -> Tapes:
        written = [tape.children[0] for tape in part.children]
        if written in ([None], ["*"]):
            written *= count
        if len(written) != count:
            raise self._error(f"expected an expression for each of {count} tapes, but found {len(written)}", part)
        unrestricted = Repetition(Symbols(None)) if is_centre else Chain(())
        return tuple(
            Chain(()) if tape is None else unrestricted if tape == "*" else self._expression(tape, names)
            for tape in written
        )

    def _expression(self, node: _Node, names: dict[str, _Strings]) -> TapeExpression:
        if node.data == "symbols":
            token, features = node.children
            bundle = self._bundle(features, {name: names[name] for name in names.keys() - self._sets.keys()})
            if token.type == "ANY":
                return Symbols(None, bundle)
            strings = self._strings(token, names)
            if all(len(string) == 1 for string in strings):
                return Symbols(frozenset(chain(*strings)), bundle)
            return Choice(tuple(Chain(tuple(Symbols(frozenset([s]), bundle) for s in string)) for string in strings))
        parts = tuple(self._expression(child, names) for child in node.children)
        match node.data:
            case "choice":
                return Choice(parts)
            case "chain":
                return Chain(parts)
            case "star" | "plus":
                return Repetition(parts[0], least=int(node.data == "plus"))
        return Boundary()

    def _check_whole(self) -> None:
        grammar = self._grammar
        if all(rule.arrow is Arrow.COERCE for rule in grammar.rules):
            raise TwolevelError("no => or <=> rule permits a partition, so no word is possible", grammar.position)
        for tape in grammar.lexical_tapes[1:]:
            if tape not in grammar.classes:
                raise TwolevelError(f"tape {tape} has no lexicon; only the first tape may lack one", grammar.position)
        entries = list(chain(*grammar.classes.values()))
        for entry in entries:
            if entry.continuation != END and entry.continuation not in grammar.classes:
                raise TwolevelError(f"there is no lexicon {entry.continuation}", entry.position)
        reached = {*grammar.lexical_tapes, *(entry.continuation for entry in entries)}
        for name, listed in grammar.classes.items():
            if name not in reached and listed:
                tapes = " ".join(grammar.lexical_tapes)
                cause = f"lexicon {name} is no entry's continuation, nor named after a lexical tape ({tapes})"
                raise TwolevelError(cause, listed[0].position)
