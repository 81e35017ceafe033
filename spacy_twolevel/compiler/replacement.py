"""Replace rules to relations, by constraints on strings that show both sides at once, as Hulden (2009) describes.

Such a string has a boundary at each end. Between them stand symbols that are left alone, and replaced stretches, each
between its rule's opening mark and a closing mark. All that a rule asks is a language of such strings that it forbids.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from spacy_twolevel.compiler.calculus import (
    any_string,
    concatenate,
    intersect,
    normalize,
    one_of,
    relabel,
    repeat,
    reverse,
    substitute,
    subtract,
    union,
)
from spacy_twolevel.compiler.language import EMPTY_STRING, NO_INPUT, Labels, Language, Node, members, relabelled
from spacy_twolevel.grammar.expressions import Expression, Matching, Replacement, ReplaceRule, Restriction

_UPPER, _LOWER = 0, 1


class Replacer:
    """`steps` has the upper and lower symbol of each label. Within a replaced stretch, labels are shifted past them."""

    def __init__(
        self,
        steps: Sequence[tuple[str, str, float]],
        letters: Labels,
        boundary: Labels,
        language_of: Callable[[Expression], Language],
    ) -> None:
        self._steps = [step[:2] for step in steps]
        self._letters, self._boundary, self._language = letters, boundary, language_of
        self._shift = len(steps)
        self._inside: Labels = ((1 << self._shift) - 2) << self._shift
        self._hole, self._close = 1 << 2 * self._shift, 2 << 2 * self._shift
        self._opens: Labels = 0
        self._spelling: list[dict[str, Labels]] = [defaultdict(int), defaultdict(int)]
        for label, step in enumerate(self._steps[1:], 1):
            for side in (_UPPER, _LOWER):
                self._spelling[side][step[side]] |= 1 << label & (letters | boundary) | 1 << label + self._shift

    def restriction(self, part: Restriction) -> Language:
        anything, hole = any_string(self._letters | self._boundary), one_of(self._hole)
        places = union(
            *(
                concatenate(anything, self._language(left), hole, self._language(right), anything)
                for left, right in part.contexts
            )
        )
        elsewhere = subtract(concatenate(anything, hole, anything), places)
        allowed = subtract(
            self._word(any_string(self._letters)), substitute(elsewhere, self._hole, self._language(part.centre))
        )
        return relabel(allowed, self._unmarked)

    def replacement(self, part: Replacement) -> Language:
        """Rules that match from the right are those that match from the left, on the reversed string."""
        backward = any(rule.backward for rule in part.rules)
        turned = reverse if backward else lambda language: language
        alike: dict[object, list[ReplaceRule]] = defaultdict(list)
        for rule in part.rules:
            alike[id(rule.contexts), rule.matching, rule.dotted, rule.sides].append(rule)
        groups = {self._close << number: rules for number, rules in enumerate(alike.values(), 1)}
        self._opens = sum(groups)
        self._anything = any_string(self._letters | self._boundary | self._inside | self._close | self._opens)
        centres = {
            mark: turned(union(*(self._language(rule.centre) for rule in rules))) for mark, rules in groups.items()
        }
        stretches = {
            mark: concatenate(one_of(mark), relabelled(centre, lambda x: x << self._shift), one_of(self._close))
            for mark, centre in centres.items()
        }
        strings = self._word(repeat(union(one_of(self._letters), *stretches.values())))
        for mark, rules in groups.items():
            places = self._places(rules[0], backward)
            elsewhere = subtract(concatenate(self._anything, one_of(self._hole), self._anything), places)
            stretch = concatenate(one_of(mark), any_string(self._inside), one_of(self._close))
            strings = subtract(strings, substitute(elsewhere, self._hole, stretch))
            matches = turned(union(*(self._language(rule.match) for rule in rules)))
            for forbidden in self._missed(rules[0], matches, places):
                strings = subtract(strings, forbidden)
        return turned(relabel(strings, self._unmarked))

    def _missed(self, rule: ReplaceRule, matches: Language, places: Language) -> list[Language]:
        """The strings in which a match is passed over that the rule must replace."""
        anything, filled = self._anything, subtract(matches, EMPTY_STRING)
        missed = self._missed_insertions(rule, places) if rule.dotted and matches[0].final else []
        if rule.matching is Matching.OPTIONAL:
            return missed
        spelled = self._spelled(filled, _UPPER)
        if rule.matching is Matching.OBLIGATORY:
            return [*missed, substitute(places, self._hole, intersect(spelled, any_string(self._letters)))]
        reads = one_of((self._letters | self._inside) & ~self._spelling[_UPPER][""])
        opening = concatenate(one_of(self._opens), any_string(self._inside))
        earlier = intersect(spelled, concatenate(one_of(self._letters), anything))
        missed.append(substitute(places, self._hole, earlier))
        if rule.matching is Matching.LONGEST:
            longer = intersect(spelled, concatenate(opening, one_of(self._close), anything, reads, anything))
            return [*missed, substitute(places, self._hole, longer)]
        reads_on = concatenate(any_string(self._inside), one_of(self._inside & ~self._spelling[_UPPER][""]))
        unfinished = intersect(places, concatenate(anything, one_of(self._hole), reads_on, anything))
        return [*missed, substitute(unfinished, self._hole, intersect(spelled, opening))]

    def _missed_insertions(self, rule: ReplaceRule, places: Language) -> list[Language]:
        """`[..]` matches once in each gap."""
        anything, silent = self._anything, self._inside & self._spelling[_UPPER][""]
        inserted = concatenate(one_of(self._opens), any_string(silent), one_of(self._close))
        twice = concatenate(anything, inserted, inserted, anything)
        if rule.matching is Matching.OPTIONAL:
            return [twice]
        before = concatenate(anything, one_of(self._letters | self._boundary | self._close))
        after = concatenate(one_of(self._letters | self._boundary | self._opens), anything)
        gaps = concatenate(
            subtract(before, concatenate(anything, inserted)),
            one_of(self._hole),
            subtract(after, concatenate(inserted, anything)),
        )
        return [twice, substitute(intersect(places, gaps), self._hole, EMPTY_STRING)]

    def _places(self, rule: ReplaceRule, backward: bool) -> Language:
        """The strings with a hole that stands in one of the rule's contexts."""
        anything, hole = self._anything, one_of(self._hole)
        places = []
        for context in rule.contexts:
            left, right = (
                self._spelled(self._language(expression), side)
                for expression, side in zip(context, rule.sides, strict=True)
            )
            if backward:
                left, right = reverse(right), reverse(left)
            places.append(concatenate(concatenate(anything, left), concatenate(hole, concatenate(right, anything))))
        return union(*places) if places else concatenate(anything, hole, anything)

    def _spelled(self, language: Language, side: int) -> Language:
        """The strings that have a string of `language` on one side."""
        spelling = self._spelling[side]
        unseen = spelling[""] | self._close | self._opens

        def lifted(labels: Labels) -> Labels:
            symbols = {self._steps[label][side] for label in members(labels)}
            return sum([spelling[symbol] if symbol else NO_INPUT for symbol in symbols])

        nodes = relabelled(language, lifted)
        return normalize([Node(final, (*arcs, (unseen, state))) for state, (final, arcs) in enumerate(nodes)])

    def _word(self, language: Language) -> Language:
        return concatenate(one_of(self._boundary), language, one_of(self._boundary))

    def _unmarked(self, labels: Labels) -> Labels:
        marks = labels & (self._boundary | self._close | self._opens)
        return labels & self._letters | (labels & self._inside) >> self._shift | (NO_INPUT if marks else 0)
