"""How well a paradigm explains the counts of a stem's forms.

A form's level is the logarithm of its count over the least count that the corpus shows. A word of some size expects
each form at that size plus the logarithm of the form's share, give or take a logistic error. So a candidate gains by
each form seen near its level, and loses by each form that should have been seen and was not.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Indices = NDArray[np.int64]

FORM_GAIN = 7.0
"""What it is worth, in nats, that a form needs no explanation of its own."""

_SPREAD = 0.85
_SIZES = np.arange(-1.0, 17.0, 1.0, dtype=np.float32)
_SIZE_COST = 0.4
"""For each step in size: frequent words are fewer."""

_STEP = 0.125
_RANGE = 48
_ERRORS = np.arange(-_RANGE, _RANGE, _STEP) / _SPREAD
_BELOW = (-np.logaddexp(0, -_ERRORS)).astype(np.float32)
_AT = (FORM_GAIN - _ERRORS - 2 * np.logaddexp(0, -_ERRORS)).astype(np.float32)
# A new form is explained unless it is far too frequent. One with another explanation must only not be too rare.
_TERMS = np.stack([_BELOW, np.maximum(_AT, _BELOW)]).ravel()


class Links(NamedTuple):
    """Each form that each candidate has, grouped by candidate."""

    starts: Indices
    """Where each candidate's links begin."""
    forms: Indices
    shares: Floats
    """ln of the form's share in the candidate's paradigm."""

    def owners(self) -> Indices:
        return np.repeat(np.arange(len(self.starts)), np.diff(self.starts, append=len(self.forms)))

    def only(self, kept: NDArray[np.bool_]) -> "Links":
        lengths = np.diff(self.starts, append=len(self.forms))
        links = np.repeat(kept, lengths)
        return Links(np.cumsum(lengths[kept]) - lengths[kept], self.forms[links], self.shares[links])


def absence(shares: list[float]) -> Floats:
    """For each size, the log-likelihood that none of a paradigm's forms is seen."""
    expected = _SIZES[:, None] + np.array(shares, dtype=np.float32)
    return (_BELOW[_index(-expected)].sum(axis=1) - _SIZE_COST * _SIZES).astype(np.float32)


def fit(links: Links, absences: Floats, levels: Floats, new: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """Each candidate's log-likelihood at its likeliest size, and that size. `absences` has a row a candidate."""
    seen = _index(levels[links.forms] - links.shares) + len(_ERRORS) * new[links.forms]
    unseen = _index(-links.shares)
    scores = absences.T.copy()
    for row, size in zip(scores, _SIZES, strict=True):
        shift = int(size / _STEP)
        row += np.add.reduceat(_TERMS[seen - shift] - _BELOW[unseen - shift], links.starts)
    return scores.max(axis=0), _SIZES[scores.argmax(axis=0)]


def is_explained(errors: Floats) -> NDArray[np.bool_]:
    """Whether forms that are so much more frequent than expected still count as the candidate's."""
    return (_AT > _BELOW)[_index(errors)] | (errors < 0)


def _index(errors: Floats) -> Indices:
    return ((np.clip(errors, -_RANGE / 2, _RANGE * 0.9) + _RANGE) / _STEP + 0.5).astype(np.int64)
