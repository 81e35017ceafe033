"""The entries of a lexd lexicon: segments with two sides and tags, or regular expressions."""

import re
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.expressions import NOTHING, Expression, Operation, Operator, PairSet, Repeat

_NAME = r"<(?:\\.|[^>\s])+>|\{(?:\\.|[^}\s])+\}"
_SYMBOL = re.compile(rf"{_NAME}|\\?.")
_SEGMENT = re.compile(r"/(?:\\.|[^/])+/(?:\[[^\]]*\])?(?!\S)|(?:\\.|\[[^\]]*\]|\S)+")
_PIECE = re.compile(rf"\[[^\]]*\]|{_NAME}|\\?.")
_REGEX_PIECE = re.compile(rf"\[(?:\\.|[^\]])*\]|{_NAME}|\\?.")


class Segment(NamedTuple):
    upper: tuple[str, ...]
    lower: tuple[str, ...]
    tags: frozenset[str]
    position: Position
    expression: Expression | None = None


def read_segments(line: str, defaults: list[frozenset[str]], position: Position) -> list[Segment]:
    """`defaults` has the tags that the lexicon gives each segment."""
    written = _SEGMENT.findall(line)
    if len(written) != len(defaults):
        raise TwolevelError(f"the lexicon has {len(defaults)} segments, but `{line}` has {len(written)}", position)
    return [_segment(text, tags, position) for text, tags in zip(written, defaults, strict=True)]


def tag_names(brackets: str) -> list[str]:
    return re.findall(r"[^\s,\[\]]+", brackets)


def _segment(text: str, tags: frozenset[str], position: Position) -> Segment:
    regex = re.fullmatch(r"/(.+)/(\[.*\])?", text)
    sides: list[list[str]] = [[]]
    for piece in _PIECE.findall(regex[2] or "" if regex else text):
        if piece[0] == "[" and len(piece) > 1:
            names = tag_names(piece)
            tags = tags.union(names) - {name[1:] for name in names if name[0] == "-"}
        elif piece == ":":
            sides.append([])
        else:
            sides[-1].append(_plain(piece))
    if len(sides) > 2:
        raise TwolevelError(f"`{text}` has more than one colon; write a colon that is a letter as \\:", position)
    expression = _Regex(regex[1], position).whole() if regex else None
    return Segment(tuple(sides[0]), tuple(sides[-1]), tags, position, expression)


def _plain(piece: str) -> str:
    return re.sub(r"\\(.)", r"\1", piece) if "\\" in piece else piece


class _Regex:
    def __init__(self, text: str, position: Position) -> None:
        self._pieces, self._position = _REGEX_PIECE.findall(text)[::-1], position

    def whole(self) -> Expression:
        expression = self._union(0)
        if self._pieces:
            raise TwolevelError(f"the expression has a stray {self._pieces[-1]}", self._position)
        return expression

    def _takes(self, *pieces: str) -> str:
        return self._pieces.pop() if self._pieces and self._pieces[-1] in pieces else ""

    def _union(self, depth: int) -> Expression:
        limits.NESTING.check(depth, "the expression", self._position)
        choices: list[list[Expression]] = [[]]
        while self._pieces and self._pieces[-1] != ")":
            if self._takes("|"):
                choices.append([])
                continue
            part = self._atom(depth)
            if self._takes(":"):
                part = Operation(Operator.CROSS, (part, self._atom(depth)))
            if times := self._takes("?", "*", "+"):
                part = Repeat(part, int(times == "+"), 1 if times == "?" else None)
            choices[-1].append(part)
        return Operation(Operator.UNION, tuple(Operation(Operator.CONCATENATE, tuple(parts)) for parts in choices))

    def _atom(self, depth: int) -> Expression:
        if not self._pieces or self._pieces[-1] in (":", ")", "|"):
            return NOTHING
        if self._takes("("):
            group = self._union(depth + 1)
            if not self._takes(")"):
                raise TwolevelError("a bracket of the expression is not closed", self._position)
            return group
        piece = self._pieces.pop()
        symbols = _SYMBOL.findall(piece[1:-1]) if piece[0] == "[" and len(piece) > 1 else [piece]
        members = [_plain(symbol) for at, symbol in enumerate(symbols) if symbol != "-" or at in (0, len(symbols) - 1)]
        for first, dash, last in zip(symbols, symbols[1:], symbols[2:], strict=False):
            if dash == "-" and len(first) == len(last) == 1:
                members += map(chr, range(ord(first), ord(last)))
        return Operation(Operator.UNION, tuple(PairSet(frozenset([each]), frozenset([each])) for each in members))
