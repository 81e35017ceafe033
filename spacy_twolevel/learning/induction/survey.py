"""What a machine makes of a corpus's forms, whatever their case."""

import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.plan import Plan

_BATCH = 20_000
_WELL_ATTESTED = 12
"""A word that is seen in this many forms tells how often each form is used."""
_ROOT = 4
"""Shares are averaged as roots of this degree: nearly a geometric mean, but one that forms never seen do not zero."""


class Segmentation(NamedTuple):
    """A reading, as little of it as induction needs."""

    tags: str
    weight: float
    compound: bool
    derived: bool


class Usage(NamedTuple):
    """What a corpus shows of one part of speech."""

    shares: dict[str, float]
    """Tag forms without their lemma, each with its share of a word's occurrences."""
    words: int


class Survey:
    def __init__(self, machine: Machine, settings: Settings, letters: Collection[str]) -> None:
        """`letters` are those of the forms, in lower case."""
        labels = [label._replace(surface=_lower(label.surface)) for label in machine.labels]
        usable = np.array([len(label.surface) != 1 or label.surface in letters for label in labels])
        machine = Machine(_trimmed(machine.automaton, usable), labels)
        self._morphology = Engine(CompiledGrammar(machine, settings), Plan.parse([]))
        self._compound, self._derived = _any_of(settings.compound_boundaries), _any_of(settings.derivations)
        self._tag = _any_of([label.tag for label in labels if len(label.tag) > 1])

    def parses(self, forms: Sequence[str]) -> Iterator[list[Segmentation]]:
        """The readings of each lower-case form, lightest first."""
        compound, derived = self._compound.search, self._derived.search
        for start in range(0, len(forms), _BATCH):
            for found in self._morphology.run("s2t", forms[start : start + _BATCH], weighted=True):
                yield [Segmentation(tags, weight, bool(compound(tags)), bool(derived(tags))) for tags, weight in found]

    def generate(self, tags: str) -> list[str]:
        return self._morphology.generate(tags)

    def lemma(self, tags: str) -> str:
        return self._tag.sub("", tags)

    def word(self, tags: str) -> tuple[str, str]:
        """The lemma and first tag of a tag form, which tell whose form it is."""
        first = self._tag.search(tags)
        return self.lemma(tags), first[0] if first else ""

    def words(self, tags: str) -> list[tuple[str, str]]:
        """The listed words in any tag form: a compound's parts, or the base of a derivative."""
        return [self.word(self._derived.split(part)[0]) for part in self._compound.split(tags)]


class UsageCounter:
    """Counts the forms of known words by their tags."""

    def __init__(self, survey: Survey, parts_of_speech: Mapping[tuple[str, str], str]) -> None:
        self._survey, self._parts_of_speech = survey, parts_of_speech
        self._counts: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))

    def add(self, parses: list[Segmentation], count: float) -> None:
        odds = [math.exp(parses[0].weight - parse.weight) for parse in parses]
        for parse, share in zip(parses, odds, strict=True):
            word = self._survey.word(parse.tags)
            self._counts[word][parse.tags.replace(word[0], "", 1)] += count * share / sum(odds)

    def usages(self) -> dict[str, Usage]:
        roots: dict[str, Counter[str]] = defaultdict(Counter)
        words: Counter[str] = Counter()
        for word, counts in self._counts.items():
            if len(counts) >= _WELL_ATTESTED and (pos := self._parts_of_speech.get(word)):
                total = sum(counts.values())
                roots[pos].update({tags: (count / total) ** (1 / _ROOT) for tags, count in counts.items()})
                words[pos] += 1
        totals = {pos: sum(root**_ROOT for root in found.values()) for pos, found in roots.items()}
        return {
            pos: Usage({tags: root**_ROOT / totals[pos] for tags, root in found.items()}, words[pos])
            for pos, found in roots.items()
        }


def _trimmed(automaton: Automaton, usable: NDArray[np.bool_]) -> Automaton:
    """Without the arcs that no form can take. Lookup then skips open-ended paths, such as those of web addresses."""
    labels, targets = np.asarray(automaton.labels), np.asarray(automaton.targets)
    kept = usable[labels]
    offsets = np.concatenate([[0], np.cumsum(kept)])[np.asarray(automaton.offsets)]
    columns = [array("i", column.astype(np.int32).tobytes()) for column in (offsets, labels[kept], targets[kept])]
    return minimize(Automaton(columns[0], columns[1], columns[2], automaton.finals))


def _lower(symbol: str) -> str:
    return symbol.lower() if len(symbol) == len(symbol.lower()) == 1 else symbol


def _any_of(symbols: Sequence[str]) -> re.Pattern[str]:
    longest_first = sorted(set(symbols), key=lambda symbol: (-len(symbol), symbol))
    return re.compile("|".join(map(re.escape, longest_first)) or "(?!)")
