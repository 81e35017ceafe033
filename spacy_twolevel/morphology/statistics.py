"""Measures the transducers of determinization plans, in the terms of chapter 8 of Härkönen's thesis."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.orient import NOT_REDUCED, Oriented
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.plan import build_transducer, tapes


class PlanStep(NamedTuple):
    name: str
    determinized: bool
    reduced: bool = False


ANALYSIS_PLANS = [
    *((PlanStep("s2d", first), PlanStep("d2t", second)) for first in (False, True) for second in (False, True)),
    (PlanStep("s2t", False),),
    (PlanStep("s2t", True),),
]


class Size(NamedTuple):
    states: int
    arcs: int
    bytes: int
    build_seconds: float


class Run(NamedTuple):
    visited: int
    seconds: float


class Statistics:
    """Builds each transducer once, never from the cache, so that its time is real."""

    def __init__(self, compiled: CompiledGrammar, byte_budget: int) -> None:
        self._compiled, self._byte_budget = compiled.composed(), byte_budget
        self._built: dict[PlanStep, tuple[Oriented, float]] = {}

    def size(self, *steps: PlanStep) -> Size:
        built = [self._build(step) for step in steps]
        transducers = [oriented.transducer for oriented, _ in built]
        return Size(
            sum(transducer.state_count for transducer in transducers),
            sum(transducer.arc_count for transducer in transducers),
            sum(transducer.byte_count for transducer in transducers),
            sum(seconds for _, seconds in built),
        )

    def notes(self, step: PlanStep) -> list[str]:
        """Where determinization stopped short; of a reduced step, only why it could not be reduced."""
        return [note for note in self._build(step)[0].notes if note.startswith(NOT_REDUCED) == step.reduced]

    def run(self, steps: Sequence[PlanStep], inputs: Sequence[str]) -> Run:
        transducers = [self._build(step)[0].transducer for step in steps]
        lookup = Lookup(self._compiled.machine, tapes(steps[0].name)[0], transducers)
        start = time.process_time()
        for first in range(0, len(inputs), 2_000):
            lookup.apply(inputs[first : first + 2_000], tapes(steps[-1].name)[1])
        return Run(lookup.visited, time.process_time() - start)

    def _build(self, step: PlanStep) -> tuple[Oriented, float]:
        if step not in self._built:
            start, budget = time.process_time(), self._byte_budget * step.determinized
            machine, settings = self._compiled.whole_machine(), self._compiled.settings
            oriented = build_transducer(machine, settings, step.name, budget, step.reduced)
            self._built[step] = oriented, time.process_time() - start
        return self._built[step]


def plan_name(steps: Sequence[PlanStep]) -> str:
    """A star marks a determinized transducer, and two stars one that is reduced as well."""
    return " ".join(step.name + "*" * (step.determinized + step.reduced) for step in steps)
