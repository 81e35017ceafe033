"""Finds few and short contexts that hold at the right places of the examples and at none of the wrong ones."""

from collections.abc import Container, Sequence
from heapq import nlargest
from typing import NamedTuple

from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.learning.contexts import Describer
from spacy_twolevel.learning.views import RIGHT_ANYWHERE, WORD_END, Condition, Context, may_join

Sites = int
"""A set of a morphophoneme's sites, as bits."""

_BEAM = 8
_SEEDS = 3
_COST_OF_A_CONTEXT = 1.0
_FAVOUR = 0.25


class Site(NamedTuple):
    """A place where a morphophoneme stands. Both sides run outward from it."""

    left: tuple[Pair, ...]
    right: tuple[Pair, ...]


class Found(NamedTuple):
    context: Context
    sites: Sites
    cost: float


class Separator:
    def __init__(self, sites: Sequence[Site], describer: Describer) -> None:
        self._all = (1 << len(sites)) - 1
        self._conditions = [describer.conditions(*site) for site in sites]
        self._holds: dict[Condition, Sites] = {}
        self._literals = [describer.literal(*site) for site in sites]
        for number, (conditions, (left, right)) in enumerate(zip(self._conditions, self._literals, strict=True)):
            for condition in (*conditions, *left, *right):
                self._holds[condition] = self._holds.get(condition, 0) | 1 << number

    def cover(self, right: Sites, wrong: Sites, favoured: Container[str]) -> list[Found]:
        """Takes the context that is worth most, until all of `right` is covered. `favoured` terms cost less."""
        chosen, left = [], right
        while left:
            seeds = [number for number in range(left.bit_length()) if left >> number & 1]
            tried = (self._best_at(seed, left, wrong, favoured) for seed in seeds[:: -(-len(seeds) // _SEEDS)])
            chosen.append(max(tried, key=lambda found: _worth(found, left)))
            left &= ~chosen[-1].sites
        return _without_redundant(chosen, right)

    def _best_at(self, seed: int, right: Sites, wrong: Sites, favoured: Container[str]) -> Found:
        """Starts from the shortened context of one site, and looks for a more general one among its classes."""
        best = self._shortened(seed, wrong)
        best_worth = _worth(best, right)
        options = [
            (condition, self._holds[condition], condition.cost - _FAVOUR * _is_favoured(condition, favoured))
            for condition in self._conditions[seed]
            if wrong & ~self._holds[condition]
        ]
        beam = [Found((), self._all, 0.0)]
        while beam:
            longer: dict[Sites, tuple[float, Found]] = {}
            for context, sites, cost in beam:
                for condition, holds, price in options:
                    narrowed = sites & holds
                    covered, total = (narrowed & right).bit_count(), cost + price
                    worth = covered / (_COST_OF_A_CONTEXT + total)
                    if worth <= best_worth or not (sites ^ narrowed) & wrong or not may_join(context, condition):
                        continue
                    found = Found((*context, condition), narrowed, total)
                    if not (errors := (narrowed & wrong).bit_count()):
                        best, best_worth = found, worth
                    elif narrowed not in longer or total < longer[narrowed][1].cost:
                        longer[narrowed] = (worth * covered / (covered + errors), found)
            beam = [found for _, found in nlargest(_BEAM, longer.values(), key=lambda scored: scored[0])]
        return best

    def _shortened(self, seed: int, wrong: Sites) -> Found:
        """The paper's raw context: the whole word, cut back on the left and then the right while it still decides."""
        left, right = self._literals[seed]
        left = self._cut(left, self._where(right), wrong)
        context = left + self._cut(right, self._where(left), wrong)
        return Found(context, self._where(context), sum(condition.cost for condition in context))

    def _cut(self, side: Context, sites: Sites, wrong: Sites) -> Context:
        for length, condition in enumerate(side):
            if not sites & wrong:
                return side[:length]
            sites &= self._holds[condition]
        return side

    def _where(self, context: Context) -> Sites:
        sites = self._all
        for condition in context:
            sites &= self._holds[condition]
        return sites


def _worth(found: Found, right: Sites) -> float:
    return (found.sites & right).bit_count() / (_COST_OF_A_CONTEXT + found.cost)


def _without_redundant(chosen: list[Found], right: Sites) -> list[Found]:
    kept = list(chosen)
    for found in sorted(chosen, key=lambda found: found.cost, reverse=True):
        others = 0
        for other in kept:
            others |= 0 if other is found else other.sites
        if not right & ~others:
            kept.remove(found)
    return kept


def _is_favoured(condition: Condition, favoured: Container[str]) -> bool:
    return condition.place == 0 and condition.view not in (RIGHT_ANYWHERE, WORD_END) and condition.text in favoured
