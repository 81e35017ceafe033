"""Checks pair strings, such as `b a:b 0:e b`, against the rules."""

import re
from collections.abc import Container

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.grammar.readers.pstr import ZERO
from spacy_twolevel.grammar.symbols import EMPTY, Pair

_TOKEN = re.compile(r"(?:%.|\S)+")
_SYMBOL = r"((?:%.|[^%:])+)"
_PAIR = re.compile(f"{_SYMBOL}(?::{_SYMBOL})?")


def read_pair_string(line: str, position: Position, symbols: Container[str] = ()) -> list[Pair]:
    """Beside a colon, the zero of `.pstr` files is a zero too, unless it is one of the rules' `symbols`."""
    pairs = []
    for token in _TOKEN.finditer(line):
        match = _PAIR.fullmatch(token[0])
        if not match:
            cause = (
                f"expected a symbol or deep:surface, but found {token[0]!r}; a plain colon is %: and a plain % is %%"
            )
            raise TwolevelError(cause, position._replace(column=token.start() + 1))
        zeros = ["0", ZERO] if match[2] and ZERO not in symbols else ["0"]
        pairs.append(Pair(*(_symbol(side, zeros) for side in (match[1], match[2] or match[1]))))
    return [pair for pair in pairs if any(pair)]


def _symbol(text: str, zeros: list[str]) -> str:
    return EMPTY if text in zeros else re.sub("%(.)", r"\1", text)


def objections(rules: Lockstep, pairs: list[Pair]) -> list[str]:
    """What rejects a pair string. Nothing does, if it is well formed."""
    infeasible = [pair for pair in dict.fromkeys(pairs) if pair not in rules.realizations(pair.deep)]
    if infeasible:
        return [f"{pair} is not a feasible pair" for pair in infeasible]
    return [
        f'"{rule.name}" ({rule.position}) at ' + (f"pair {place + 1}, {pairs[place]}" if pairs[place:] else "the end")
        for rule, place in rules.refusals(pairs)
    ]
