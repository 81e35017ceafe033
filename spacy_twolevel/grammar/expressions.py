"""Regular expressions over pairs of symbols."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from spacy_twolevel.grammar.lexicon import Lexicon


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


Contexts = tuple[tuple["Expression", "Expression"], ...]


class Matching(Enum):
    """Which of the stretches that a replace rule matches it replaces."""

    OPTIONAL = auto()
    OBLIGATORY = auto()
    LONGEST = auto()  # From the left, and at each place the longest.
    SHORTEST = auto()


class ReplaceRule(NamedTuple):
    match: "Expression"
    centre: "Expression"
    """The relation between a match and what stands in its place."""
    matching: Matching
    backward: bool = False
    """Whether matches are sought from the right."""
    dotted: bool = False
    """Whether the empty string matches once in each gap, and not any number of times."""
    contexts: Contexts = ()
    sides: tuple[int, int] = (0, 0)
    """For the left and the right context: 0 if it is matched in the input, and 1 if in the output."""


@dataclass(frozen=True, eq=False)
class Replacement:
    """Replace rules that apply at the same time."""

    rules: tuple[ReplaceRule, ...]


@dataclass(frozen=True, eq=False)
class Restriction:
    """The strings that have the centre only in these contexts."""

    centre: "Expression"
    contexts: Contexts


@dataclass(frozen=True, eq=False)
class Embedded:
    """A lexicon that a script has read."""

    lexicon: "Lexicon"


Expression = PairSet | Boundary | Weight | Operation | Repeat | Replacement | Restriction | Embedded

ANY_PAIR = PairSet(None, None)
NOTHING = Operation(Operator.CONCATENATE, ())


def operands_of(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Operation):
        return expression.operands
    if isinstance(expression, Restriction):
        return (expression.centre, *(side for context in expression.contexts for side in context))
    if isinstance(expression, Replacement):
        rules = expression.rules
        sides = (side for rule in rules for context in rule.contexts for side in context)
        return (*(rule.match for rule in rules), *(rule.centre for rule in rules), *sides)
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


def substituted(expression: Expression, old: PairSet, new: Expression) -> Expression:
    """The expression with `new` wherever it has `old`."""
    done: dict[int, Expression] = {}
    shared: dict[int, Contexts] = {}

    def changed(contexts: Contexts) -> Contexts:
        return shared.setdefault(id(contexts), tuple((done[id(left)], done[id(right)]) for left, right in contexts))

    for part in parts_of(expression):
        match part:
            case Operation(operator, operands):
                done[id(part)] = Operation(operator, tuple(done[id(operand)] for operand in operands))
            case Repeat(operand):
                done[id(part)] = replace(part, operand=done[id(operand)])
            case Restriction(centre, contexts):
                done[id(part)] = Restriction(done[id(centre)], changed(contexts))
            case Replacement(rules):
                done[id(part)] = Replacement(
                    tuple(
                        rule._replace(
                            match=done[id(rule.match)], centre=done[id(rule.centre)], contexts=changed(rule.contexts)
                        )
                        for rule in rules
                    )
                )
            case _:
                done[id(part)] = new if part == old else part
    return done[id(expression)]


def cascade(expression: Expression) -> list[Expression]:
    """The relations that an expression composes, from the upper side down."""
    stack = [expression]
    stages: list[Expression] = []
    while stack:
        part = stack.pop()
        if isinstance(part, Operation) and part.operator is Operator.COMPOSE and len(stages) + len(stack) < 10_000:
            stack += reversed(part.operands)
        else:
            stages.append(part)
    return stages
