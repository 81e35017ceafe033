"""Γ, the alphabet of rules: the feasible pairs, and a mark for the ends of the word."""

from collections.abc import Collection, Sequence

from pyfoma import FST

from spacy_twolevel.compiler.textbook.algebra import (
    EPSILON,
    Letter,
    any_string,
    concatenate,
    ignore,
    intersect,
    one_of,
    substitute,
)
from spacy_twolevel.compiler.textbook.expressions import ExpressionCompiler
from spacy_twolevel.compiler.textbook.filters import Surroundings
from spacy_twolevel.grammar.expressions import Boundary, Expression, Operation, Operator, PairSet, parts_of
from spacy_twolevel.grammar.rules import Context
from spacy_twolevel.grammar.symbols import EMPTY, Pair

EDGE: Letter = (".#.",)
"""Either end of the word: the # of tables 6.E and 6.F."""

_SIDES = {Operator.UPPER: 0, Operator.LOWER: 1}


class PairAlphabet(ExpressionCompiler):
    """Compiles the expressions of rules. Of pairs that the rules treat alike, the first stands for the whole class."""

    def __init__(self, classes: Sequence[Sequence[Pair]], diacritics: frozenset[str]) -> None:
        self._classes: dict[Letter, Sequence[Pair]] = {pairs[0]: pairs for pairs in classes}
        self.pairs = [pairs[0] for pairs in classes]
        self.diacritics = diacritics
        self._words: dict[frozenset[str], Surroundings] = {}
        super().__init__([*self.pairs, EDGE])

    def surroundings(self, context: Context) -> Surroundings:
        left, right = map(self.compile, context)
        return Surroundings(concatenate(self.gamma, left), concatenate(right, self.gamma))

    def realizations(self, centre: FST) -> FST:
        """(d, Σ): every way to realize the deep side of a centre. An insertion may also be left out."""
        return substitute(centre, lambda letter: self._sharing(letter, 0) + [EPSILON] * (letter[0] == EMPTY))

    def within_word(self, seen: frozenset[str]) -> Surroundings:
        """Any place between the edges of a word, for a rule that sees only some of the diacritics."""
        if seen not in self._words:
            inside = any_string(pair for pair in self.pairs if pair.deep not in self.diacritics - seen)
            self._words[seen] = Surroundings(concatenate(one_of([EDGE]), inside), concatenate(inside, one_of([EDGE])))
        return self._words[seen]

    def on_words(self, fst: FST, seen: frozenset[str]) -> FST:
        """A filter of words between two edges, as a filter of bare words that lets unseen diacritics through."""
        words = intersect(fst, concatenate(*self.within_word(seen)))
        bare = substitute(words, lambda letter: [EPSILON if letter == EDGE else letter])
        return ignore(bare, one_of(pair for pair in self.pairs if pair.deep in self.diacritics - seen))

    def spelled_out(self, fst: FST) -> FST:
        """With every pair of each class."""
        return substitute(fst, self._classes.__getitem__)

    def _sharing(self, letter: Letter, side: int) -> list[Letter]:
        return [EDGE] if letter == EDGE else [pair for pair in self.pairs if pair[side] == letter[side]]

    def _apply(self, part: Expression, operands: list[FST]) -> FST:
        match part:
            case PairSet(deep):
                # `:0` is about deletions, and does not match a diacritic.
                hidden = self.diacritics if deep is None and part.surface is not None else ()
                return one_of(pair for pair in self.pairs if part.matches(pair) and pair.deep not in hidden)
            case Boundary():
                return one_of([EDGE])
            case Operation(operator) if operator in _SIDES:
                return substitute(operands[0], lambda letter: self._sharing(letter, _SIDES[operator]))
        return super()._apply(part, operands)


def pair_classes(pairs: Sequence[Pair], expressions: Sequence[Expression], apart: Collection[str]) -> list[list[Pair]]:
    """The pairs that no expression tells apart, in classes. A deep symbol in `apart` shares no class with another.

    The thesis needs no such thing, but every operation of pyfoma's takes time for each letter at each state.
    """
    parts = list(parts_of(*expressions))
    if any(isinstance(part, Operation) and part.operator in _SIDES for part in parts):
        return [[pair] for pair in pairs]
    sets = {part for part in parts if isinstance(part, PairSet)}
    classes: dict[object, list[Pair]] = {}
    for pair in pairs:
        key = (pair.deep if pair.deep in apart else None, *(each.matches(pair) for each in sets))
        classes.setdefault(key, []).append(pair)
    return list(classes.values())
