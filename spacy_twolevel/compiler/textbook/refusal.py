"""Tells the user when a grammar is too large for this compiler."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from spacy_twolevel import limits
from spacy_twolevel.compiler.textbook.algebra import TooManyArcs
from spacy_twolevel.errors import LimitError, Position
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.model import COMPILERS
from spacy_twolevel.grammar.rules import Rule, RuleSet, TableRule


def refuse_early(lexicon: Lexicon | None, rules: RuleSet | None) -> None:
    """Algorithm 6.I takes an arc for each symbol of each entry, and a context takes at least one for each pair."""
    most = limits.PYFOMA_ARCS.value
    entries = (entry for entries in lexicon.classes.values() for entry in entries) if lexicon else ()
    if sum(max(len(entry.tags), len(entry.deep)) + 1 for entry in entries) > most:
        raise _too_large("the lexicon")
    if rules:
        contexts = sum(len(rule.contexts + rule.exceptions) for rule in rules.rules if isinstance(rule, Rule))
        if contexts * len(rules.pairs) > most:
            raise _too_large(f"compiling {contexts:,} contexts over {len(rules.pairs):,} pairs")


def _too_large(subject: str, position: Position | None = None) -> LimitError:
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
        raise _too_large(subject, position) from None


def refusing_rule(rule: Rule | TableRule) -> AbstractContextManager[None]:
    return refusing(f'rule "{rule.name}"', rule.position)
