"""Paradigms with open stems, made by running the grammar on known words of each class."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from spacy_twolevel.automata.machine import WEIGHT_UNIT, Machine
from spacy_twolevel.grammar.lexicon import Entry
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.learning.induction.models import ClassModel, Kind, OpenGrammar
from spacy_twolevel.learning.induction.survey import Usage

_CELLS = 260
"""So many of the commonest tag forms of a part of speech make its paradigm."""
_TAG_COST = 0.2
"""Where neither corpus nor weights tell, a form with more tags is taken to be rarer."""
_GRAMMAR_TRUST = 5
"""The grammar's own weights count for as much as this many words of the corpus."""
_MODELS_PER_ENDING = 3
_ENDING = 2
_FEW_MODELS = 200
"""With fewer known words than this, a class is not taken to be closed to the letters that none of them ends in."""
_SEARCH_STEPS = 200_000
_MARK = "model "

Shares = dict[str, float]
"""Tag forms without their lemma, each with its share of a word's occurrences."""


@dataclass(frozen=True, eq=False)
class ClassParadigm:
    kind: Kind
    lemma_ending: str
    shares: dict[tuple[str, str], float]
    """ln of the share of each form, by what stands before and after the stem."""
    capitalised: bool
    last_letters: set[str]
    """Those that a stem may end in."""


class _Form(NamedTuple):
    surface: str
    tags: str
    weight: float


def build_paradigms(grammar: OpenGrammar, usages: dict[str, Usage], letters: Collection[str]) -> list[ClassParadigm]:
    models, frame = grammar.models, grammar.frame
    sample = _sample(models)
    stems = defaultdict(list)
    for number, model in enumerate(sample):
        for name, entry in model.entries:
            tags = (f"{_MARK}{number}", *(tag if len(tag) > 1 else EMPTY for tag in entry.tags))
            stems[frame.entrance(name)].append(Entry(tags, (EMPTY, *entry.deep), entry.continuation))
    walker = _Walker(grammar.compile(frame.around(stems)))
    groups = defaultdict(list)
    for number, model in enumerate(sample):
        groups[model.kind.pos].append(number)
    paradigms: dict[object, ClassParadigm] = {}
    for pos, numbers in groups.items():
        commonest = Counter(sample[number].kind for number in numbers).most_common(3)
        typical = [next(number for number in numbers if sample[number].kind == kind) for kind, _ in commonest]
        shares = _blend(walker.lightest(typical), usages.get(pos, Usage({}, 0)))
        for number, forms in walker.forms(numbers, shares).items():
            if found := _paradigm(sample[number], forms, shares):
                key = (found.kind, found.lemma_ending, found.capitalised, frozenset(found.shares))
                paradigms.setdefault(key, found).last_letters.update(found.last_letters)
    # A class is open to the same letters in every part of speech.
    shared: dict[tuple[str, str], set[str]] = defaultdict(lambda: set(letters if len(models) < _FEW_MODELS else ()))
    for paradigm in paradigms.values():
        shared[paradigm.kind.inflection, paradigm.lemma_ending] |= paradigm.last_letters
    for paradigm in paradigms.values():
        paradigm.last_letters.update(shared[paradigm.kind.inflection, paradigm.lemma_ending])
    return list(paradigms.values())


def _sample(models: list[ClassModel]) -> list[ClassModel]:
    """A few words for each class and ending, as unlike in their letters as can be: rules may look far into a stem."""
    groups = defaultdict(list)
    for model in models:
        groups[model.kind, model.lemma[-_ENDING:], model.lemma[0].isupper()].append(model)
    sample = []
    for group in groups.values():
        # Each next word has the fewest letters in common with those before it.
        used: set[str] = set()
        for _ in range(min(len(group), _MODELS_PER_ENDING)):
            model = min(group, key=lambda model: len(used.intersection(model.lemma)) / len(set(model.lemma)))
            group.remove(model)
            sample.append(model)
            used.update(model.lemma)
    return sample


def _blend(weights: dict[str, float], usage: Usage) -> Shares:
    prior = {tags: math.exp(-weight) for tags, weight in weights.items()}
    total = sum(prior.values()) or 1
    shares: Counter[str] = Counter()
    shares.update({tags: share / total * _GRAMMAR_TRUST for tags, share in prior.items()})
    shares.update({tags: share * usage.words for tags, share in usage.shares.items()})
    return dict(shares.most_common(_CELLS))


