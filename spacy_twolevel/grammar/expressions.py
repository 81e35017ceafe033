"""Regular expressions over pairs of symbols."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from enum import Enum, auto


@dataclass(frozen=True)
class PairSet:
    """Any one feasible pair with its deep side in `deep` and its surface side in `surface`. None is any symbol.

    In a lexicon entry the two sides are the tag and the deep symbol, and `ANY_PAIR` is any symbol as itself.
    """

    deep: frozenset[str] | None
    surface: frozenset[str] | None

    def matches(self, pair: tuple[str, str]) -> bool:
        return (self.deep is None or pair[0] in self.deep) and (self.surface is None or pair[1] in self.surface)


@dataclass(frozen=True)
class Boundary:
    """Either end of the word."""


@dataclass(frozen=True)
class Weight:
    """The empty string at a cost. Only in lexicon entries."""

    value: float


class Operator(Enum):
    """In a rule, the complements and containments range over `Boundary` as well as the pairs."""

    CONCATENATE = auto()  # With no operands, the empty string.
    UNION = auto()  # With no operands, the empty language.
    INTERSECT = auto()
    SUBTRACT = auto()
    IGNORE = auto()  # The first operand, with the second inserted freely.
    COMPLEMENT = auto()
    OTHER_PAIR = auto()  # Any one pair that is not in the operand.
    CONTAIN = auto()
    CONTAIN_ONCE = auto()
    REVERSE = auto()
    UPPER = auto()  # In a lexicon entry, one side alone. In a rule, all the pair strings that share that side.
    LOWER = auto()
    # Only in lexicon entries, where an expression is a relation.
    INVERT = auto()
    CROSS = auto()
    COMPOSE = auto()


@dataclass(frozen=True)
class Operation:
    operator: Operator
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class Repeat:
    operand: "Expression"
    least: int = 0
    most: int | None = None


Expression = PairSet | Boundary | Weight | Operation | Repeat

ANY_PAIR = PairSet(None, None)
NOTHING = Operation(Operator.CONCATENATE, ())


def operands_of(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Operation):
        return expression.operands
    return (expression.operand,) if isinstance(expression, Repeat) else ()


def parts_of(*expressions: Expression, skip: Container[int] = ()) -> Iterator[Expression]:
    """Each part once, after its operands. Parts whose `id` is in `skip` are not entered.

    Definitions share parts, so a recursive walk could take exponential time.
    """
    seen: set[int] = set()
    stack = [(expression, False) for expression in reversed(expressions)]
    while stack:
        part, entered = stack.pop()
        if entered:
            yield part
        elif id(part) not in seen and id(part) not in skip:
            seen.add(id(part))
            stack.append((part, True))
            stack.extend((operand, False) for operand in reversed(operands_of(part)))
