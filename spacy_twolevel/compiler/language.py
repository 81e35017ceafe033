"""Small automata whose arcs carry sets of labels, and the way from them to pyfoma and back.

pyfoma is handed one symbol for each class of labels that the operands tell apart. The cost of an operation therefore
does not grow with the alphabet, and operations of the same shape are computed once.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from pyfoma import FST, State

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.determinize import determinize_within
from spacy_twolevel.automata.minimize import minimize

Labels = int
"""A set of labels: bit `n` is set when label `n` is in it."""

NO_INPUT: Labels = 1
"""Label 0 is ε."""


class Node(NamedTuple):
    final: bool
    arcs: tuple[tuple[Labels, int], ...]


Language = tuple[Node, ...]
"""State 0 starts. `apply` returns a trim, minimal, deterministic one."""

NO_STRING: Language = (Node(False, ()),)
EMPTY_STRING: Language = (Node(True, ()),)


class TooManyStates(Exception):
    """An automaton outgrew `limits.RULE_STATES`. The caller knows which rule or entry to blame."""


def members(labels: Labels) -> Iterator[int]:
    while labels:
        lowest = labels & -labels
        yield lowest.bit_length() - 1
        labels ^= lowest


def check_states(states: int) -> None:
    if states > limits.RULE_STATES.value:
        raise TooManyStates


def relabelled(language: Language, change: Callable[[Labels], Labels]) -> Language:
    """The same states with other labels; the result may be neither deterministic nor trim."""
    changed = {labels: change(labels) for labels in {labels for node in language for labels, _ in node.arcs}}
    return tuple(
        Node(final, tuple((changed[labels], target) for labels, target in arcs if changed[labels]))
        for final, arcs in language
    )


def to_automaton(language: Language) -> Automaton:
    return Automaton.from_states(
        (final, [(label, target) for labels, target in arcs for label in members(labels)]) for final, arcs in language
    )


def arc_count(language: Language) -> int:
    """With an arc for each label."""
    return sum(labels.bit_count() for node in language for labels, _ in node.arcs)


def apply(operation: Callable[..., FST] | None, *operands: Language) -> Language:
    """The result of a pyfoma operation on acceptors; with None, the one operand's own language."""
    classes = _classes(labels for operand in operands for node in operand for labels, _ in node.arcs)

    def to_classes(labels: Labels) -> Labels:
        return sum(1 << number for number, block in enumerate(classes) if block & labels)

    shapes = tuple(relabelled(operand, to_classes) for operand in operands)
    small = sum(map(len, shapes)) < 200
    result = (_remembered if small else _compute)(operation, shapes)
    check_states(len(result))
    return relabelled(result, lambda numbers: sum(classes[number] for number in members(numbers)))


def product(first: FST, second: FST, final: Callable[[bool, bool], bool], follow: Callable[..., object]) -> FST:
    """pyfoma's product, given up once it has too many states."""
    visits, most = count(1), limits.RULE_STATES.value

    def visit(finals: tuple[bool, bool]) -> bool:
        if next(visits) > most:
            raise TooManyStates
        return final(*finals)

    return first.product(second, finalf=visit, oplus=lambda *_: 0.0, pathfollow=follow)


def _classes(label_sets: Iterable[Labels]) -> list[Labels]:
    """The coarsest partition of which each set is a union. ε stays first and alone."""
    classes, covered = [NO_INPUT], NO_INPUT
    for labels in dict.fromkeys(label_sets):
        classes = [part for block in classes for part in (block & labels, block & ~labels) if part]
        if labels & ~covered:
            classes.append(labels & ~covered)
            covered |= labels
    return classes


def _compute(operation: Callable[..., FST] | None, operands: tuple[Language, ...]) -> Language:
    automaton = _from_fst(operation(*map(_to_fst, operands))) if operation else to_automaton(operands[0])
    # pyfoma's own determinization has no bound, and it and the minimization take quadratic time.
    deterministic = determinize_within(automaton, limits.RULE_STATES.value)
    if deterministic is None:
        raise TooManyStates
    return _from_automaton(minimize(deterministic))


_remembered = lru_cache(maxsize=4096)(_compute)


def _to_fst(language: Language) -> FST:
    """The language has no ε arcs. Symbols are numbers, so none is a wildcard or a flag."""
    fst = FST()
    states = [fst.initialstate, *(State() for _ in language[1:])]
    fst.states = set(states)
    for state, (final, arcs) in zip(states, language, strict=True):
        if final:
            state.finalweight = 0.0
            fst.finalstates.add(state)
        for labels, target in arcs:
            for label in members(labels):
                state.add_transition(states[target], (str(label),))
    return fst


def _from_fst(fst: FST) -> Automaton:
    states = [fst.initialstate, *(fst.states - {fst.initialstate})]
    numbers = {state: number for number, state in enumerate(states)}
    return Automaton.from_states(
        (
            state in fst.finalstates,
            [(int(label[0] or EPSILON), numbers[arc.targetstate]) for label, arc in state.all_transitions()],
        )
        for state in states
    )


def _from_automaton(automaton: Automaton) -> Language:
    nodes = []
    for state, final in enumerate(automaton.finals):
        arcs: dict[int, Labels] = {}
        for label, target in automaton.arcs(state):
            arcs[target] = arcs.get(target, 0) | 1 << label
        nodes.append(Node(bool(final), tuple((labels, target) for target, labels in arcs.items())))
    return tuple(nodes)
