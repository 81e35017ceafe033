"""Contexts as conditions on numbered places round a centre, and how they are written in `.twol`."""

from enum import Enum, auto
from typing import NamedTuple

from spacy_twolevel.grammar.readers.pstr import ZERO

BOUNDARY = ".#."
VOWEL, CONSONANT = "Vowel", "Consonant"
NO_VOWEL, NO_DEEP_VOWEL = "NoVowel", "NoDeepVowel"


class View(NamedTuple):
    """A way to count places outward from the centre."""

    is_left: bool
    cost: float
    gap: str = ""
    """What may stand before each place."""
    anything: str = ":"
    """Fills a place that has no condition."""
    near: int = 2
    """How many places on the left may have any condition; see `may_join`."""


LEFT = View(True, 0.15)
LEFT_SOUNDS = View(True, 0.2, f":{ZERO}*", f"\\:{ZERO}")
LEFT_VOWELS = View(True, 0.4, f"{NO_VOWEL}*", VOWEL, near=1)
LEFT_ANYWHERE = View(True, 0.6, ":*")
RIGHT = View(False, 0.0)
AFTER_VOWELS = View(False, 0.15, f"{VOWEL}.m*")
RIGHT_VOWELS = View(False, 0.8, f"{NO_DEEP_VOWEL}*", f"{VOWEL}.m")
RIGHT_ANYWHERE = View(False, 1.4, ":*")
WORD_END = View(False, 1.6)
"""Counted back from the end."""

_COST_OF_A_STEP = 0.6


class ViewKind(Enum):
    MORPHOPHONEME = auto()
    BROAD = auto()  # Vowels, consonants, or the word's edge.
    CLASS = auto()
    LETTER = auto()


class ContextTerm(NamedTuple):
    """A set of pairs. Its cost says which of two that fit the examples is likelier to fit other words too."""

    text: str
    kind: ViewKind
    cost: float


class Condition(NamedTuple):
    view: View
    place: int
    text: str
    kind: ViewKind
    cost: float

    @classmethod
    def of(cls, view: View, place: int, term: ContextTerm) -> "Condition":
        return cls(view, place, term.text, term.kind, term.cost + view.cost + place * _COST_OF_A_STEP)


Context = tuple[Condition, ...]
"""Conditions that hold together: on each side, at different places of one view."""


def may_join(context: Context, new: Condition) -> bool:
    """Far to the left, a letter must lean on the letter next to it.

    An automaton remembers all that a left context may still ask about. Free conditions at five places would have the
    rules together remember any five letters, which is too many states for a guesser.
    """
    side = [old for old in context if old.view.is_left == new.view.is_left]
    if any(old.view is not new.view or old.place == new.place for old in side):
        return False
    if not new.view.is_left or new.place < new.view.near or new.kind in (ViewKind.MORPHOPHONEME, ViewKind.BROAD):
        return True
    leans = any(old.place == new.place - 1 and old.kind is ViewKind.LETTER for old in side)
    return leans and new.kind is ViewKind.LETTER and new.view is not LEFT_VOWELS


def spell_context(context: Context) -> str:
    left = _spell_side([condition for condition in context if condition.view.is_left])
    right = _spell_side([condition for condition in context if not condition.view.is_left])
    return " ".join([*reversed(left), "_", *right])


def _spell_side(conditions: list[Condition]) -> list[str]:
    if not conditions:
        return []
    view, texts = conditions[0].view, {condition.place: condition.text for condition in conditions}
    places = [texts.get(place, view.anything) for place in range(max(texts) + 1)]
    if view is WORD_END:
        return [":*", *reversed(places), BOUNDARY]
    return [term for place in places for term in (view.gap, place) if term]
