"""Warns of the conflicts between rules: grouped, and where there is a lexicon, only those that a word of it meets."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import LabelTable
from spacy_twolevel.automata.product import filtered_product
from spacy_twolevel.compiler.compose import realizations
from spacy_twolevel.compiler.language import TooManyStates
from spacy_twolevel.errors import LimitError, warn
from spacy_twolevel.grammar.rules import Rule
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_grammar import Parts

LEFT, RIGHT = "left-arrow (<=)", "right-arrow (=>)"

_SHOWN_APART = 3


class Conflict(NamedTuple):
    kind: str
    first: Rule
    second: Rule
    details: str
    pairs: list[Pair]
    words: Callable[[], Automaton]
    """Gives the strings of `pairs` that have a place where the rules conflict."""


_held: ContextVar[list[Conflict] | None] = ContextVar("held", default=None)


@contextmanager
def holding_conflicts() -> Iterator[list[Parts]]:
    """Put off the warnings until the block ends. By then the caller has put the compiled parts in the list."""
    held: list[Conflict] = []
    parts: list[Parts] = []
    token = _held.set(held)
    try:
        yield parts
    finally:
        _held.reset(token)
        _warn(held, parts[0] if parts else None)


def report_conflicts(conflicts: list[Conflict]) -> None:
    if (held := _held.get()) is None:
        _warn(conflicts, None)
    else:
        held += conflicts


def _warn(conflicts: list[Conflict], parts: Parts | None) -> None:
    met: dict[object, Conflict] = {}
    for conflict in conflicts:
        key = conflict.kind, conflict.first.identity, conflict.second.identity
        if key not in met and (parts is None or _is_met(conflict, parts)):
            met[key] = conflict
    for kind, file in dict.fromkeys((each.kind, each.first.position.file) for each in met.values()):
        alike = [each for each in met.values() if (each.kind, each.first.position.file) == (kind, file)]
        if len(alike) <= _SHOWN_APART:
            for conflict in alike:
                warn(f"{kind} conflict between {_described(conflict)}", conflict.second.position)
            continue
        lines = ", ".join(f"{each.first.position.line} and {each.second.position.line}" for each in alike[1:])
        first = f"The first is between {_described(alike[0])}"
        warn(f"{len(alike)} {kind} conflicts. {first}. The others are between lines {lines}", alike[0].second.position)


def _described(conflict: Conflict) -> str:
    first, second = conflict.first, conflict.second
    if first.identity == second.identity:
        return f'two cases of "{first.name}": {conflict.details}'
    return f'"{first.name}" (line {first.position.line}) and "{second.name}": {conflict.details}'


def _is_met(conflict: Conflict, parts: Parts) -> bool:
    """Whether feasible pairs can spell some deep form so. Rules of a later step do not read the lexicon."""
    if all(rule.position != conflict.first.position for rule in parts.rules.automata):
        return True
    choices, insertions = realizations(parts.lexicon.labels, conflict.pairs, LabelTable())
    try:
        return any(filtered_product(parts.lexicon.automaton, choices, insertions, [conflict.words()]).finals)
    except (LimitError, TooManyStates):
        return True
