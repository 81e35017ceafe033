"""What lexc and twolc share: `%` escapes, parsing by a lark grammar, and the common operators."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import groupby

from lark import Lark, Token, Transformer_NonRecursive, Tree, UnexpectedCharacters, UnexpectedToken
from lark.exceptions import VisitError

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.expressions import NOTHING, Expression, Operation, Operator, Repeat, operands_of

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
_DESCRIPTIONS = {
    "ATOM": "a symbol",
    "SYMBOL": "a symbol",
    "NAME": "a rule's name in double quotes",
    "ARROW": "one of => <= <=> /<=",
    "LONG_ARROW": "one of ==> <== <==> /<==",
}
_STRUCTURE = ["_", "]", "]>", ")", "}", ";", "=", "in", "Alphabet", "Rules"]


def unescape(text: str) -> str:
    return _ESCAPE.sub(r"\1", text) if "%" in text else text


def locate(origin: Position, line: int | None, column: int | None) -> Position:
    """A place in a piece of text that starts at `origin`."""
    line, column = line or 1, column or 1
    return Position(origin.file, origin.line + line - 1, column + (origin.column - 1 if line == 1 else 0))


def parse(grammar: str, text: str, origin: Position) -> Tree:
    parser = _parser(grammar)
    try:
        return parser.parse(text)
    except UnexpectedCharacters as error:
        found, place = repr(error.char), (error.line, error.column)
        advice = f"; write %{error.char} for the character itself"
    except UnexpectedToken as error:
        token = error.token
        found, place = repr(str(token)), (token.line, token.column)
        if token.type == "$END":
            found, place = "end", (token.end_line or token.line, token.end_column)
        advice = _expectation(parser, error.accepts or error.expected)
    lines = text.split("\n")
    source = lines[min(place[0] or 1, len(lines)) - 1][max((place[1] or 1) - 60, 0) :][:120].strip()
    raise TwolevelError(f"unexpected {found} in `{source}`{advice}", locate(origin, *place))


@cache
def _parser(grammar: str) -> Lark:
    return Lark(files(__package__).joinpath(grammar).read_text("utf-8"), parser="lalr", propagate_positions=True)


def _expectation(parser: Lark, accepted: set[str]) -> str:
    literals = {terminal.pattern.value for terminal in parser.terminals if terminal.name in accepted}
    wanted = [f"'{literal}'" for literal in _STRUCTURE if literal in literals]
    wanted += [description for name, description in _DESCRIPTIONS.items() if name in accepted]
    return f"; expected {' or '.join(wanted)}" if wanted else ""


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

    def nest(self, expression: Expression, levels: int = 1) -> Expression:
        """Count the levels of nesting in an expression, through definitions too."""
        levels += max((self._nested.get(id(part), (part, 0))[1] for part in operands_of(expression)), default=0)
        limits.NESTING.check(levels, "the expression", self.position)
        self._nested[id(expression)] = expression, levels
        return expression

    def combine(self, operator: Operator, operands: Sequence[Expression]) -> Expression:
        return operands[0] if len(operands) == 1 else self.nest(Operation(operator, tuple(operands)), 0)

    def infix(self, operator: str, operands: list[Expression]) -> Expression:
        return self.combine(_OPERATORS[operator], operands)

    def prefix(self, operator: str, operand: Expression) -> Expression:
        return self.nest(Operation(_OPERATORS[operator], (operand,)))

    def expression(self, children: list) -> Expression:
        """Operators of one rank apply from the left."""
        result = children[0]
        steps = zip(map(str, children[1::2]), children[2::2], strict=True)
        for number, (operator, run) in enumerate(groupby(steps, key=lambda step: step[0])):
            result = self.infix(operator, [result, *(operand for _, operand in run)])
            if number:
                self.nest(result)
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
        """A union of one, so that the brackets count as a level."""
        return self.nest(Operation(Operator.UNION, (children[0],)))
