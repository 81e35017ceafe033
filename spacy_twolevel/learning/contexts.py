"""What a rule may say about the surroundings of a morphophoneme.

To the left a rule sees pairs; to the right, only deep symbols. So no two rules can wait on each other, and rules that
are each right on the examples are right together.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import dropwhile

from spacy_twolevel.grammar.readers.pstr import spell_pair, spell_symbol
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.learning import views
from spacy_twolevel.learning.views import (
    BOUNDARY,
    CONSONANT,
    NO_DEEP_VOWEL,
    NO_VOWEL,
    VOWEL,
    Condition,
    Context,
    ContextTerm,
    View,
    ViewKind,
)

_MORPHOPHONEME_COST, _BROAD_COST, _CLASS_COST, _LETTER_COST, _PAIR_COST = 1.0, 1.1, 1.2, 1.25, 1.6
_EDGE = ContextTerm(BOUNDARY, ViewKind.BROAD, 1.0)
_REACH = 5


class Describer:
    """Lists the conditions that hold round a place in a pair string."""

    def __init__(self, pairs: Sequence[Pair], classes: dict[str, frozenset[str]]) -> None:
        self.classes = classes
        self._realizations: dict[str, list[str]] = {}
        for deep, surface in pairs:
            self._realizations.setdefault(deep, []).append(surface)
        self._passed_over: dict[View, set[Pair]] = {views.LEFT: set(), views.RIGHT: set()}
        if zeros := {pair for pair in pairs if not pair.surface}:
            self._passed_over[views.LEFT_SOUNDS] = zeros
        if vowels := classes.get(VOWEL):
            self._passed_over[views.LEFT_VOWELS] = {pair for pair in pairs if pair.surface not in vowels}
            self._passed_over[views.RIGHT_VOWELS] = {pair for pair in pairs if not self._may_be(pair.deep, vowels)}
        self._left_terms = {pair: list(self._terms_of_pair(pair)) for pair in pairs}
        self._right_terms = {pair: list(self._terms_of_deep(pair.deep)) for pair in pairs}
        self._made: dict[tuple[View, int, Pair | None], list[Condition]] = {}

    def conditions(self, left: Sequence[Pair], right: Sequence[Pair]) -> list[Condition]:
        """`left` and `right` run outward from the centre."""
        seen: dict[View, list[Pair | None]] = {
            view: [*(pair for pair in (left if view.is_left else right) if pair not in skipped), None]
            for view, skipped in self._passed_over.items()
        }
        seen[views.WORD_END] = list(reversed(right))
        found = [
            condition
            for view, pairs in seen.items()
            for place, pair in enumerate(pairs[:_REACH])
            for condition in self._at(view, place, pair)
        ]
        if views.RIGHT_VOWELS in seen:
            found += self._syllable(right)
        for view, side in [(views.LEFT_ANYWHERE, left), (views.RIGHT_ANYWHERE, right)]:
            found += dict.fromkeys(condition for pair in side for condition in self._at(view, 0, pair))
        return found

    def literal(self, left: Sequence[Pair], right: Sequence[Pair]) -> tuple[Context, Context]:
        """The whole word on each side, letter by letter."""

        def side(view: View, pairs: Sequence[Pair], spell: Callable[[Pair], str]) -> Context:
            texts = enumerate([*map(spell, pairs), BOUNDARY])
            return tuple(
                Condition.of(view, place, ContextTerm(text, ViewKind.LETTER, _PAIR_COST)) for place, text in texts
            )

        return side(views.LEFT, left, spell_pair), side(views.RIGHT, right, lambda pair: self._spell_deep(pair.deep))

    def likenesses(self, letter: str, rival: str) -> set[str]:
        """The terms by which `letter`, chosen over `rival`, would be an assimilation."""
        if not (letter and rival):
            return set()
        names = [name for name, letters in self.classes.items() if letter in letters and rival not in letters]
        return {f":{spell_symbol(letter)}", *names, *(f"{name}.m" for name in names)}

    def definitions(self, used: set[str]) -> Iterator[str]:
        """Those of the names in `used`, and always the vowels and consonants, for rules added by hand."""
        used = used | {VOWEL, CONSONANT}
        for name, letters in self.classes.items():
            if name in used:
                yield f"{name} = {' | '.join(':' + spell_symbol(letter) for letter in sorted(letters))} ;"
        for name, vowels in [(NO_VOWEL, VOWEL), (NO_DEEP_VOWEL, f"{VOWEL}.m")]:
            if name in used:
                yield f"{name} = : - {vowels} ;"

    def _syllable(self, right: Sequence[Pair]) -> Iterator[Condition]:
        """Whether the consonant after the next vowels closes their syllable, or starts another."""
        consonants = self._passed_over[views.RIGHT_VOWELS]
        first, second, *_ = [*dropwhile(lambda pair: pair not in consonants, right), None, None]
        if first is None:
            return
        closing = f"[{NO_DEEP_VOWEL}|{BOUNDARY}]"
        afters = (
            [closing, BOUNDARY]
            if second is None
            else [closing, NO_DEEP_VOWEL]
            if second in consonants
            else [f"{VOWEL}.m"]
        )
        for rank, after in enumerate(afters):
            term = ContextTerm(f"{NO_DEEP_VOWEL} {after}", ViewKind.BROAD, _CLASS_COST if rank else _BROAD_COST)
            yield Condition.of(views.AFTER_VOWELS, 0, term)

    def _at(self, view: View, place: int, pair: Pair | None) -> list[Condition]:
        if (view, place, pair) not in self._made:
            terms = self._left_terms if view.is_left else self._right_terms
            # A term must not match a pair that the view passes over.
            hidden = {term.text for other in self._passed_over.get(view, ()) for term in terms[other]}
            found = [term for term in (terms[pair] if pair else [_EDGE]) if term.text not in hidden]
            if view is views.LEFT_ANYWHERE:
                found = [term for term in found if term.kind is ViewKind.MORPHOPHONEME or self._may_harmonize(term)]
            self._made[view, place, pair] = [Condition.of(view, place, term) for term in found]
        return self._made[view, place, pair]

    def _may_harmonize(self, term: ContextTerm) -> bool:
        return term.kind is ViewKind.CLASS and self.classes[term.text] <= self.classes.get(VOWEL, frozenset())

    def _terms_of_pair(self, pair: Pair) -> Iterator[ContextTerm]:
        yield ContextTerm(
            ":" + spell_symbol(pair.surface), ViewKind.LETTER if pair.surface else ViewKind.MORPHOPHONEME, _LETTER_COST
        )
        yield from (_class_term(name) for name, letters in self.classes.items() if pair.surface in letters)
        if pair.deep == pair.surface:
            yield ContextTerm(spell_pair(pair), ViewKind.LETTER, _PAIR_COST)
        else:
            yield ContextTerm(spell_pair(pair), ViewKind.MORPHOPHONEME, _PAIR_COST)
            yield ContextTerm(spell_symbol(pair.deep) + ":", ViewKind.MORPHOPHONEME, _PAIR_COST)
        for name in (VOWEL, CONSONANT):
            if self._may_be(pair.deep, self.classes.get(name, frozenset())):
                yield ContextTerm(f"{name}.m", ViewKind.BROAD, _CLASS_COST)

    def _terms_of_deep(self, deep: str) -> Iterator[ContextTerm]:
        if len(deep) > 1:
            yield ContextTerm(self._spell_deep(deep), ViewKind.MORPHOPHONEME, _MORPHOPHONEME_COST)
        else:
            yield ContextTerm(self._spell_deep(deep), ViewKind.LETTER, _LETTER_COST)
        yield from (_class_term(name, ".m") for name, letters in self.classes.items() if self._may_be(deep, letters))
        for letter in filter(None, self._realizations[deep]):
            yield ContextTerm(f":{spell_symbol(letter)}.m", ViewKind.LETTER, _PAIR_COST)

    def _may_be(self, deep: str, letters: frozenset[str]) -> bool:
        return not letters.isdisjoint(self._realizations[deep])

    def _spell_deep(self, deep: str) -> str:
        return spell_symbol(deep) + ("" if self._realizations[deep] == [deep] else ":")


def _class_term(name: str, suffix: str = "") -> ContextTerm:
    if name in (VOWEL, CONSONANT):
        return ContextTerm(name + suffix, ViewKind.BROAD, _BROAD_COST)
    return ContextTerm(name + suffix, ViewKind.CLASS, _CLASS_COST)
