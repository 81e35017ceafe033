"""Generalized restriction computed step by step in pyfoma, as its definition reads. SUPERPOSE is checked against it."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from pyfoma import FST

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.bridge import from_pyfoma, to_pyfoma
from spacy_twolevel.automata.machine import EMPTY, TAG, Label, Machine
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts
from spacy_twolevel.compiler.superpose.underlined import ANY, ANYTHING, DIAMOND, concatenate, one_of, relabel


class GeneralizedRestriction(NamedTuple):
    """W ⇒ W′: the strings of Σ* that are in W′ however markers are put in to make them strings of W."""

    precondition: FST
    postcondition: FST
    alphabet: frozenset[int]
    markers: frozenset[int] = frozenset([DIAMOND])

    def language(self) -> Automaton:
        """Σ* − h(W ∩ ¬W′), where h deletes the markers."""
        unmet = _complement(self.postcondition, self.alphabet | self.markers)
        violations = _deterministic(self.precondition).intersection(unmet)
        unmarked = violations.map_labels({str(marker): EMPTY for marker in self.markers})
        machine = from_pyfoma(_complement(unmarked, self.alphabet))
        return relabel(machine.automaton, [int(label.tag or EPSILON) for label in machine.labels])

    def coherent_intersection(self, other: "GeneralizedRestriction") -> "GeneralizedRestriction":
        """(W ∪ U) ⇒ (W ∩ W′) ∪ (U ∩ U′): where both preconditions hold, either postcondition will do."""
        met = (
            _deterministic(rule.precondition).intersection(_deterministic(rule.postcondition)) for rule in (self, other)
        )
        return GeneralizedRestriction(
            self.precondition.union(other.precondition),
            FST.union(*met),
            self.alphabet | other.alphabet,
            self.markers | other.markers,
        )


def double_complement(restriction: RestrictionParts) -> Automaton:
    """Σ* − h((Σ*⋄SΣ* ∪ Σ* ∪ P⋄₂) − C), over the symbols that the restriction names."""
    parts = (*restriction.contexts, *restriction.prohibited)
    alphabet = restriction.centres | {label for part in parts for label in part.labels if label > ANY}
    second_diamond = max(alphabet, default=ANY) + 1
    preconditions = [
        concatenate(ANYTHING, one_of([DIAMOND]), one_of(restriction.centres), ANYTHING),
        ANYTHING,
        *(concatenate(part, one_of([second_diamond])) for part in restriction.prohibited),
    ]
    return GeneralizedRestriction(
        acceptor(preconditions, alphabet),
        acceptor(restriction.contexts, alphabet),
        alphabet,
        frozenset([DIAMOND, second_diamond]),
    ).language()


def acceptor(automata: Iterable[Automaton], alphabet: frozenset[int]) -> FST:
    """The union of the automata, with `ANY` spelled out and each label named by its number."""
    return reduce(FST.union, (_spelled_out(automaton, alphabet) for automaton in automata), FST())


def _spelled_out(automaton: Automaton, alphabet: frozenset[int]) -> FST:
    spelled = Automaton.from_states(
        (
            bool(final),
            [(each, to) for label, to in automaton.arcs(state) for each in (alphabet if label == ANY else [label])],
        )
        for state, final in enumerate(automaton.finals)
    )
    names = [EMPTY, *map(str, range(1, max(spelled.labels, default=0) + 1))]
    return to_pyfoma(Machine(spelled, [Label(name, name, name) for name in names]), (TAG,))


def _deterministic(fst: FST) -> FST:
    return fst.epsilon_remove().determinize_unweighted()


def _complement(fst: FST, symbols: frozenset[int]) -> FST:
    """Has an arc for every symbol at every state: the cost that SUPERPOSE avoids."""
    return _spelled_out(ANYTHING, symbols).difference(_deterministic(fst))
