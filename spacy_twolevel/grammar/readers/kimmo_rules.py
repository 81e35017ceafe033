"""Reads PC-KIMMO's rules file: an alphabet, subsets and state tables."""

from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.kimmo_tokens import KimmoNotation, KimmoTokens, Token
from spacy_twolevel.grammar.rules import RuleSet, TableRule
from spacy_twolevel.grammar.symbols import EMPTY, Pair

KEYWORDS = ("COMMENT", "ALPHABET", "NULL", "ANY", "BOUNDARY", "SUBSET", "RULE", "END")


class _Column(NamedTuple):
    deep: Token
    surface: Token


class _Table(NamedTuple):
    """States count from 1, and 0 refuses."""

    name: Token
    columns: list[_Column]
    rows: list[list[int]]
    finals: set[int]


def read_kimmo_rules(path: Path, notation: KimmoNotation | None = None) -> RuleSet:
    """Fills in `notation`, which the lexicon and the test files are read by."""
    return _KimmoRuleReader(path, notation or KimmoNotation()).read()


class _KimmoRuleReader:
    def __init__(self, path: Path, notation: KimmoNotation) -> None:
        self.path = path
        self.notation = notation
        self.tokens = KimmoTokens(path, notation)
        self.subsets: dict[str, list[Token]] = {}
        self.tables: list[_Table] = []

    def read(self) -> RuleSet:
        while self.tokens.peek() and (keyword := self.tokens.take("a keyword")).text != "END":
            self._declaration(keyword)
        if not self.notation.alphabet:
            raise TwolevelError("a PC-KIMMO rules file needs an ALPHABET", Position(str(self.path), 1))
        pairs = self._feasible_pairs()
        rules = RuleSet([self._without_null(pair) for pair in pairs if pair != self._boundary])
        rules.rules.extend(self._rule(table, pairs) for table in self.tables)
        return rules

    def _declaration(self, keyword: Token) -> None:
        match keyword.text:
            case "ALPHABET":
                self.notation.alphabet += [token.text for token in self.tokens.take_until(KEYWORDS)]
            case "COMMENT" | "NULL" | "ANY" | "BOUNDARY":
                value = self.tokens.take(f"the {keyword.text} character")
                if len(value.text) != 1 or value.text in self.notation.alphabet:
                    raise value.error(f"{keyword.text} takes one character outside the ALPHABET, not {value.text!r}")
                setattr(self.notation, keyword.text.lower(), value.text)
            case "SUBSET":
                name = self.tokens.take("the subset's name")
                if name.text in self.subsets or name.text in self.notation.alphabet:
                    raise name.error(f"the subset's name {name.text!r} is already a symbol or a subset")
                self.subsets[name.text] = self.tokens.take_until(KEYWORDS)
            case "RULE":
                self.tables.append(self._table())
            case _:
                raise keyword.error(f"expected one of {', '.join(KEYWORDS)}, but found {keyword.text!r}")

    def _table(self) -> _Table:
        name = self.tokens.take_delimited("the rule's name")
        height, width = (self._number(f"the number of {unit}", 1, 10**6) for unit in ("states", "columns"))
        deep, surface = ([self.tokens.take("a column's heading") for _ in range(width)] for _ in range(2))
        table = _Table(name, list(map(_Column, deep, surface)), [], set())
        for state in range(1, height + 1):
            label = self.tokens.take(f"state {state} of rule {name.text!r}")
            if label.text not in (f"{state}:", f"{state}."):
                raise label.error(
                    f"expected '{state}:' or '{state}.' but found {label.text!r}; "
                    f"rule {name.text!r} declares {height} states and {width} columns"
                )
            if label.text.endswith(":"):
                table.finals.add(state)
            table.rows.append([self._number(f"one of the row's {width} states", 0, height) for _ in range(width)])
        return table

    def _number(self, wanted: str, least: int, most: int) -> int:
        token = self.tokens.take(wanted)
        if not (token.text.isdecimal() and len(token.text) < 10 and least <= int(token.text) <= most):
            raise token.error(f"expected {wanted}, from {least} to {most}, but found {token.text!r}")
        return int(token.text)

    @property
    def _boundary(self) -> Pair:
        return Pair(self.notation.boundary, self.notation.boundary)

    def _without_null(self, pair: Pair) -> Pair:
        return Pair(*(EMPTY if symbol == self.notation.null else symbol for symbol in pair))

    def _feasible_pairs(self) -> list[Pair]:
        """A pair is feasible when some column names both its sides outright."""
        notation = self.notation
        letters = {*notation.alphabet, notation.null}
        for name, members in self.subsets.items():
            for member in members:
                if member.text not in letters:
                    raise member.error(f"{member.text!r} in subset {name} is not in the ALPHABET")
        headings = {*letters, *self.subsets, notation.any, notation.boundary}
        pairs: dict[Pair, None] = {}
        for column in (column for table in self.tables for column in table.columns):
            for heading in column:
                if heading.text not in headings:
                    raise heading.error(f"{heading.text!r} is neither in the ALPHABET nor a SUBSET")
            pair = Pair(column.deep.text, column.surface.text)
            if notation.boundary in pair and pair != self._boundary:
                raise column.deep.error(f"the boundary pairs only with itself, not as {pair.deep}:{pair.surface}")
            if pair == self._boundary or (letters.issuperset(pair) and set(pair) != {notation.null}):
                pairs[pair] = None
        return list(pairs)

    def _matches(self, column: _Column, pairs: list[Pair]) -> list[Pair]:
        for side, heading in enumerate(column):
            if heading.text != self.notation.any:
                symbols = {member.text for member in self.subsets.get(heading.text, [heading])}
                pairs = [pair for pair in pairs if pair[side] in symbols]
        return pairs

    def _column_numbers(self, table: _Table, pairs: list[Pair]) -> dict[Pair, int]:
        """Of the columns that match a pair, the one that matches the fewest pairs takes it."""
        matches = [self._matches(column, pairs) for column in table.columns]
        numbers: dict[Pair, int] = {}
        for number in sorted(range(len(matches)), key=lambda number: len(matches[number])):
            for pair in matches[number]:
                first = numbers.setdefault(pair, number)
                tied = len(matches[first]) == len(matches[number])
                if tied and any(row[first] != row[number] for row in table.rows):
                    warn(
                        f"columns {first + 1} and {number + 1} of rule {table.name.text!r} are equally specific "
                        f"and both match {self._without_null(pair)}; the first one takes it",
                        table.name.position,
                    )
        if missing := [str(self._without_null(pair)) for pair in pairs if pair not in numbers]:
            cause = f"rule {table.name.text!r} has no column for {' '.join(missing)}, and so always refuses them"
            warn(cause, table.name.position)
        return numbers

    def _rule(self, table: _Table, pairs: list[Pair]) -> TableRule:
        numbers = self._column_numbers(table, pairs)
        moves = [{}, *({pair: row[number] for pair, number in numbers.items() if row[number]} for row in table.rows)]
        start, finals = 1, table.finals
        if self._boundary in pairs:
            after_boundary = [row.pop(self._boundary, 0) for row in moves]
            start = after_boundary[1]
            finals = {state for state, target in enumerate(after_boundary) if target in table.finals}
        order = [start, *(state for state in range(1, len(moves)) if state != start)]
        places = {state: place for place, state in enumerate(order)}
        transitions = tuple(
            {self._without_null(pair): places[target] for pair, target in moves[state].items()} for state in order
        )
        return TableRule(table.name.text, transitions, frozenset(map(places.__getitem__, finals)), table.name.position)
