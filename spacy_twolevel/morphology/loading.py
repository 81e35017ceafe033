"""Gets the compiled form of whatever a user names as a grammar, compiling only what the cache does not have."""

import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from spacy_twolevel.errors import TwolevelError, noting_warnings, warn
from spacy_twolevel.grammar.readers.sources import GrammarName, Sources, fingerprint, locate
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.cache import cached
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.plan import Plan
from spacy_twolevel.runtime.prebuilding import with_common_forms
from spacy_twolevel.runtime.storage import dump_grammar, load_grammar
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.text.decoding import read_bytes

_LINES_WORTH_CACHING = 2_000


def load_compiled(
    grammar: Any, lexicons: Sequence[GrammarName], resolve: bool = False, compiler: str | None = None
) -> CompiledGrammar:
    if isinstance(lexicons, (str, os.PathLike)):
        lexicons = [lexicons]
    if not isinstance(lexicons, Sequence) or not all(isinstance(path, (str, os.PathLike)) for path in lexicons):
        raise TwolevelError(f"lexicons must be a list of paths, not {lexicons!r}")
    if "pyfoma" in sys.modules and isinstance(grammar, sys.modules["pyfoma"].FST):
        compiled = _from_pyfoma(grammar)
    elif (sources := locate(grammar, resolve, compiler)).compiled:
        compiled = load_grammar(sources.compiled)
    else:
        compiled = _cached(sources.fingerprint, sources.paths(), partial(compile_sources, sources))
    return with_lexicons(ready_for_use(compiled), lexicons)


def ready_for_use(compiled: CompiledGrammar) -> CompiledGrammar:
    """A grammar as it comes from a file may have words that its machine lacks."""
    if compiled.beside or compiled.lists == compiled.composed_lists:
        return compiled
    from spacy_twolevel.morphology.word_lists.adding import reopened

    return reopened(compiled)


def with_lexicons(compiled: CompiledGrammar, names: Sequence[GrammarName]) -> CompiledGrammar:
    """Short lists are read anew each time, which is quick. What long ones give is kept in the cache."""
    if not (paths := [Path(name) for name in names]):
        return compiled
    add = partial(_with_files, compiled, paths)
    if compiled.digest and sum(read_bytes(path).count(b"\n") for path in paths) > _LINES_WORTH_CACHING:
        return ready_for_use(_cached(partial(fingerprint, paths, compiled.digest), paths, add))
    return add()


def _with_files(compiled: CompiledGrammar, paths: list[Path]) -> CompiledGrammar:
    from spacy_twolevel.morphology.word_lists.adding import add_rows, read_rows

    return add_rows(compiled, list(map(read_rows, paths)))


def _cached(key_of: Callable[[], str], paths: list[Path], compile_it: Callable[[], CompiledGrammar]) -> CompiledGrammar:
    """The warnings are the same whether or not the cache had it, even from a copy of the files in another folder."""
    key, compiled_now = key_of(), False
    numbered = {f"{path}:": f"<{number}>:" for number, path in enumerate(paths)}

    def build() -> bytes:
        nonlocal compiled_now
        with noting_warnings() as noted:
            compiled, compiled_now = compile_it(), True
        return finished(replace(compiled, warnings=[_renamed(message, numbered) for message in noted]))

    compiled = cached(key, build, load_grammar, lambda: key_of() == key)
    named = {number: path for path, number in numbered.items()}
    for message in [] if compiled_now else compiled.warnings:
        warn(_renamed(message, named))
    return compiled


def _renamed(message: str, files: dict[str, str]) -> str:
    return next((new + message.removeprefix(old) for old, new in files.items() if message.startswith(old)), message)


def compile_sources(sources: Sources) -> CompiledGrammar:
    from spacy_twolevel.compiler.build import compile_grammar
    from spacy_twolevel.compiler.conflict_reports import holding_conflicts
    from spacy_twolevel.compiler.stepwise import compile_stepwise

    report("Reading the grammar", 0, 6)
    grammar = sources.read()
    with holding_conflicts() as parts:
        compiled = compile_stepwise(grammar) if grammar.is_stepwise else compile_grammar(grammar)
        parts += [compiled.parts()] if compiled.parts else []
    return compiled


def finished(compiled: CompiledGrammar) -> bytes:
    """The compiled file, with the transducers that the default plan analyzes by."""
    if compiled.uncomposed:
        return dump_grammar(compiled)
    transducers = Transducers(compiled, Plan.parse())
    return dump_grammar(with_common_forms(replace(compiled, ready=transducers.for_analysis()), transducers))


def _from_pyfoma(fst: Any) -> CompiledGrammar:
    from spacy_twolevel.automata.bridge import from_pyfoma
    from spacy_twolevel.automata.minimize import minimize
    from spacy_twolevel.compiler.flags import settle_flags

    machine = settle_flags(from_pyfoma(fst))
    return CompiledGrammar(machine._replace(automaton=minimize(machine.automaton)))
