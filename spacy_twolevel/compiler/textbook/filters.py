"""Chapter 5: a two-level rule becomes a filter, a transducer that accepts the pair strings that the rule allows.

`gamma` is Γ*, every string of pairs. The thesis's centre (d, S) is a set of pairs; here it may be any language.
"""

from typing import NamedTuple

from pyfoma import FST

from spacy_twolevel.compiler.textbook.algebra import (
    arc_budget,
    concatenate,
    intersect,
    is_empty,
    overlap,
    subtract,
    union,
)


class Surroundings(NamedTuple):
    """A context L … R, drawn out to both ends of the word."""

    left: FST
    """Γ* L"""
    right: FST
    """R Γ*"""


def if_left_then_right(left: FST, right: FST, gamma: FST) -> FST:
    """~(L ~R): after every beginning that is in `left`, the rest is in `right`."""
    return subtract(gamma, concatenate(left, subtract(gamma, right)))


def if_right_then_left(left: FST, right: FST, gamma: FST) -> FST:
    """~(~L R): before every ending that is in `right`, the rest is in `left`."""
    return subtract(gamma, concatenate(subtract(gamma, left), right))


def single_restriction(centre: FST, context: Surroundings, gamma: FST) -> FST:
    """(d:S) ⇒ L … R. By theorem 5.B each side can be checked alone, and theorem 5.C says how."""
    return intersect(
        if_right_then_left(context.left, concatenate(centre, gamma), gamma),
        if_left_then_right(concatenate(gamma, centre), context.right, gamma),
    )


def disintersect(contexts: list[Surroundings]) -> list[Surroundings]:
    """Algorithm 5.D: contexts that allow the same places, and whose left sides do not intersect."""
    unprocessed = [context for context in contexts if not is_empty(context.left)]  # Step 1.
    processed = []  # Step 2.
    spend = arc_budget()  # There can be 2ⁿ − 1 of them.
    while unprocessed:  # Step 3.
        intersection, intersected = unprocessed[0].left, [0]  # Steps 3.1 and 3.2.
        for number, context in enumerate(unprocessed[1:], 1):  # Step 3.3.
            if overlap(intersection, context.left):
                intersection = intersect(intersection, context.left)
                intersected.append(number)
        right = union(*(unprocessed[number].right for number in intersected))
        for number in intersected:  # Step 3.4.
            unprocessed[number] = unprocessed[number]._replace(left=subtract(unprocessed[number].left, intersection))
        unprocessed = [context for context in unprocessed if not is_empty(context.left)]
        processed.append(Surroundings(intersection, right))  # Step 3.5.
        spend(intersection.arccount() + right.arccount())
    return processed


def restriction(centre: FST, contexts: list[Surroundings], gamma: FST) -> FST:
    """(d:S) ⇒ L₁ … R₁ ∨ … ∨ Lₖ … Rₖ, as n + 1 filters: one for the left sides, and one for each right side.

    Section 5.2.2 writes Γ* before each Lᵢ′ once more. That is left out: step 1 has put it there, and after step 3.4 a
    second one would make the left sides intersect again.
    """
    if len(contexts) == 1:
        return single_restriction(centre, contexts[0], gamma)
    disjoint = disintersect(contexts)
    return intersect(
        if_right_then_left(union(*(left for left, _ in disjoint)), concatenate(centre, gamma), gamma),
        *(if_left_then_right(concatenate(left, centre), right, gamma) for left, right in disjoint),
    )


def exclusion(centre: FST, contexts: list[Surroundings], gamma: FST) -> FST:
    """(d:S) /⇐ L … R is ~(Γ* L (d, S) R Γ*), for each context."""
    return intersect(gamma, *(subtract(gamma, concatenate(left, centre, right)) for left, right in contexts))


def coercion(centre: FST, realizations: FST, contexts: list[Surroundings], gamma: FST) -> FST:
    """Section 5.3: (d:S) ⇐ L … R excludes (d, ~S), the other `realizations` of d."""
    return exclusion(subtract(realizations, centre), contexts, gamma)
