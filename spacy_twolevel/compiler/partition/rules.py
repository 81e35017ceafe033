"""Partition rules as automata, by the equations of Grimley-Evans, Kiraz and Pulman (1996), section 2.2.

A word is read as `# ω P1 ω ... ω Pk ω #`. Equation 11 subtracts a union of terms from a first approximation; here the
complement of each term stays an automaton of its own, and the intersection is built only where a walk reaches it.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from spacy_twolevel import limits, progress
from spacy_twolevel.compiler.calculus import (
    any_string,
    concatenate,
    ignore,
    intersect,
    one_of,
    repeat,
    substitute,
    subtract,
    union,
)
from spacy_twolevel.compiler.language import Labels, Language, TooManyStates
from spacy_twolevel.compiler.partition.centres import Column, Sign, padded_centres
from spacy_twolevel.grammar.partition import (
    Chain,
    Choice,
    Coercion,
    PartitionGrammar,
    PartitionRule,
    Repetition,
    Symbols,
    TapeExpression,
    Tapes,
)
from spacy_twolevel.grammar.rules import Arrow

_EDGE, _OMEGA, _TAU, _FIRST_COLUMN = (1 << number for number in range(1, 5))

_Centre = tuple[Column, ...]


class PartitionAutomaton:
    """The language S0 of equation 11, with ω left out. States are made on demand."""

    def __init__(self, columns: dict[Column, Labels], constraints: list[Language]) -> None:
        """The first constraint is equation 4."""
        self.columns = columns
        self._constraints = constraints
        self._states = [(0,) * len(constraints)]
        self._numbers = {self._states[0]: 0}
        self._steps: dict[tuple[int, Labels], list[int]] = {}

    def starts(self) -> list[int]:
        return self.step(0, _EDGE)

    def step(self, state: int, label: Labels) -> list[int]:
        """The states after a column: where its partition goes on, and where it ends."""
        if (state, label) not in self._steps:
            targets = []
            if (inside := self._target(state, label)) is not None:
                partitions = self._constraints[0][self._states[inside][0]]
                if any(labels != _OMEGA for labels, _ in partitions.arcs):
                    targets.append(inside)
                if (after := self._target(inside, _OMEGA)) is not None:
                    targets.append(after)
            self._steps[state, label] = targets
        return self._steps[state, label]

    def is_final(self, state: int) -> bool:
        last = self._target(state, _EDGE)
        if last is None:
            return False
        return all(nodes[at].final for nodes, at in zip(self._constraints, self._states[last], strict=True))

    def _target(self, state: int, label: Labels) -> int | None:
        targets = []
        for nodes, at in zip(self._constraints, self._states[state], strict=True):
            for labels, target in nodes[at].arcs:
                if labels & label:
                    targets.append(target)
                    break
            else:
                return None
        number = self._numbers.setdefault(tuple(targets), len(self._states))
        if number == len(self._states):
            self._states.append(tuple(targets))
        return number


def compile_partition_rules(grammar: PartitionGrammar, signs: list[list[Sign]]) -> PartitionAutomaton:
    """`signs` has, for each tape, the symbols of its lexicon that carry features."""
    permitting: dict[_Centre, list[PartitionRule]] = {}
    for rule in grammar.rules:
        if rule.arrow is not Arrow.COERCE:
            for centre in padded_centres(rule, signs):
                permitting.setdefault(centre, []).append(rule)
    equations = _Equations(list(permitting), len(signs))
    # Centres with the same contexts share a term.
    groups: dict[frozenset[tuple[Tapes, Tapes]], list[_Centre]] = {}
    for centre, rules in permitting.items():
        groups.setdefault(frozenset((rule.left, rule.right) for rule in rules), []).append(centre)
    coercing = [rule for rule in grammar.rules if rule.arrow is not Arrow.RESTRICT]

    with _blaming(grammar, "the set of centres"):
        constraints = [equations.any_partitions(list(permitting))]
    for centres in groups.values():
        rules = permitting[centres[0]]
        progress.report("Compiling the rules", len(constraints), len(groups) + len(coercing))
        with _blaming(rules[0], f"rule {rules[0].name}"):
            constraints.append(equations.without(equations.out_of_context(centres, rules)))
    for rule in coercing:
        progress.report("Compiling the rules", len(constraints), len(groups) + len(coercing))
        with _blaming(rule, f"rule {rule.name}"):
            violations = equations.violations(rule, len(grammar.lexical_tapes), grammar.coercion)
            constraints.append(equations.without(violations))
    return PartitionAutomaton(equations.columns, list(dict.fromkeys(constraints)))


@contextmanager
def _blaming(source: PartitionGrammar | PartitionRule, subject: str) -> Iterator[None]:
    try:
        yield
    except TooManyStates:
        raise limits.RULE_STATES.exceeded(subject, source.position) from None


class _Equations:
    def __init__(self, centres: list[_Centre], tape_count: int) -> None:
        columns = dict.fromkeys(column for centre in centres for column in centre)
        self.columns = {column: _FIRST_COLUMN << number for number, column in enumerate(columns)}
        self._pi = sum(self.columns.values())
        self._anything = any_string(self._pi | _EDGE)
        self._omega = one_of(_OMEGA)
        self._on_tape: list[dict[Sign | None, Labels]] = [{} for _ in range(tape_count)]
        for column, label in self.columns.items():
            for labels, sign in zip(self._on_tape, column, strict=True):
                labels[sign] = labels.get(sign, 0) | label

    def any_partitions(self, centres: list[_Centre]) -> Language:
        """Equation 4: ω(Dω)*."""
        partitions = repeat(concatenate(self._one_of(centres), self._omega))
        return concatenate(one_of(_EDGE), self._omega, partitions, one_of(_EDGE))

    def out_of_context(self, centres: list[_Centre], rules: list[PartitionRule]) -> Language:
        """Equations 5 to 7: the strings with one of these centres where none of their rules allows it."""
        tau = one_of(_TAU)
        allowed = union(*(concatenate(self._left(rule), tau, self._right(rule)) for rule in rules))
        disallowed = subtract(concatenate(self._anything, tau, self._anything), allowed)
        centre = concatenate(self._omega, self._one_of(centres), self._omega)
        return substitute(self._intro_omega(disallowed), _TAU, centre)

    def violations(self, rule: PartitionRule, lexical_tapes: int, coercion: Coercion) -> Language:
        """Equation 10, and its variants for conditions 2i and 2ii."""
        tapes = [self._with_zeros(centre, tape) for tape, centre in enumerate(rule.centre)]
        wrong = subtract(intersect(*tapes[:lexical_tapes]), intersect(*tapes[lexical_tapes:]))
        run = self._intro_omega(wrong) if coercion is Coercion.ANY_RUN else wrong
        centre = concatenate(self._omega, run, self._omega)
        if wrong[0].final and coercion is not Coercion.ONE_PARTITION:
            centre = union(centre, self._omega)  # Sub(ω, ωω): the centre matches no partition at all.
        return concatenate(self._intro_omega(self._left(rule)), centre, self._intro_omega(self._right(rule)))

    def without(self, term: Language) -> Language:
        return subtract(any_string(self._pi | _EDGE | _OMEGA), term)

    def _intro_omega(self, language: Language) -> Language:
        return ignore(language, self._omega)

    def _one_of(self, centres: list[_Centre]) -> Language:
        return union(*(concatenate(*(one_of(self.columns[column]) for column in centre)) for centre in centres))

    def _left(self, rule: PartitionRule) -> Language:
        tapes = (self._with_zeros(context, tape) for tape, context in enumerate(rule.left))
        return intersect(*(concatenate(self._anything, language) for language in tapes))

    def _right(self, rule: PartitionRule) -> Language:
        tapes = (self._with_zeros(context, tape) for tape, context in enumerate(rule.right))
        return intersect(*(concatenate(language, self._anything) for language in tapes))

    def _with_zeros(self, expression: TapeExpression, tape: int) -> Language:
        """One factor of equation 2: the strings of π that spell the expression on a tape, with 0s anywhere."""
        return ignore(self._language(expression, tape), one_of(self._on_tape[tape].get(None, 0)))

    def _language(self, expression: TapeExpression, tape: int) -> Language:
        match expression:
            case Symbols():
                signs = self._on_tape[tape].items()
                return one_of(sum(labels for sign, labels in signs if sign and sign.is_one_of(expression)))
            case Chain(parts):
                return concatenate(*(self._language(part, tape) for part in parts))
            case Choice(parts):
                return union(*(self._language(part, tape) for part in parts))
            case Repetition(part, least):
                return repeat(self._language(part, tape), least)
        return one_of(_EDGE)
