"""Context restrictions in the form that SUPERPOSE computes, and their coherent intersection."""

from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.compiler.superpose.underlined import ANYTHING, concatenate, one_of, underline


class RestrictionParts(NamedTuple):
    """The generalized restriction (Σ*⋄SΣ* ∪ Σ* ∪ P⋄₂) ⇒ C.

    Its strings are those of C that have no diamond, are not in P, and stay in C when a diamond is put before any one
    of their centre symbols.
    """

    centres: frozenset[int] = frozenset()
    """S."""
    contexts: tuple[Automaton, ...] = (ANYTHING,)
    """C is their union. Each is underlined only at the centre symbols."""
    prohibited: tuple[Automaton, ...] = ()
    """P is their union."""


def context_restriction(centres: Iterable[int], *contexts: tuple[Automaton, Automaton]) -> RestrictionParts:
    """The rule `centres => #L₁ _ R₁#, …`, which leaves all other symbols free."""
    centres = frozenset(centres)
    centre = underline(one_of(centres))
    return RestrictionParts(centres, (ANYTHING, *(concatenate(left, centre, right) for left, right in contexts)))


def coherent_intersection(restrictions: Iterable[RestrictionParts]) -> RestrictionParts:
    """All the restrictions at once. A symbol that several restrict may stand wherever one of them allows it."""
    centres, contexts, prohibited = zip(RestrictionParts(contexts=()), *restrictions, strict=True)
    return RestrictionParts(frozenset().union(*centres), _united(contexts), _united(prohibited))


def _united(languages: Iterable[tuple[Automaton, ...]]) -> tuple[Automaton, ...]:
    return tuple({id(automaton): automaton for automata in languages for automaton in automata}.values())
