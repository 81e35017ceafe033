"""Shares out each form's frequency between its readings, by expectation maximization."""

from array import array
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spacy_twolevel.learning.induction.survey import Segmentation

START_WEIGHT = 12.0
"""What every word weighs in the surveyed machine."""
UNSEEN = 4e-9
"""The frequency of a word that wordfreq lacks: a little less than its least."""

_BEAM = 32.0
"""Wide enough for a compound of three parts beside a proposal that will be thrown out."""
_ROUNDS = 8
_INNER_USE = 0.15
"""How much a use in a compound or a derivative counts, beside a use as a word."""
_LOPSIDED = 12
"""An inflecting word gets at most this many times as much from shared forms' commonest as from all its other forms."""


class Cells(NamedTuple):
    """How often each unit is used in each cell of its paradigm, as columns of equal length."""

    units: np.ndarray
    cells: np.ndarray
    forms: np.ndarray
    frequencies: np.ndarray


class Usage:
    """A unit is a word, or those nominals that are spelled alike but for case: forms alone cannot tell them apart."""

    def __init__(self, frequencies: list[float], units: dict[tuple[str, str], int], inflecting: np.ndarray) -> None:
        self._frequencies, self._units, self._inflecting = np.array(frequencies), units, inflecting
        self.cell_numbers: dict[str, int] = {}
        self._forms, self._cells, self._weights = array("i"), array("i"), array("f")
        self._link_parses, self._link_units = array("i"), array("i")

    def add(self, form: int, parses: Iterable[tuple[Segmentation, list[tuple[str, str]]]]) -> None:
        """Record a form's readings, each with the words that it is made of."""
        seen = set()
        lightest = None
        for parse, words in parses:
            lightest = parse.weight if lightest is None else lightest
            if parse.weight > lightest + _BEAM:
                break
            units = tuple(self._units[word] for word in words if word in self._units)
            simple = bool(units) and not parse.compound and not parse.derived
            cell = parse.tags[len("".join(words[0])) :] if simple else parse.tags if not units else ""
            if (units, cell) not in seen:
                seen.add((units, cell))
                self._link_parses.extend([len(self._forms)] * len(units))
                self._link_units.extend(units)
                self._forms.append(form)
                self._cells.append(self.cell_numbers.setdefault(cell, len(self.cell_numbers)) if simple else -1)
                self._weights.append(parse.weight - START_WEIGHT * len(units))

    def share_out(self, alive: np.ndarray) -> np.ndarray:
        """The frequency of each unit, when only some of them are words."""
        forms, parses, units = (np.asarray(column) for column in (self._forms, self._link_parses, self._link_units))
        simple = np.asarray(self._cells)[parses] >= 0
        pairs, pair_of = np.unique(units[simple].astype(np.int64) << 32 | forms[parses[simple]], return_inverse=True)
        totals = np.full(len(alive), np.exp(-START_WEIGHT))
        for _ in range(_ROUNDS):
            weights = np.where(alive, -np.log(totals + UNSEEN), 600.0)
            odds = np.exp(-np.asarray(self._weights) - np.bincount(parses, weights[units], len(forms)))
            odds[odds < 1e-200] = 0
            self._form_odds = np.bincount(forms, odds, len(self._frequencies))
            self._shares = odds / np.maximum(self._form_odds[forms], 1e-300)
            taken = (self._shares * self._frequencies[forms])[parses]
            by_form = np.bincount(pair_of, taken[simple])
            own = np.bincount(pairs >> 32, by_form, len(alive))
            # Without this, a rare word would take whatever a frequent one's form has above its usual share.
            contested = np.bincount(pair_of, self._shares[parses[simple]]) < 0.98
            commonest = np.zeros(len(alive))
            np.maximum.at(commonest, pairs >> 32, by_form * contested)
            own = np.where(self._inflecting, np.minimum(own, (own - commonest + UNSEEN) * _LOPSIDED), own)
            totals = own + _INNER_USE * np.bincount(units[~simple], taken[~simple], len(alive))
        return totals + UNSEEN

    def cells(self) -> Cells:
        """As of the last sharing out."""
        parses = np.asarray(self._link_parses)
        simple = np.asarray(self._cells)[parses] >= 0
        parses = parses[simple]
        forms = np.asarray(self._forms)[parses]
        frequencies = self._shares[parses] * self._frequencies[forms]
        return Cells(np.asarray(self._link_units)[simple], np.asarray(self._cells)[parses], forms, frequencies)

    def surprise(self) -> np.ndarray:
        """For each form, ln of how much more frequent it is than its readings expect; infinite if it has none."""
        with np.errstate(divide="ignore"):
            return np.log(self._frequencies) - np.log(self._form_odds)
