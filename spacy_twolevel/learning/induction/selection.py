"""The search for stems: every way to cut each form into a stem and a paradigm's affixes, and the best of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spacy_twolevel.learning.induction.likelihood import FORM_GAIN, Floats, Indices, Links, absence, fit, is_explained
from spacy_twolevel.learning.induction.paradigms import ClassParadigm
from spacy_twolevel.learning.induction.prior import Prior

_RIVALS = 12
_RIVAL_MARGIN = 25.0
_HOPELESS = -12.0


class AttestedForm(NamedTuple):
    text: str
    """In lower case."""
    level: float
    new: bool
    """Whether the grammar lacks it."""
    name_odds: float = 0.0
    """ln of how much likelier its capitals are for a name than for another word."""


class Candidate(NamedTuple):
    stem: str
    paradigm: ClassParadigm
    score: float
    """Nats gained over leaving its forms unexplained."""

    @property
    def lemma(self) -> str:
        return self.stem + self.paradigm.lemma_ending


class Selection(NamedTuple):
    candidates: list[Candidate]
    """The best, then its rivals for the same forms."""
    forms: list[str]
    """Those that no better choice explains, commonest first."""


class StemSearch:
    def __init__(self, paradigms: list[ClassParadigm], prior: Prior, least_forms: int) -> None:
        self._paradigms = paradigms
        self._prior = prior
        self._absences = np.stack([absence(list(paradigm.shares.values())) for paradigm in paradigms])
        self._least_forms = np.array([min(least_forms, len(paradigm.shares)) for paradigm in paradigms])
        self._names = np.array([paradigm.capitalised for paradigm in paradigms])
        slots = defaultdict(list)
        for number, paradigm in enumerate(paradigms):
            for (prefix, suffix), share in paradigm.shares.items():
                for letter in paradigm.last_letters:
                    slots[prefix, letter + suffix].append((number, share))
        self._affixes: dict[str, dict[str, int]] = defaultdict(dict)
        for number, (prefix, ending) in enumerate(slots):
            self._affixes[prefix][ending] = number
        self._longest = max(len(ending) for _, ending in slots)
        self._slot_counts = np.array([len(found) for found in slots.values()])
        self._slot_starts = np.cumsum(self._slot_counts) - self._slot_counts
        self._slot_paradigms = np.array([number for found in slots.values() for number, _ in found])
        self._slot_shares = np.array([share for found in slots.values() for _, share in found], dtype=np.float32)

    def groups(self, forms: list[AttestedForm]) -> list[list[AttestedForm]]:
        """Sets of forms that no stem has in common, each sorted from the commonest."""
        groups = defaultdict(list)
        for form in sorted(forms, key=lambda form: (-form.level, form.text)):
            groups[form.text[0] if len(self._affixes) == 1 else ""].append(form)
        return [group for group in groups.values() if any(form.new for form in group)]

    def choices(self, forms: list[AttestedForm]) -> Iterator[Selection]:
        """Choose greedily, in rounds: a candidate is taken once it is the best for all its unexplained forms."""
        levels = np.array([form.level for form in forms], dtype=np.float32)
        odds = np.array([form.name_odds for form in forms], dtype=np.float32)
        new = np.array([form.new for form in forms])
        stems, keys, links = self._link(forms, new)
        form_costs = self._prior.form_costs([form.text * form.new for form in forms])
        costs = None
        while True:
            paradigms = keys % len(self._paradigms)
            kept = _sums(new[links.forms], links) >= self._least_forms[paradigms]
            if not kept.any():
                return
            keys, paradigms, links = keys[kept], paradigms[kept], links.only(kept)
            scores, sizes = fit(links, self._absences[paradigms], levels, new)
            # The stem is spelled out in place of one form, whose gain is therefore taken back. Rivals are compared
            # by the dearest form that they save, but only the cheapest is sure to be saved.
            dearest = np.maximum.reduceat((form_costs * new)[links.forms], links.starts)
            unsure = dearest - np.minimum.reduceat(np.where(new, form_costs, np.inf)[links.forms], links.starts)
            scores += dearest - FORM_GAIN
            scores += np.where(self._names[paradigms], _sums((odds * new)[links.forms], links), 0)
            costs = self._prior.costs(stems, keys // len(self._paradigms), paradigms) if costs is None else costs[kept]
            scores -= costs

            owners = links.owners()
            claims = new[links.forms] & is_explained(levels[links.forms] - links.shares - sizes[owners])
            ranks = np.empty(len(keys), dtype=np.int64)
            ranks[np.argsort(scores, kind="stable")] = np.arange(len(keys))
            best = np.full(len(forms), -1)
            np.maximum.at(best, links.forms[claims], ranks[owners[claims]])
            viable = (scores - unsure > _HOPELESS) & (_sums(claims, links) >= self._least_forms[paradigms])
            taken = viable & (_sums(claims & (best[links.forms] != ranks[owners]), links) == 0)

            won: dict[int, list[int]] = defaultdict(list)
            gained = claims & taken[owners]
            for owner, form in zip(owners[gained].tolist(), links.forms[gained].tolist(), strict=True):
                won[owner].append(form)
            rivals = _rivals(won, links.forms[claims], owners[claims], scores, len(forms))
            for owner, own_forms in won.items():
                ranked = sorted(rivals[own_forms[0]], key=lambda rival: -ranks[rival])[: _RIVALS + 1]
                candidates = [
                    self._candidate(stems, int(keys[rival]), float(scores[rival] - unsure[owner])) for rival in ranked
                ]
                yield Selection(candidates, [forms[form].text for form in own_forms])
            new[links.forms[gained]] = False
            kept = viable & ~taken
            keys, costs, links = keys[kept], costs[kept], links.only(kept)

    def _link(self, forms: list[AttestedForm], new: NDArray[np.bool_]) -> tuple[list[str], Indices, Links]:
        """The stems; a key for each pair of stem and paradigm that has a form; and those forms."""
        stems: dict[str, int] = {}
        cuts = []
        for prefix, endings in self._affixes.items():
            for number, form in enumerate(forms):
                if form.text.startswith(prefix):
                    text = form.text[len(prefix) :]
                    for last in range(max(0, len(text) - self._longest), len(text)):
                        if (slot := endings.get(text[last:])) is not None:
                            cuts.append((stems.setdefault(text[: last + 1], len(stems)), number, slot))
        table = np.array(cuts, dtype=np.int64).reshape(-1, 3)
        table = table[np.bincount(table[:, 0], new[table[:, 1]])[table[:, 0]] > 0]
        stem_of, form_of, slot_of = table[np.argsort(table[:, 1], kind="stable")].T
        counts = self._slot_counts[slot_of]
        places = np.arange(counts.sum()) + np.repeat(self._slot_starts[slot_of] - np.cumsum(counts) + counts, counts)
        keys = np.repeat(stem_of, counts) * len(self._paradigms) + self._slot_paradigms[places]
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        links = Links(starts, np.repeat(form_of, counts)[order], self._slot_shares[places[order]])
        return list(stems), keys[starts], links

    def _candidate(self, stems: list[str], key: int, score: float) -> Candidate:
        stem, paradigm = divmod(key, len(self._paradigms))
        return Candidate(stems[stem], self._paradigms[paradigm], score)


def _sums(values: NDArray[np.generic], links: Links) -> Floats:
    return np.add.reduceat(values, links.starts, dtype=np.float32) if len(values) else np.zeros(0, np.float32)


def _rivals(
    won: dict[int, list[int]], forms: Indices, owners: Indices, scores: Floats, size: int
) -> dict[int, list[int]]:
    """For the commonest form of each winner, the candidates that claim it and are not far behind."""
    bars = np.full(size, math.inf)
    bars[[own[0] for own in won.values()]] = scores[list(won)] - _RIVAL_MARGIN
    close = scores[owners] >= bars[forms]
    rivals = defaultdict(list)
    for form, owner in zip(forms[close].tolist(), owners[close].tolist(), strict=True):
        rivals[form].append(owner)
    return rivals
