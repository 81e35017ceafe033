"""Applies one build step to a machine. Its deep tape stays as it is."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.flags import parse_flag
from spacy_twolevel.automata.machine import EMPTY, OTHER, SILENT, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize, trim
from spacy_twolevel.automata.product import filtered_product
from spacy_twolevel.compiler.language import Language, TooManyStates
from spacy_twolevel.compiler.relations import RelationEvaluator, named_symbols
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.grammar.expressions import Expression, cascade
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.steps import Move, Relabel, Rewrite, Step, matcher

_Change = tuple[str, str, float]
"""The symbol that is read, the one that is written, and a weight."""

_JOINED_STATES = 400
"""Stages of a cascade are composed with each other first, while the product of their sizes is no more than this."""


class _Filter(NamedTuple):
    """The strings of `changes` that all the automata accept. Their label 0 is no change."""

    changes: list[_Change]
    automata: list[Automaton]
    named: set[str]
    """What `OTHER` does not stand for."""


class Rewriter:
    """Remembers what it has compiled, as a step may serve both analysis and generation."""

    def __init__(self, resolve: bool) -> None:
        self._resolve = resolve
        self._filters: dict[Step, list[_Filter]] = {}

    def apply(self, machine: Machine, step: Step) -> Machine:
        """The result need not be minimal."""
        if isinstance(step, Relabel):
            return _relabelled(machine, step)
        if isinstance(step, Move):
            return _filtered(machine, step.tape, _mover(machine, step))
        assert isinstance(step, Rewrite)
        if step not in self._filters:
            self._filters[step] = [_weighted(stage, step) for stage in self._stages(step)]
        for stage in self._filters[step]:
            machine = _filtered(machine, step.tape, stage)
        return machine

    def _stages(self, step: Rewrite) -> list[_Filter]:
        if isinstance(step.relation, RuleSet):
            pairs, rules = compile_rules(step.relation, self._resolve)
            named = {symbol for pair in pairs for symbol in pair}
            return [_Filter([(*pair, 0.0) for pair in pairs], [rule.automaton for rule in rules], named)]
        try:
            stages = list(_cascade(step.relation))
        except TooManyStates:
            raise limits.RULE_STATES.exceeded("the automaton of the expression", step.position) from None
        return stages[::-1] if step.reads_lower else stages


def _cascade(expression: Expression) -> Iterator[_Filter]:
    """A long cascade can be huge by itself, and yet small once it is held to a lexicon's words."""
    named = named_symbols(expression)
    evaluator = RelationEvaluator(named | {OTHER})
    stages: list[Language] = []
    for language in map(evaluator.language, cascade(expression)):
        if stages and len(stages[-1]) * len(language) <= _JOINED_STATES:
            language = evaluator.compose(stages.pop(), language)
        stages.append(language)
    for language in stages:
        numbers: dict[_Change, int] = {(EMPTY, EMPTY, 0.0): 0}
        states = (
            (node.final, [(numbers.setdefault(change, len(numbers)), to) for change, to in evaluator.arcs(node)])
            for node in language
        )
        automaton = Automaton.from_states(states)
        yield _Filter(list(numbers), [automaton], named)


def _weighted(stage: _Filter, step: Rewrite) -> _Filter:
    changes = [
        (*((lower, upper) if step.reads_lower else (upper, lower)), weight + step.weight * (upper != lower))
        for upper, lower, weight in stage.changes
    ]
    return stage._replace(changes=changes)


def _changed(label: Label, tape: int, symbol: str, weight: float) -> Label:
    sides = list(label[:3])
    sides[tape], flag = (EMPTY, symbol) if parse_flag(symbol) else (symbol, "")
    return Label(sides[0], sides[1], sides[2], label.weight + round(weight * WEIGHT_UNIT), label.flags + flag)


def _relabelled(machine: Machine, step: Relabel) -> Machine:
    patterns = [(matcher([pattern]), outcomes) for pattern, outcomes in step.outcomes.items()]
    table, choices, changes = LabelTable(), [], False
    for label in machine.labels:
        symbol = label.on(step.tape)
        outcomes = next((outcomes for fits, outcomes in patterns if symbol and fits(symbol)), [(None, 0.0)])
        labels = [_changed(label, step.tape, symbol if new is None else new, weight) for new, weight in outcomes]
        choices.append([(0, table[each]) for each in labels])
        changes |= labels != [label]
    return Machine(filtered_product(machine.automaton, choices, [], []), list(table)) if changes else machine


def _mover(machine: Machine, step: Move) -> _Filter:
    """State 1 follows a symbol that has found its place. Each moved symbol has two states in which it is held."""
    symbols = sorted({label.on(step.tape) for label in machine.labels} - {EMPTY})
    moved, past = list(filter(matcher(step.moved), symbols)), list(filter(matcher(step.past), symbols))
    numbers: dict[_Change, int] = defaultdict(lambda: len(numbers), {(EMPTY, EMPTY, 0.0): 0})
    starts = [(numbers[symbol, symbol, 0.0], 1) for symbol in moved] + [(numbers[OTHER, OTHER, 0.0], 0)]
    starts += [(numbers[symbol, EMPTY, 0.0], 2 + 2 * index) for index, symbol in enumerate(moved)]
    passing = [numbers[symbol, symbol, 0.0] for symbol in past if symbol not in moved]
    states = [(True, starts + [(label, 0) for label in passing]), (True, starts)]
    for symbol in moved:
        onward = [(label, len(states) + 1) for label in passing]
        states += [(False, onward), (False, [*onward, (numbers[EMPTY, symbol, 0.0], 1)])]
    return _Filter(list(numbers), [Automaton.from_states(states)], {*moved, *past})


def _filtered(machine: Machine, tape: int, stage: _Filter) -> Machine:
    """A flag diacritic is passed over, unless the step names it."""
    table = LabelTable()
    reading = defaultdict(list)
    for number, (read, written, weight) in enumerate(stage.changes[1:], 1):
        if written != OTHER or read == OTHER:
            reading[read].append((number, written, weight))
    known = {symbol for label in machine.labels for symbol in label[:3]}
    new_letters = sorted(symbol for symbol in stage.named - known if len(symbol) == 1) if OTHER in known else []
    for letter in new_letters:
        table[Label(EMPTY, letter, EMPTY)]  # Once it is named, lookup no longer takes it for OTHER.

    def rewritten(label: Label, symbol: str) -> list[tuple[int, int]]:
        return [
            (number, table[_changed(label, tape, symbol if written == OTHER else written, weight)])
            for number, written, weight in reading[symbol if symbol in stage.named or not symbol else OTHER]
        ]

    def choices(label: Label) -> list[tuple[int, int]]:
        symbol = label.on(tape)
        if not symbol and label.flags and label.flags in stage.named:
            return rewritten(label._replace(flags=""), label.flags)
        found = rewritten(label, symbol) if symbol else [(0, table[label])]
        for letter in new_letters if OTHER in label[:3] else ():
            tag, deep, surface = (letter if side == OTHER else side for side in label[:3])
            found += choices(label._replace(tag=tag, deep=deep, surface=surface))
        return found

    options = list(map(choices, machine.labels))
    guide = minimize(machine.automaton)
    return Machine(trim(filtered_product(guide, options, rewritten(SILENT, EMPTY), stage.automata)), list(table))
