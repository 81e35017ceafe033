"""A machine or a rule as a transducer with two sides."""

from array import array
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.flags import split_flags
from spacy_twolevel.automata.machine import EMPTY, OTHER, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton


class Arc(NamedTuple):
    input: str
    output: str
    weight: int = 0


class Projection(NamedTuple):
    automaton: Automaton
    labels: list[Arc]
    symbols: set[str]
    """What `OTHER` does not stand for. Some of these may be on no arc."""


def project(machine: Machine, tapes: tuple[int, int]) -> Projection:
    """Paths that differed only on the third tape become one, or other tools would give their result twice."""
    numbers = {Arc(EMPTY, EMPTY): 0}
    machine = _with_flag_arcs(machine)
    arcs = [Arc(label.on(tapes[0]), label.on(tapes[1]), label.weight) for label in machine.labels]
    renumbered = [numbers.setdefault(arc, len(numbers)) for arc in arcs]
    automaton = machine.automaton._replace(labels=array("i", map(renumbered.__getitem__, machine.automaton.labels)))
    symbols = {symbol for label in machine.labels for symbol in label[:3]}
    return Projection(minimize(automaton), list(numbers), symbols - {EMPTY, OTHER})


def _with_flag_arcs(machine: Machine) -> Machine:
    """Each flag on all tapes of an arc of its own, which is where other tools look for it."""
    if not any(label.flags for label in machine.labels):
        return machine
    table, automaton = LabelTable(), machine.automaton
    chains = [
        [*(table[Label(flag, flag, flag)] for flag in split_flags(label.flags)), table[label._replace(flags="")]]
        for label in machine.labels
    ]
    states = [(bool(final), list[tuple[int, int]]()) for final in automaton.finals]
    for state in range(automaton.state_count):
        for label, target in automaton.arcs(state):
            for later in chains[label][:0:-1]:
                states.append((False, [(later, target)]))
                target = len(states) - 1
            states[state][1].append((chains[label][0], target))
    return Machine(Automaton.from_states(states), list(table))


def rule_transducer(rules: CompiledRules, rule: RuleAutomaton) -> Projection:
    """From deep to surface symbols."""
    symbols = {symbol for pair in rules.pairs for symbol in pair}
    return Projection(rule.automaton, [Arc(*pair) for pair in rules.pairs], symbols - {EMPTY, OTHER})


def label_classes(transducer: Projection) -> list[list[int]]:
    """The labels of a deterministic transducer that every state treats alike, with the largest group last."""
    rows = [dict(transducer.automaton.arcs(state)) for state in range(transducer.automaton.state_count)]
    classes: dict[tuple[int | None, ...], list[int]] = {}
    for label in range(1, len(transducer.labels)):
        classes.setdefault(tuple(row.get(label) for row in rows), []).append(label)
    return sorted(classes.values(), key=len)
