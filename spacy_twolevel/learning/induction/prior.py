"""How likely a lemma and its class are before any form is seen."""

import math
from collections.abc import Hashable

import numpy as np

from spacy_twolevel.compiler.stem_model import START, StemModel
from spacy_twolevel.learning.induction.likelihood import Floats, Indices
from spacy_twolevel.learning.induction.models import ClassModel
from spacy_twolevel.learning.induction.paradigms import ClassParadigm

_ORDER = 4
_SUPPORT = 3


class Prior:
    """Costs are −ln probabilities. Names are spelled unlike other words, so each group has its own letter model."""

    def __init__(self, models: list[ClassModel], paradigms: list[ClassParadigm]) -> None:
        self._paradigms = paradigms
        self._capitalised = np.array([paradigm.capitalised for paradigm in paradigms])
        groups = {flag: [model for model in models if model.lemma[0].isupper() == flag] for flag in (False, True)}
        self._spellers = {
            flag: _SpellingCosts(group, len(group) / len(models)) for flag, group in groups.items() if group
        }

    def form_costs(self, forms: list[str]) -> Floats:
        """Of spelling each form out. Starts a new set of forms, with which earlier ones share no stem."""
        for speller in self._spellers.values():
            speller.forget()
        costs = [[speller[form] for form in forms] for speller in self._spellers.values()]
        return np.array(costs, dtype=np.float32).min(axis=0)

    def costs(self, stems: list[str], stem_numbers: Indices, paradigms: Indices) -> Floats:
        costs = np.zeros(len(paradigms), dtype=np.float32)
        for flag, speller in self._spellers.items():
            own = self._capitalised[paradigms] == flag
            used, stem_of = np.unique(stem_numbers[own], return_inverse=True)
            texts = [stems[stem] for stem in used.tolist()]
            contexts, context_of = np.unique(
                [speller.model.context(START + text) for text in texts], return_inverse=True
            )
            pairs, pair_of = np.unique(context_of[stem_of] * len(self._paradigms) + paradigms[own], return_inverse=True)
            names = contexts.tolist()
            endings = [
                speller.ending_cost(names[context], self._paradigms[paradigm])
                for context, paradigm in (divmod(pair, len(self._paradigms)) for pair in pairs.tolist())
            ]
            costs[own] = np.array([speller[text] for text in texts])[stem_of] + np.array(endings)[pair_of]
        return costs


class _SpellingCosts(dict[str, float]):
    """The cost of each start of a word, worked out when it is asked for."""

    def __init__(self, models: list[ClassModel], share: float) -> None:
        self.model: StemModel[Hashable] = StemModel(
            [(known.lemma.lower(), known.kind) for known in models], _ORDER, _SUPPORT
        )
        self._share = share
        self._endings: dict[tuple[str, str], tuple[float, str]] = {}

    def forget(self) -> None:
        self.clear()
        self[""] = -math.log(self._share)

    def __missing__(self, text: str) -> float:
        self[text] = cost = self[text[:-1]] + self.model.cost(START + text[:-1], text[-1])
        return cost

    def ending_cost(self, context: str, paradigm: ClassParadigm) -> float:
        key = (context, paradigm.lemma_ending)
        if key not in self._endings:
            text = context + paradigm.lemma_ending
            letters = sum(self.model.cost(text[:end], text[end]) for end in range(len(context), len(text)))
            self._endings[key] = letters, self.model.context(text)
        letters, last = self._endings[key]
        return letters + self.model.cost(last, paradigm.kind)
