"""Builds each of a compiled grammar's transducers when it is first needed, and keeps it."""

from dataclasses import replace
from functools import partial

from spacy_twolevel import limits
from spacy_twolevel.automata.detour import Detour
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SURFACE
from spacy_twolevel.automata.orient import Oriented
from spacy_twolevel.automata.paths import number_symbols
from spacy_twolevel.automata.vector import COMPILED
from spacy_twolevel.errors import warn
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.analyzer import Analyzer
from spacy_twolevel.runtime.bases import use_for_stored_readings
from spacy_twolevel.runtime.cache import cached
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.derivatives import Derivatives
from spacy_twolevel.runtime.plan import Plan, build_transducer, tapes
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.storage import dump_transducer, load_transducer

_WORTH_CACHING = 50_000  # arcs

if not COMPILED:
    warn("spacy-twolevel was installed without a C compiler: the results are the same, but lookup is far slower")


class Transducers:
    def __init__(self, compiled: CompiledGrammar, plan: Plan) -> None:
        self.compiled, self.plan = compiled, plan
        self._own = replace(compiled, beside=None)  # Words beside the machine are found by a detour.
        self._lock = ForkSafeLock()
        self._built = dict(compiled.ready)
        self._unpruned: Analyzer | None = None
        self._analyzing = ForkSafeLock()
        self.find_bases = Derivatives(compiled.settings, self._all_readings).bases
        if compiled.settings.derivations:
            use_for_stored_readings(self.find_bases)

    def transducer(self, name: str) -> Oriented:
        budget = self.plan.budget(name)
        key = f"{name} {budget} {limits.DETERMINIZED_STATES.value if budget else 0}"
        key += " reduced" * (name in self.plan.reduced)
        machine = self._own.machine_for(name)
        with self._lock:
            if key not in self._built:
                build = partial(self._build, name, budget)
                if self._own.machine_digest and machine.automaton.arc_count > _WORTH_CACHING:
                    load = partial(load_transducer, machine)
                    name_in_cache = f"{self._own.machine_digest} {key}"
                    self._built[key] = cached(name_in_cache, lambda: dump_transducer(build()), load)
                else:
                    self._built[key] = build()
            return self._built[key]

    def lookup(self, name: str, numbers: dict[str, int] | None = None) -> Lookup:
        """A new lookup, which runs `name` in as many steps as the plan has for it."""
        steps = [self.transducer(step).transducer for step in self.plan.steps(name)]
        machine, tape = self._own.machine_for(name), tapes(name)[0]
        if not (beside := self.compiled.beside):
            return Lookup(machine, tape, steps, numbers)
        numbers = numbers or number_symbols(machine.labels + beside.uncomposed.labels)
        lookup = Lookup(machine, tape, steps, numbers)
        lookup.use_detour(Detour(beside.uncomposed, tape, numbers))
        return lookup

    def for_grammar(self, compiled: CompiledGrammar) -> "Transducers":
        """Those of a grammar that may have the same machine, with all that is built already."""
        transducers = Transducers(compiled, self.plan)
        if compiled.machine is self.compiled.machine:
            transducers._built, transducers._lock = self._built, self._lock
        return transducers

    def analyzer(self, pruned: bool = True) -> Analyzer:
        settings = self.compiled.settings if pruned else replace(self.compiled.settings, beam=None)
        machine, guesser = self.compiled.machine, self.compiled.guesser
        added = self.compiled.beside.uncomposed.labels if self.compiled.beside else []
        numbers = number_symbols(machine.labels + (guesser.labels if guesser else []) + added)
        guessing = guesser and Lookup(guesser, SURFACE, [self._guesser().transducer], numbers)
        return Analyzer(self.lookup("s2t", numbers), guessing, settings, numbers)

    def for_analysis(self) -> dict[str, Oriented]:
        """What to store with the grammar so that it analyzes at once under this plan."""
        self.analyzer()
        return {key: oriented for key, oriented in self._built.items() if key.startswith(("s2t", "guesser"))}

    def _all_readings(self, word: str) -> list[Reading]:
        with self._analyzing:
            self._unpruned = self._unpruned or self.analyzer(pruned=False)
            return parse_record(self._unpruned.records([word], False)[0])

    def _build(self, name: str, budget: int) -> Oriented:
        report(f"Determinizing {name}" if budget else f"Building {name}", 5, 6)
        machine, settings = self._own.machine_for(name), self.compiled.settings
        return build_transducer(machine, settings, name, budget, name in self.plan.reduced)

    def _guesser(self) -> Oriented:
        """Never determinized: open stems leave every reading undecided until the word ends."""
        assert self.compiled.guesser
        with self._lock:
            if "guesser" not in self._built:
                self._built["guesser"] = build_transducer(self.compiled.guesser, self.compiled.settings, "s2t", 0)
            return self._built["guesser"]
