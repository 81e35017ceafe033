"""Regular expressions to transducers, as in algorithm 3.A, with the further operators of twolc and lexc."""

from collections.abc import Iterable
from functools import reduce

from pyfoma import FST

from spacy_twolevel.compiler.textbook.algebra import (
    Letter,
    any_string,
    concatenate,
    ignore,
    intersect,
    minimal,
    one_of,
    star,
    subtract,
    union,
)
from spacy_twolevel.grammar.expressions import Expression, Operation, Operator, Repeat, operands_of, parts_of


class ExpressionCompiler:
    """Compiles the operators over an alphabet Γ. Subclasses say what the leaves stand for."""

    def __init__(self, letters: Iterable[Letter]) -> None:
        self.letters = list(letters)
        self.gamma = any_string(self.letters)
        self._compiled: dict[int, FST] = {}
        self._kept: list[Expression] = []  # Keeps the ids above from being reused.

    def compile(self, expression: Expression) -> FST:
        self._kept.append(expression)
        for part in parts_of(expression, skip=self._compiled):
            self._compiled[id(part)] = self._apply(part, [self._compiled[id(each)] for each in operands_of(part)])
        return self._compiled[id(expression)]

    def _apply(self, part: Expression, operands: list[FST]) -> FST:
        match part:
            case Repeat(_, least, None):
                return concatenate(_power(operands[0], least), star(operands[0]))
            case Repeat(_, least, int(most)) if least <= most:
                return concatenate(_power(operands[0], least), _power(minimal(operands[0].optional()), most - least))
            case Repeat():
                return union()
            case Operation(Operator.CONCATENATE):
                return concatenate(*operands)
            case Operation(Operator.UNION):
                return union(*operands)
            case Operation(Operator.INTERSECT):
                return intersect(*operands)
            case Operation(Operator.SUBTRACT):
                return reduce(subtract, operands)
            case Operation(Operator.IGNORE):
                return reduce(ignore, operands)
            case Operation(Operator.COMPLEMENT):
                return subtract(self.gamma, operands[0])
            case Operation(Operator.OTHER_PAIR):
                return subtract(one_of(self.letters), operands[0])
            case Operation(Operator.CONTAIN):
                return self._containing(operands[0])
            case Operation(Operator.CONTAIN_ONCE):
                return subtract(self._containing(operands[0]), self._containing(self._twice(operands[0])))
            case Operation(Operator.REVERSE):
                return minimal(operands[0].reverse_e())
        raise ValueError(f"cannot compile {part} here")

    def _containing(self, fst: FST) -> FST:
        return concatenate(self.gamma, fst, self.gamma)

    def _twice(self, fst: FST) -> FST:
        """Strings that start with an occurrence and have another: a later one, or a shorter one at the same place."""
        more = concatenate(one_of(self.letters), self.gamma)
        later = intersect(concatenate(fst, self.gamma), concatenate(more, fst, self.gamma))
        return union(later, intersect(fst, concatenate(fst, more)))


def _power(fst: FST, times: int) -> FST:
    if not times:
        return concatenate()
    half = _power(fst, times // 2)
    return concatenate(half, half, *[fst] * (times % 2))
