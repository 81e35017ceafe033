"""Underlined expressions: regular operations on automata whose strings may have diamonds in them.

A diamond before a symbol says that this string is a valid context for that occurrence of the symbol. Three labels are
reserved: ε, `DIAMOND`, and `ANY`, which stands for every symbol, so that no expression needs to know the alphabet.
Results may be nondeterministic and have ε arcs.
"""

from array import array
from collections.abc import Collection, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spacy_twolevel.automata.automaton import EPSILON, Automaton, Ints

DIAMOND = 1
ANY = 2
FIRST_SYMBOL = 3

ANYTHING = Automaton.from_states([(True, [(ANY, 0)])])
"""Σ*."""

_Numbers = NDArray[np.int32]
_Arcs = tuple[ArrayLike, ArrayLike, ArrayLike]


def one_of(symbols: Iterable[int]) -> Automaton:
    return Automaton.from_states([(False, [(symbol, 1) for symbol in symbols]), (True, [])])


def underline(automaton: Automaton, symbols: Collection[int] | None = None) -> Automaton:
    """Let diamonds stand before each symbol, or only before those given."""
    sources, labels, targets = _arcs(automaton)
    chosen = labels > DIAMOND if symbols is None else np.isin(labels, list(symbols))
    # A diamond leads to a twin of the state, which has just the underlined arcs.
    states, twins = np.unique(sources[chosen], return_inverse=True)
    first = automaton.state_count
    new = first + np.arange(len(states))
    arcs: list[_Arcs] = [
        (sources, labels, targets),
        (states, DIAMOND, new),
        (new, DIAMOND, new),
        (first + twins, labels[chosen], targets[chosen]),
    ]
    return _automaton(arcs, [automaton.finals, np.zeros(len(states))])


def concatenate(*automata: Automaton) -> Automaton:
    arcs: list[_Arcs] = []
    finals: list[ArrayLike] = []
    first = 0
    for automaton in automata[:-1]:
        following = first + automaton.state_count
        arcs += [_arcs(automaton, first), (first + np.flatnonzero(automaton.finals), EPSILON, following)]
        finals.append(np.zeros(automaton.state_count))
        first = following
    return _automaton([*arcs, _arcs(automata[-1], first)], [*finals, automata[-1].finals])


def side_by_side(automata: Sequence[Automaton]) -> tuple[Automaton, list[int]]:
    """The automata as one, unconnected, and the state at which each starts."""
    starts = np.cumsum([0, *(automaton.state_count for automaton in automata)]).tolist()[:-1]
    arcs: list[_Arcs] = [_arcs(automaton, first) for automaton, first in zip(automata, starts, strict=True)]
    return _automaton(arcs, [automaton.finals for automaton in automata]), starts


def relabel(automaton: Automaton, labels: Sequence[int]) -> Automaton:
    """Put `labels[n]` in place of each label `n`."""
    return automaton._replace(labels=_ints(np.asarray(labels)[np.asarray(automaton.labels, np.int32)]))


def _arcs(automaton: Automaton, first: int = 0) -> tuple[_Numbers, _Numbers, _Numbers]:
    """The sources, labels and targets, with states numbered from `first`."""
    sources = np.repeat(np.arange(automaton.state_count, dtype=np.int32), np.diff(automaton.offsets))
    return sources + first, np.asarray(automaton.labels, np.int32), np.asarray(automaton.targets, np.int32) + first


def _automaton(arcs: Sequence[_Arcs], finals: Sequence[ArrayLike]) -> Automaton:
    none: _Arcs = [], [], []
    columns = zip(*(np.broadcast_arrays(*part) for part in (none, *arcs)), strict=True)
    sources, labels, targets = (np.concatenate(column, dtype=np.int32, casting="unsafe") for column in columns)
    all_finals = np.concatenate([[], *finals])
    order = np.argsort(sources, kind="stable")
    offsets = np.searchsorted(sources[order], np.arange(len(all_finals) + 1))
    return Automaton(_ints(offsets), _ints(labels[order]), _ints(targets[order]), _ints(all_finals))


def _ints(numbers: ArrayLike) -> Ints:
    return array("i", np.asarray(numbers, np.int32).tobytes())
