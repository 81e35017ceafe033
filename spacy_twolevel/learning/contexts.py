"""What a rule may say about the surroundings of a morphophoneme, and how that is written in `.twol`.

To the left a rule sees pairs; to the right, only deep symbols. So no two rules can wait on each other, and rules that
are each right on the examples are right together.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from spacy_twolevel.formats.pstr import ZERO, spell_pair, spell_symbol
from spacy_twolevel.grammar.symbols import Pair

_BOUNDARY = ".#."
_VOWEL, _CONSONANT = "Vowel", "Consonant"
_NON_VOWEL, _NON_VOWEL_DEEP = "NoVowel", "NoDeepVowel"

# Costs say which of two contexts that both fit the examples is likelier to fit other words too.
_MORPHOPHONEME_COST, _BROAD_CLASS_COST, _LETTER_COST, _NARROW_CLASS_COST, _PAIR_COST = 1.0, 1.1, 1.2, 1.3, 1.4
_STEP_COST = 0.3
_REACH = 5


class View(Enum):
    """A way to count places outward from the centre."""

    LEFT = auto()
    LEFT_SOUNDS = auto()  # Zeros are passed over.
    LEFT_VOWELS = auto()
    LEFT_ANYWHERE = auto()
    RIGHT = auto()
    RIGHT_VOWELS = auto()
    RIGHT_ANYWHERE = auto()
    WORD_END = auto()  # Counted back from the end.


class _Layout(NamedTuple):
    is_left: bool
    cost: float
    gap: str = ""
    """What may stand between two places."""
    anything: str = ":"


_LAYOUTS = {
    View.LEFT: _Layout(True, 0.15),
    View.LEFT_SOUNDS: _Layout(True, 0.2, f":{ZERO}*", f"\\:{ZERO}"),
    View.LEFT_VOWELS: _Layout(True, 0.4, f"{_NON_VOWEL}*", _VOWEL),
    View.LEFT_ANYWHERE: _Layout(True, 1.0, ":*"),
    View.RIGHT: _Layout(False, 0.0),
    View.RIGHT_VOWELS: _Layout(False, 0.8, f"{_NON_VOWEL_DEEP}*", f"{_VOWEL}.m"),
    View.RIGHT_ANYWHERE: _Layout(False, 1.0, ":*"),
    View.WORD_END: _Layout(False, 1.2),
}


class Condition(NamedTuple):
    """The pair at one place of a view is in the set that `text` denotes."""

    view: View
    place: int
    text: str
    cost: float
    is_left: bool


Context = tuple[Condition, ...]
"""Conditions that hold together: on each side, at different places of one view."""

_Terms = list[tuple[str, float]]


class Describer:
    """Lists the conditions that hold round a place in a pair string."""

    def __init__(self, pairs: Sequence[Pair], classes: dict[str, frozenset[str]]) -> None:
        self.classes = classes
        self._realizations: dict[str, list[str]] = {}
        for deep, surface in pairs:
            self._realizations.setdefault(deep, []).append(surface)
        self._passed_over: dict[View, set[Pair]] = {View.LEFT: set(), View.RIGHT: set()}
        if zeros := {pair for pair in pairs if not pair.surface}:
            self._passed_over[View.LEFT_SOUNDS] = zeros
        if vowels := classes.get(_VOWEL):
            self._passed_over[View.LEFT_VOWELS] = {pair for pair in pairs if pair.surface not in vowels}
            self._passed_over[View.RIGHT_VOWELS] = {pair for pair in pairs if not self._may_be(pair.deep, vowels)}
        self._left_terms = {pair: list(self._terms_of_pair(pair)) for pair in pairs}
        self._right_terms = {pair: list(self._terms_of_deep(pair.deep)) for pair in pairs}
        self._made: dict[tuple[View, int, Pair | None], list[Condition]] = {}

    def conditions(self, left: Sequence[Pair], right: Sequence[Pair]) -> list[Condition]:
        """`left` and `right` run outward from the centre."""
        views: dict[View, list[Pair | None]] = {
            view: [*(pair for pair in (left if _LAYOUTS[view].is_left else right) if pair not in skipped), None]
            for view, skipped in self._passed_over.items()
        }
        views[View.WORD_END] = list(reversed(right))
        found = [
            condition
            for view, pairs in views.items()
            for place, pair in enumerate(pairs[:_REACH])
            for condition in self._at(view, place, pair)
        ]
        for view, side in [(View.LEFT_ANYWHERE, left), (View.RIGHT_ANYWHERE, right)]:
            found += dict.fromkeys(condition for pair in side for condition in self._at(view, 0, pair))
        return found

    def literal(self, left: Sequence[Pair], right: Sequence[Pair]) -> tuple[Context, Context]:
        """The whole word on each side, letter by letter."""

        def side(view: View, pairs: Sequence[Pair], spell: Callable[[Pair], str]) -> Context:
            texts = enumerate([*map(spell, pairs), _BOUNDARY])
            return tuple(_condition(view, place, text, _PAIR_COST) for place, text in texts)

        return side(View.LEFT, left, spell_pair), side(View.RIGHT, right, lambda pair: self._spell_deep(pair.deep))

    def definitions(self, used: set[str]) -> Iterator[str]:
        """Those of the names in `used`."""
        if used & {_NON_VOWEL, _NON_VOWEL_DEEP}:
            used = used | {_VOWEL}
        for name, letters in self.classes.items():
            if name in used:
                yield f"{name} = {' | '.join(':' + spell_symbol(letter) for letter in sorted(letters))} ;"
        for name, vowels in [(_NON_VOWEL, _VOWEL), (_NON_VOWEL_DEEP, f"{_VOWEL}.m")]:
            if name in used:
                yield f"{name} = : - {vowels} ;"

    def _at(self, view: View, place: int, pair: Pair | None) -> list[Condition]:
        if (view, place, pair) not in self._made:
            terms = self._left_terms if _LAYOUTS[view].is_left else self._right_terms
            found = terms[pair] if pair else [(_BOUNDARY, _MORPHOPHONEME_COST)]
            # A term must not match a pair that the view passes over.
            hidden = {text for other in self._passed_over.get(view, ()) for text, _ in terms[other]}
            found = [(text, cost) for text, cost in found if text not in hidden]
            self._made[view, place, pair] = [_condition(view, place, text, cost) for text, cost in found]
        return self._made[view, place, pair]

    def _terms_of_pair(self, pair: Pair) -> Iterator[tuple[str, float]]:
        yield ":" + spell_symbol(pair.surface), _LETTER_COST
        yield from ((name, _class_cost(name)) for name, letters in self.classes.items() if pair.surface in letters)
        yield spell_pair(pair), _PAIR_COST
        if pair.deep != pair.surface:
            yield spell_symbol(pair.deep) + ":", _LETTER_COST
        for name in (_VOWEL, _CONSONANT):
            if self._may_be(pair.deep, self.classes.get(name, frozenset())):
                yield f"{name}.m", _NARROW_CLASS_COST

    def _terms_of_deep(self, deep: str) -> Iterator[tuple[str, float]]:
        yield self._spell_deep(deep), _MORPHOPHONEME_COST if len(deep) > 1 else _LETTER_COST
        for name, letters in self.classes.items():
            if self._may_be(deep, letters):
                yield f"{name}.m", _class_cost(name)
        for letter in filter(None, self._realizations[deep]):
            yield f":{spell_symbol(letter)}.m", _PAIR_COST

    def _may_be(self, deep: str, letters: frozenset[str]) -> bool:
        return not letters.isdisjoint(self._realizations[deep])

    def _spell_deep(self, deep: str) -> str:
        return spell_symbol(deep) + ("" if self._realizations[deep] == [deep] else ":")


def _class_cost(name: str) -> float:
    return _BROAD_CLASS_COST if name in (_VOWEL, _CONSONANT) else _NARROW_CLASS_COST


def _condition(view: View, place: int, text: str, cost: float) -> Condition:
    layout = _LAYOUTS[view]
    return Condition(view, place, text, cost + layout.cost + place * _STEP_COST, layout.is_left)


def spell_context(context: Context) -> str:
    left = _spell_side([condition for condition in context if condition.is_left])
    right = _spell_side([condition for condition in context if not condition.is_left])
    return " ".join([*reversed(left), "_", *right])


def _spell_side(conditions: list[Condition]) -> list[str]:
    if not conditions:
        return []
    view, texts = conditions[0].view, {condition.place: condition.text for condition in conditions}
    layout = _LAYOUTS[view]
    places = [texts.get(place, layout.anything) for place in range(max(texts) + 1)]
    if view is View.WORD_END:
        return [":*", *reversed(places), _BOUNDARY]
    return [term for place in places for term in (layout.gap, place) if term]
