"""Regular expressions over pairs of symbols."""

from dataclasses import dataclass
from enum import Enum, auto


@dataclass(frozen=True)
class PairSet:
    """Any one feasible pair with its deep side in `deep` and its surface side in `surface`. None is any symbol."""

    deep: frozenset[str] | None
    surface: frozenset[str] | None


@dataclass(frozen=True)
class Boundary:
    """Either end of the word."""


class Operator(Enum):
    CONCATENATE = auto()  # With no operands, the empty string.
    UNION = auto()  # With no operands, the empty language.
    INTERSECT = auto()
    SUBTRACT = auto()
    IGNORE = auto()  # The first operand, with the second inserted freely.
    COMPLEMENT = auto()
    OTHER_PAIR = auto()  # Any one pair that is not in the operand.
    CONTAIN = auto()


@dataclass(frozen=True)
class Operation:
    operator: Operator
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class Repeat:
    operand: "Expression"
    least: int = 0
    most: int | None = None


Expression = PairSet | Boundary | Operation | Repeat

ANY_PAIR = PairSet(None, None)
NOTHING = Operation(Operator.CONCATENATE, ())