def _paradigm(model: ClassModel, forms: list[_Form], shares: Shares) -> ClassParadigm | None:
    cell_totals: dict[str, float] = defaultdict(float)
    for form in forms:
        cell_totals[form.tags] += math.exp(-form.weight)
    surfaces: dict[str, float] = defaultdict(float)
    for form in forms:
        if share := shares[form.tags] * math.exp(-form.weight):
            surfaces[form.surface.lower()] += share / cell_totals[form.tags]
    lemma = model.lemma.lower()
    stem = model.stem.lower()
    while not all(stem in surface for surface in surfaces):
        stem = stem[:-1]
    if not stem or not surfaces:
        return None
    total = sum(surfaces.values())
    cells = {surface.partition(stem)[::2]: math.log(share / total) for surface, share in surfaces.items()}
    return ClassParadigm(model.kind, lemma[len(stem) :], cells, model.lemma[0].isupper(), {stem[-1]})


class _Walker:
    """Reads forms out of a machine in which each model's stem starts with a mark, and spells no lemma."""

    def __init__(self, machine: Machine) -> None:
        self._automaton, self._labels = machine
        self._starts: dict[int, list[tuple[_Form, int]]] = defaultdict(list)
        """For each model: what may stand before its stem, and the state that follows."""
        queue = [(_Form("", "", 0.0), 0)]
        for before, state in queue:
            for label, target in self._automaton.arcs(state):
                tag, _, surface, weight = self._labels[label][:4]
                marked = tag.startswith(_MARK)
                form = _Form(
                    before.surface + surface, before.tags + tag * (not marked), before.weight + weight / WEIGHT_UNIT
                )
                if marked:
                    self._starts[int(tag.removeprefix(_MARK))].append((form, target))
                elif len(queue) < _SEARCH_STEPS // 100:
                    queue.append((form, target))

    def lightest(self, numbers: list[int]) -> dict[str, float]:
        """The lightest tag forms of some models, with their weights."""
        queue = sorted((form.weight, form.tags, state) for number in numbers for form, state in self._starts[number])
        seen: set[tuple[str, int]] = set()
        found: dict[str, float] = {}
        while queue and len(found) < _CELLS and len(seen) < _SEARCH_STEPS:
            total, tags, state = heapq.heappop(queue)
            if (tags, state) not in seen:
                seen.add((tags, state))
                if self._automaton.finals[state]:
                    found.setdefault(tags, total)
                for label, target in self._automaton.arcs(state):
                    tag, _, _, weight = self._labels[label][:4]
                    heapq.heappush(queue, (total + weight / WEIGHT_UNIT + _TAG_COST * bool(tag), tags + tag, target))
        return found

    def forms(self, numbers: list[int], cells: Collection[str]) -> dict[int, list[_Form]]:
        """Each model's forms that have one of these tag forms."""
        beginnings = {tags[:end] for tags in cells for end in range(len(tags) + 1)}
        known: dict[tuple[int, str], list[_Form]] = {}

        def rests(state: int, tags: str, before: str = "", weight: float = 0.0) -> list[_Form]:
            arcs = list(self._automaton.arcs(state))
            while len(arcs) == 1 and not self._automaton.finals[state] and not self._labels[arcs[0][0]].tag:
                label, state = self._labels[arcs[0][0]], arcs[0][1]
                before, weight = before + label.surface, weight + label.weight / WEIGHT_UNIT
                arcs = list(self._automaton.arcs(state))
            if (state, tags) not in known:
                known[state, tags] = []  # A loop that adds no tag ends here.
                found = [_Form("", tags, 0.0)] if self._automaton.finals[state] and tags in cells else []
                for number, target in arcs:
                    label = self._labels[number]
                    if tags + label.tag in beginnings:
                        found += rests(target, tags + label.tag, label.surface, label.weight / WEIGHT_UNIT)
                known[state, tags] = found
            return [_Form(before + rest, cell, weight + more) for rest, cell, more in known[state, tags]]

        return {
            number: [
                form
                for start, state in self._starts[number]
                for form in rests(state, start.tags, start.surface, start.weight)
            ]
            for number in numbers
        }
