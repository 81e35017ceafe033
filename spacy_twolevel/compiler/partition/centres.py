"""The possible partitions, padded to equal length, and the alphabet π that they use (equations 1 and 3)."""

from collections.abc import Iterator
from itertools import product, zip_longest
from math import prod
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.partition import Chain, Choice, Features, PartitionRule, Symbols, TapeExpression


class Sign(NamedTuple):
    """A symbol as the rules see it: with those features of its lexical entry that some rule asks about."""

    symbol: str
    features: Features = ()

    def is_one_of(self, symbols: Symbols) -> bool:
        if symbols.names is not None and self.symbol not in symbols.names:
            return False
        own = dict(self.features)
        return all(not values.isdisjoint(own.get(name, ())) for name, values in symbols.features)


Column = tuple[Sign | None, ...]
"""An element of π: what each tape has at one place. None is the padding symbol 0."""


def padded_centres(rule: PartitionRule, signs: list[list[Sign]]) -> Iterator[tuple[Column, ...]]:
    """Each string tuple of a rule's centre, padded at the right. `signs` has those of each tape's lexicon."""
    tapes = [_strings(centre, known, rule) for centre, known in zip(rule.centre, signs, strict=True)]
    _check_size(prod(map(len, tapes)), rule)
    for strings in product(*tapes):
        if not any(strings):
            raise TwolevelError(f"the centre of rule {rule.name} is empty on every tape", rule.position)
        yield tuple(zip_longest(*strings))


def _strings(expression: TapeExpression, known: list[Sign], rule: PartitionRule) -> list[tuple[Sign, ...]]:
    match expression:
        case Symbols(names) if names is not None:
            candidates = dict.fromkeys([*map(Sign, sorted(names)), *known])
            return [(sign,) for sign in candidates if sign.is_one_of(expression)]
        case Choice(parts):
            return [string for part in parts for string in _strings(part, known, rule)]
        case Chain(parts):
            pieces = [_strings(part, known, rule) for part in parts]
            _check_size(prod(map(len, pieces)), rule)
            return [sum(chosen, ()) for chosen in product(*pieces)]
    raise TwolevelError(
        f"rule {rule.name} permits a partition, so its centre must list what it permits: "
        "*, +, ? and # belong in contexts and in <= rules",
        rule.position,
    )


def _check_size(partitions: int, rule: PartitionRule) -> None:
    limits.RULE_STATES.check(partitions, f"the centre of rule {rule.name}", rule.position)
