"""Tells the user when a grammar is too large for this compiler."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from spacy_twolevel import limits
from spacy_twolevel.compiler.textbook.algebra import TooManyArcs
from spacy_twolevel.errors import LimitError, Position
from spacy_twolevel.grammar.model import COMPILERS
from spacy_twolevel.grammar.rules import Rule, TableRule


def too_large(subject: str, position: Position | None = None) -> LimitError:
    limit = limits.PYFOMA_ARCS
    return LimitError(
        f"the grammar is too large for the pyfoma compiler: {subject} takes more than {limit.value:,} arcs; "
        f"use the default compiler, {COMPILERS[0]}, or set {limit.setting} to allow more",
        position,
    )


@contextmanager
def refusing(subject: str, position: Position | None = None) -> Iterator[None]:
    try:
        yield
    except TooManyArcs:
        raise too_large(subject, position) from None


def refusing_rule(rule: Rule | TableRule) -> AbstractContextManager[None]:
    return refusing(f'rule "{rule.name}"', rule.position)
