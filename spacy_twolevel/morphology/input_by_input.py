"""Lookup in rules whose intersection is too large to build: they are composed with each input in turn."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from spacy_twolevel.automata.machine import SURFACE
from spacy_twolevel.compiler.rules_alone import intersection_for
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar, Parts
from spacy_twolevel.runtime.plan import Plan, tapes
from spacy_twolevel.runtime.spellings import possible_spellings
from spacy_twolevel.runtime.transducers import Transducers


class InputByInput:
    """Stands in for an engine's analyzers and lookups."""

    def __init__(self, parts: Parts) -> None:
        self.analyzer = self.unpruned_analyzer = _Analyzer(parts)
        self._parts = parts

    def lookup(self, name: str) -> tuple["_Lookup", int]:
        return _Lookup(self._parts, name), tapes(name)[1]


class _Analyzer(NamedTuple):
    parts: Parts

    def records(self, words: Sequence[str], guess: bool) -> list[str]:
        return [self._record(word) for word in words]

    def _record(self, word: str) -> str:
        tried = set(possible_spellings(word, self.parts.settings))
        return _transducers(self.parts, tried, SURFACE).analyzer().records([word], False)[0]


class _Lookup(NamedTuple):
    parts: Parts
    name: str

    def apply(self, texts: Sequence[str], output: int, weighted: bool = False) -> list[list[Any]]:
        lookups = (_transducers(self.parts, {text}, tapes(self.name)[0]).lookup(self.name) for text in texts)
        return [lookup.apply([text], output, weighted)[0] for lookup, text in zip(lookups, texts, strict=True)]


def _transducers(parts: Parts, texts: set[str], tape: int) -> Transducers:
    return Transducers(CompiledGrammar(intersection_for(parts.rules, texts, tape), parts.settings), Plan.parse([]))
