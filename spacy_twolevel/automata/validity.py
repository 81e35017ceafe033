"""Checks arrays from outside, so that the kernel can run on them without checking bounds."""

import numpy as np

from spacy_twolevel.automata.automaton import Automaton, Ints
from spacy_twolevel.automata.machine import HEAVIEST, SILENT, WEIGHT_UNIT, Label, Machine
from spacy_twolevel.automata.transducer import ARC_SIZE, FIRST_SYMBOL, INPUT, OUTPUT, TARGET, Transducer

_LONGEST_OUTPUT = 100_000


def check_automaton(automaton: Automaton, label_count: int) -> None:
    """Raises ValueError, as the other checks do."""
    _check_offsets(automaton.offsets, automaton.arc_count, "states")
    _require(automaton.state_count == len(automaton.offsets) - 1 > 0, "the states are miscounted")
    _require(len(automaton.targets) == automaton.arc_count, "the arcs are miscounted")
    _check_range(np.asarray(automaton.labels), label_count, "a label")
    _check_range(np.asarray(automaton.targets), automaton.state_count, "a target")
    _check_range(np.asarray(automaton.finals), 2, "a final mark")


def check_machine(machine: Machine) -> None:
    _check_labels(machine.labels)
    check_automaton(machine.automaton, len(machine.labels))


def check_transducer(transducer: Transducer, machine: Machine) -> None:
    _check_labels(transducer.labels)
    _require(transducer.state_count > 0 and len(transducer.arcs) % ARC_SIZE == 0, "the arcs are miscounted")
    _check_offsets(transducer.offsets, transducer.arc_count, "states")
    _require(len(transducer.costs) == transducer.arc_count, "the arcs' costs are miscounted")
    _check_offsets(transducer.output_starts, len(transducer.outputs), "outputs")
    _require(np.diff(transducer.output_starts).max(initial=0) <= _LONGEST_OUTPUT, "an output is too long")
    arcs = np.asarray(transducer.arcs)
    _check_range(arcs[INPUT::ARC_SIZE], FIRST_SYMBOL + len(transducer.alphabet), "an input")
    _check_range(arcs[TARGET::ARC_SIZE], transducer.state_count, "a target")
    _check_range(arcs[OUTPUT::ARC_SIZE], len(transducer.output_starts) - 1, "an output")
    _check_range(np.asarray(transducer.outputs), len(transducer.labels), "a label")
    named = {symbol for label in machine.labels for symbol in label[:3]}
    used = {symbol for label in transducer.labels for symbol in label[:3]}
    _require(named >= used.union(transducer.alphabet), "a symbol is unknown")


def _check_labels(labels: list[Label]) -> None:
    _require(labels[:1] == [SILENT], "the first label is not empty")
    for label in labels:
        symbols, weight = (*label[:3], *label[4:]), label.weight
        _require(all(isinstance(symbol, str) and "\0" not in symbol for symbol in symbols), "a symbol is not text")
        _require(type(weight) is int and abs(weight) <= HEAVIEST * WEIGHT_UNIT, "a weight is out of range")


def _check_offsets(offsets: Ints, total: int, what: str) -> None:
    values = np.asarray(offsets)
    in_order = len(values) and values[0] == 0 and values[-1] == total and (values[:-1] <= values[1:]).all()
    _require(in_order, f"the {what} are out of order")


def _check_range(values: np.ndarray, count: int, what: str) -> None:
    _require(not len(values) or values.view(np.uint32).max() < count, f"{what} is out of range")


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)
