"""Builds each of a compiled grammar's transducers when it is first needed, and keeps it."""

from dataclasses import replace
from functools import partial

from spacy_twolevel import limits
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SURFACE
from spacy_twolevel.automata.orient import Oriented
from spacy_twolevel.automata.paths import number_symbols
from spacy_twolevel.automata.vector import COMPILED
from spacy_twolevel.errors import warn
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.analyzer import Analyzer
from spacy_twolevel.runtime.cache import cached
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.plan import Plan, build_transducer, tapes
from spacy_twolevel.runtime.storage import dump_transducer, load_transducer

_WORTH_CACHING = 50_000  # arcs

if not COMPILED:
    warn("spacy-twolevel was installed without a C compiler: the results are the same, but lookup is far slower")


class Transducers:
    def __init__(self, compiled: CompiledGrammar, plan: Plan) -> None:
        self.compiled, self.plan = compiled, plan
        self._lock = ForkSafeLock()
        self._built = dict(compiled.ready)

    def transducer(self, name: str) -> Oriented:
        budget = self.plan.budget(name)
        key = f"{name} {budget} {limits.DETERMINIZED_STATES.value if budget else 0}"
        key += " reduced" * (name in self.plan.reduced)
        machine = self.compiled.machine_for(name)
        with self._lock:
            if key not in self._built:
                build = partial(self._build, name, budget)
                if self.compiled.digest and machine.automaton.arc_count > _WORTH_CACHING:
                    load = partial(load_transducer, machine)
                    self._built[key] = cached(f"{self.compiled.digest} {key}", lambda: dump_transducer(build()), load)
                else:
                    self._built[key] = build()
            return self._built[key]

    def lookup(self, name: str, numbers: dict[str, int] | None = None) -> Lookup:
        """A new lookup, which runs `name` in as many steps as the plan has for it."""
        steps = [self.transducer(step).transducer for step in self.plan.steps(name)]
        return Lookup(self.compiled.machine_for(name), tapes(name)[0], steps, numbers)

    def analyzer(self, pruned: bool = True) -> Analyzer:
        settings = self.compiled.settings if pruned else replace(self.compiled.settings, beam=None)
        machine, guesser = self.compiled.machine, self.compiled.guesser
        numbers = number_symbols(machine.labels + (guesser.labels if guesser else []))
        guessing = guesser and Lookup(guesser, SURFACE, [self._guesser().transducer], numbers)
        return Analyzer(self.lookup("s2t", numbers), guessing, settings, numbers)

    def for_analysis(self) -> dict[str, Oriented]:
        """What to store with the grammar so that it analyzes at once under this plan."""
        self.analyzer()
        return {key: oriented for key, oriented in self._built.items() if key.startswith(("s2t", "guesser"))}

    def _build(self, name: str, budget: int) -> Oriented:
        report(f"Determinizing {name}" if budget else f"Building {name}", 5, 6)
        machine, settings = self.compiled.machine_for(name), self.compiled.settings
        return build_transducer(machine, settings, name, budget, name in self.plan.reduced)

    def _guesser(self) -> Oriented:
        """Never determinized: open stems leave every reading undecided until the word ends."""
        assert self.compiled.guesser
        with self._lock:
            if "guesser" not in self._built:
                self._built["guesser"] = build_transducer(self.compiled.guesser, self.compiled.settings, "s2t", 0)
            return self._built["guesser"]
