"""Keeps the marks of a grammar's rules, such as a deleted `+` or the morphophoneme `P`, plain text in word lists.

In a listed word each mark gets a deep symbol of its own, `{+}`, which is always written as the mark.
"""

import re
from dataclasses import replace

from spacy_twolevel.grammar.classes import AGREEING_HEAD, ClassRow, ClassTable
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.rules import Rule, RuleSet, TableRule
from spacy_twolevel.grammar.symbols import OTHER, Pair


def with_plain_marks(grammar: Grammar) -> Grammar:
    """The grammar with those symbols among its pairs, and with rows for them at the top of its class table."""
    rules, classes, boundaries = grammar.rules, grammar.classes, grammar.settings.morpheme_boundaries
    if not (rules and classes):
        return grammar
    pairs = [_plain_pair(mark, rules, boundaries) for mark in _marks(rules, boundaries)]
    rewritten = {row.stem for row in classes.rows}
    rows = [
        # The marks before an agreeing head are those of its first part's endings.
        ClassRow(symbol, match=f"{re.escape(mark)}(?!.*{AGREEING_HEAD})", stem=symbol)
        for symbol, mark in pairs
        if symbol not in rewritten
    ]
    added = [pair for pair in [*pairs, Pair(OTHER, OTHER)] if pair not in rules.pairs]
    rules = replace(rules, pairs=rules.pairs + added, rules=[_passing(rule, added) for rule in rules.rules])
    return replace(grammar, rules=rules, classes=ClassTable(rows + classes.rows))


def plain_symbols(pairs: list[Pair]) -> dict[str, str]:
    """The deep symbol that each mark has as plain text."""
    return {mark: deep for deep, mark in pairs if _may_be_mark(mark) and deep in _names(mark)}


def _may_be_mark(symbol: str) -> bool:
    return len(symbol) == 1 and (symbol.isupper() or not symbol.isalpha())


def _names(mark: str) -> tuple[str, str]:
    return f"{{{mark}}}", f"{{U+{ord(mark):04X}}}"


def _marks(rules: RuleSet, boundaries: list[str]) -> list[str]:
    """The signs, digits and capitals that the rules name, but would not leave as they are."""
    altered = {deep for deep, surface in rules.pairs if surface != deep}
    kept = {deep for deep, surface in rules.pairs if surface == deep} - altered.intersection(boundaries)
    marks = ({symbol for pair in rules.pairs for symbol in pair} - kept) | rules.diacritics
    return sorted(filter(_may_be_mark, marks))


def _plain_pair(mark: str, rules: RuleSet, boundaries: list[str]) -> Pair:
    """Where `{+}` has another use, or a class table could not spell it, the name is like `{U+002B}`."""
    taken = {deep for deep, surface in rules.pairs if surface != mark}.union(rules.diacritics, boundaries)
    symbol, numbered = _names(mark)
    return Pair(numbered if symbol in taken or mark in "{}," or mark.isdigit() else symbol, mark)


def _passing(rule: Rule | TableRule, pairs: list[Pair]) -> Rule | TableRule:
    """A state table refuses the pairs that it does not list."""
    if isinstance(rule, Rule):
        return rule
    rows = (row | dict.fromkeys(pairs, state) for state, row in enumerate(rule.transitions))
    return replace(rule, transitions=tuple(rows))
