"""The letters of a lexicon, and lexc's entries that are regular expressions."""

from functools import reduce
from itertools import product

from pyfoma import FST

from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.compiler.textbook.algebra import Letter, compose, minimal, one_of, substitute
from spacy_twolevel.compiler.textbook.expressions import ExpressionCompiler
from spacy_twolevel.grammar.expressions import ANY_PAIR, Expression, Operation, Operator, PairSet, Weight
from spacy_twolevel.grammar.symbols import EMPTY


def step(tag: str, deep: str, weight: float = 0.0) -> Letter:
    """A letter of the lexicon. Its weight is on a tape of its own, as pyfoma minimizes without regard to weights."""
    whole = round(weight * WEIGHT_UNIT)
    return (str(whole) if whole else EMPTY, tag, deep)


class EntryAlphabet(ExpressionCompiler):
    """Compiles expressions whose pairs are a tag and a deep symbol. `?` is any of `symbols`."""

    def __init__(self, symbols: list[str]) -> None:
        self._symbols = symbols
        super().__init__(step(symbol, symbol) for symbol in symbols)

    def _apply(self, part: Expression, operands: list[FST]) -> FST:
        match part:
            case PairSet() if part == ANY_PAIR:
                return one_of(self.letters)
            case PairSet(tags, deep):
                sides = (self._symbols if side is None else side for side in (tags, deep))
                return one_of(step(upper, lower) for upper, lower in product(*sides))
            case Weight(value):
                return one_of([step(EMPTY, EMPTY, value)])
            case Operation(Operator.INVERT):
                return substitute(operands[0], lambda old: [(old[0], old[2], old[1])])
            case Operation(Operator.UPPER):
                return substitute(operands[0], lambda old: [(old[0], old[1], old[1])])
            case Operation(Operator.LOWER):
                return substitute(operands[0], lambda old: [(old[0], old[2], old[2])])
            case Operation(Operator.CROSS):
                return reduce(_cross, operands)
            case Operation(Operator.COMPOSE):
                return reduce(_compose, operands)
        return super()._apply(part, operands)


def _cross(upper: FST, lower: FST) -> FST:
    return _compose(
        substitute(upper, lambda old: [(old[0], old[1], EMPTY)]),
        substitute(lower, lambda old: [(old[0], EMPTY, old[2])]),
    )


def _compose(first: FST, second: FST) -> FST:
    """Here the weights are pyfoma's own for a moment, so that it adds them up."""
    weighted = (
        fst.copy_mod(lambda letter, _: letter[1:], lambda letter, _: int(letter[0] or 0)) for fst in (first, second)
    )
    composed = compose(*weighted)
    return minimal(
        composed.copy_mod(lambda pair, weight: step(pair[0], pair[-1], weight / WEIGHT_UNIT), lambda *_: 0.0)
    )
