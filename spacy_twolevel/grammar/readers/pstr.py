"""Examples as strings of pairs, one a line: `k a {td}:d u l l {aä}:a`."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.symbols import EMPTY, Pair
from spacy_twolevel.text.decoding import read_text

ZERO = "Ø"
ZEROS = ZERO + "∅"

# A lone % or : is that character.
_SYMBOL = r"(\{[^\s{}]+\}|(?:%\S|[^\s:])+)"
_PAIR = re.compile(f"{_SYMBOL}(?::{_SYMBOL})?|:")
_TOKEN = re.compile(r"!.*|(?:%\S|\{[^\s{}]+\}|[^\s!])+")


class PairString(NamedTuple):
    pairs: tuple[Pair, ...]
    position: Position


def read_pair_strings(path: Path) -> list[PairString]:
    examples = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        tokens = [token for token in _TOKEN.finditer(line) if not token[0].startswith("!")]
        position = Position(str(path), number)
        limits.WORD_LENGTH.check(len(tokens), "the example", position)
        if tokens:
            pairs = tuple(_pair(token[0], position._replace(column=token.start() + 1)) for token in tokens)
            examples.append(PairString(pairs, position))
    return examples


def _pair(token: str, position: Position) -> Pair:
    match = _PAIR.fullmatch(token)
    if not match:
        raise TwolevelError(f"expected a symbol or morphophoneme:letter, but found {token!r}", position)
    if match[2]:
        # twolc writes its zero as 0.
        pair = Pair(*(EMPTY if side == "0" else read_symbol(side) for side in match.groups()))
    else:
        pair = Pair(read_symbol(token), read_symbol(token))
    if not any(pair):
        raise TwolevelError(f"{token} pairs nothing with nothing; write %{ZERO} for the letter", position)
    if len(pair.surface) > 2 and pair.surface.startswith("{"):
        raise TwolevelError(f"{token} does not say how it is realized; write it like {pair.surface}:a", position)
    return pair


def read_symbol(text: str) -> str:
    if len(text) == 1 and text in ZEROS:
        return EMPTY
    return text if text.startswith("{") else re.sub(r"%(.)", r"\1", text)


def spell_symbol(symbol: str) -> str:
    """As both examples and rules write it."""
    if len(symbol) == 1 and (symbol in ZEROS or not (symbol.isalpha() or symbol == "'")):
        return "%" + symbol
    return symbol or ZERO


def spell_pair(pair: Pair) -> str:
    return ":".join(map(spell_symbol, dict.fromkeys(pair)))


def spell_pairs(pairs: Iterable[Pair]) -> str:
    return " ".join(map(spell_pair, pairs))
