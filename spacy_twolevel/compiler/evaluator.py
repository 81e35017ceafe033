"""From expressions to their languages."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce

from spacy_twolevel.compiler.calculus import (
    any_string,
    concatenate,
    ignore,
    intersect,
    one_of,
    relabel,
    repeat,
    reverse,
    subtract,
    union,
)
from spacy_twolevel.compiler.language import Labels, Language, members
from spacy_twolevel.grammar.expressions import (
    Boundary,
    Expression,
    Operation,
    Operator,
    PairSet,
    Repeat,
    operands_of,
    parts_of,
)
from spacy_twolevel.grammar.symbols import Pair


class Evaluator:
    """Evaluates the operators, and remembers each part's language. Subclasses say what the leaves stand for."""

    def __init__(self, universe: Labels) -> None:
        self.universe = universe
        """What complements and containments range over."""
        self.anything = any_string(universe)
        self._languages: dict[int, Language] = {}
        self._evaluated: list[Expression] = []  # Keeps the ids above from being reused.

    def language(self, expression: Expression) -> Language:
        self._evaluated.append(expression)
        for part in parts_of(expression, skip=self._languages):
            operands = [self._languages[id(operand)] for operand in operands_of(part)]
            self._languages[id(part)] = self._evaluate(part, operands)
        return self._languages[id(expression)]

    def _evaluate(self, part: Expression, operands: list[Language]) -> Language:
        match part:
            case Repeat(_, least, most):
                return repeat(operands[0], least, most)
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
                return subtract(self.anything, operands[0])
            case Operation(Operator.OTHER_PAIR):
                return subtract(one_of(self.universe), operands[0])
            case Operation(Operator.CONTAIN):
                return self._containing(operands[0])
            case Operation(Operator.CONTAIN_ONCE):
                return self._containing_once(operands[0])
            case Operation(Operator.REVERSE):
                return reverse(operands[0])
        raise ValueError(f"cannot evaluate {part} here")

    def _containing(self, language: Language) -> Language:
        return concatenate(self.anything, language, self.anything)

    def _containing_once(self, language: Language) -> Language:
        """A second occurrence starts later than the first, or starts with it and is longer."""
        one = one_of(self.universe)
        later = intersect(concatenate(language, self.anything), concatenate(one, self._containing(language)))
        longer = intersect(language, concatenate(language, one, self.anything))
        return subtract(self._containing(language), self._containing(union(later, longer)))


class PairEvaluator(Evaluator):
    """Evaluates the expressions of rules. Label `n` is `pairs[n]`, and the two labels after them are marks."""

    def __init__(self, pairs: Sequence[Pair], diacritics: Iterable[str] = ()) -> None:
        self.pairs = pairs
        self.feasible: Labels = (1 << len(pairs)) - 2
        self.boundary: Labels = 1 << len(pairs)
        self.hole: Labels = self.boundary << 1
        """Marks the place of a rule's centre between its contexts."""
        super().__init__(self.feasible | self.boundary)
        self._by_deep: dict[str, Labels] = defaultdict(int)
        self._by_surface: dict[str, Labels] = defaultdict(int)
        for label, (deep, surface) in enumerate(pairs[1:], 1):
            self._by_deep[deep] |= 1 << label
            self._by_surface[surface] |= 1 << label
        self.diacritics = self.with_deep(diacritics)

    def with_deep(self, symbols: Iterable[str]) -> Labels:
        return sum(self._by_deep[symbol] for symbol in set(symbols))

    def rivals(self, labels: Labels) -> Labels:
        """Every pair that has the deep symbol of one of these."""
        return self.with_deep(self.pairs[label].deep for label in members(labels & self.feasible))

    def _homographs(self, labels: Labels) -> Labels:
        """Every pair that has the surface symbol of one of these."""
        return self.labels(PairSet(None, frozenset(self.pairs[n].surface for n in members(labels & self.feasible))))

    def labels(self, pairs: PairSet) -> Labels:
        deep = self.feasible if pairs.deep is None else self.with_deep(pairs.deep)
        if pairs.surface is None:
            return deep
        surface = sum(self._by_surface[symbol] for symbol in pairs.surface)
        # `:0` is about deletions: it does not match a diacritic, even in a rule that names one.
        return deep & surface & (~self.diacritics if pairs.deep is None else -1)

    def _evaluate(self, part: Expression, operands: list[Language]) -> Language:
        if isinstance(part, PairSet):
            return one_of(self.labels(part))
        if isinstance(part, Boundary):
            return one_of(self.boundary)
        if isinstance(part, Operation) and part.operator in (Operator.UPPER, Operator.LOWER):
            alike = self.rivals if part.operator is Operator.UPPER else self._homographs
            return relabel(operands[0], lambda labels: alike(labels) | labels)
        return super()._evaluate(part, operands)
