"""What lexc and twolc share: `%` escapes, parsing by a lark grammar, and the common operators."""

import re
from collections.abc import Sequence
from itertools import groupby

from lark import Token, Transformer_NonRecursive, Tree
from lark.exceptions import VisitError

from spacy_twolevel import limits
from spacy_twolevel.errors import LimitError, Position, TwolevelError
from spacy_twolevel.grammar.expressions import NOTHING, Expression, Operation, Operator, Repeat, operands_of
from spacy_twolevel.grammar.readers.syntax import Syntax

_ESCAPE = re.compile(r"%(.)")
_OPERATORS = {
    "|": Operator.UNION,
    "&": Operator.INTERSECT,
    "-": Operator.SUBTRACT,
    "~": Operator.COMPLEMENT,
    "\\": Operator.OTHER_PAIR,
    "$": Operator.CONTAIN,
    "$.": Operator.CONTAIN_ONCE,
    ".o.": Operator.COMPOSE,
    ".x.": Operator.CROSS,
}


def unescape(text: str) -> str:
    return _ESCAPE.sub(r"\1", text) if "%" in text else text


def parse(syntax: Syntax, text: str, origin: Position, written: str = "") -> Tree:
    """Parse a piece of a file that starts at `origin`. An error quotes the line, as `written` if that is given."""
    try:
        return syntax.parse(text, origin.file)
    except TwolevelError as error:
        _, line, column = error.position or origin
        line, column = max(line, 1), max(column, 1)
        source = (written or text).split("\n")[line - 1][max(column - 60, 0) :][:120].strip()
        position = Position(origin.file, origin.line + line - 1, column + (origin.column - 1) * (line == 1))
        quoted = "" if isinstance(error, LimitError) or not source else f" in `{source}`"
        raise type(error)(error.cause + quoted, position) from None


class ExpressionBuilder(Transformer_NonRecursive):
    """Turns parse trees into expressions. Its methods are named after the rules of the lark grammars."""

    def __init__(self) -> None:
        super().__init__(visit_tokens=False)
        self.position = Position("")
        """Where the expression being built starts."""
        self._nested: dict[int, tuple[Expression, int]] = {}

    def build(self, tree: Tree, position: Position) -> Expression:
        self.position = position
        try:
            return self.transform(tree)
        except VisitError as error:
            raise error.orig_exc from None

    def nest(self, expression: Expression) -> Expression:
        """Count the levels of nesting in an expression, through definitions too."""
        levels = 1 + max((self._nested.get(id(part), (part, 0))[1] for part in operands_of(expression)), default=0)
        # One pair of brackets can hold a union of sequences of repetitions.
        limits.NESTING.check(levels // 3, "the expression", self.position)
        self._nested[id(expression)] = expression, levels
        return expression

    def combine(self, operator: Operator, operands: Sequence[Expression]) -> Expression:
        return operands[0] if len(operands) == 1 else self.nest(Operation(operator, tuple(operands)))

    def infix(self, operator: str, operands: list[Expression]) -> Expression:
        return self.combine(_OPERATORS[operator], operands)

    def prefix(self, operator: str, operand: Expression) -> Expression:
        return self.nest(Operation(_OPERATORS[operator], (operand,)))

    def expression(self, children: list) -> Expression:
        """Operators of one rank apply from the left."""
        result = children[0]
        steps = zip(map(str, children[1::2]), children[2::2], strict=True)
        for operator, run in groupby(steps, key=lambda step: step[0]):
            result = self.infix(operator, [result, *(operand for _, operand in run)])
        return result

    def sequence(self, children: list[Expression]) -> Expression:
        return self.combine(Operator.CONCATENATE, children) if children else NOTHING

    def ignoring(self, children: list[Expression]) -> Expression:
        return self.combine(Operator.IGNORE, children)

    def prefixed(self, children: tuple[Token, Expression]) -> Expression:
        return self.prefix(str(children[0]), children[1])

    def repeated(self, children: tuple[Expression, Token]) -> Expression:
        operand, times = children
        if times in ("*", "+"):
            return self.nest(Repeat(operand, int(times == "+")))
        counts = [int(digits[:12]) for digits in re.findall("[0-9]+", times)]
        least, most = counts[0], counts[-1]
        if times[1] == ">":
            return self.nest(Repeat(operand, least + 1))
        return self.nest(Repeat(operand, 0, most - 1) if times[1] == "<" else Repeat(operand, least, most))

    def optional(self, children: list[Expression]) -> Expression:
        return self.nest(Repeat(children[0], 0, 1))

    def group(self, children: list[Expression]) -> Expression:
        return children[0]
