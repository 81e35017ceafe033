"""Lexicon entries that are regular expressions, turned into plain entries and classes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import product

from spacy_twolevel import limits
from spacy_twolevel.compiler.calculus import normalize, one_of, relabel
from spacy_twolevel.compiler.evaluator import Evaluator
from spacy_twolevel.compiler.language import Labels, Language, Node, TooManyStates, arc_count, check_states, members
from spacy_twolevel.grammar.expressions import ANY_PAIR, Expression, Operation, Operator, PairSet, Weight, parts_of
from spacy_twolevel.grammar.flags import parse_flag
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.symbols import EMPTY, OTHER

Step = tuple[str, str, float]
"""A tag symbol, a deep symbol and a weight."""

_Joint = tuple[int, int, int]


def expand_expressions(lexicon: Lexicon) -> Lexicon:
    """The same lexicon with a class for each state of each expression. `?` is any symbol of the lexicon, or `OTHER`."""
    entries = [entry for entries in lexicon.classes.values() for entry in entries]
    expressions = [entry.expression for entry in entries if entry.expression is not None]
    if not expressions:
        return lexicon
    symbols = {symbol for entry in entries for symbol in entry.tags + entry.deep}
    for part in parts_of(*expressions):
        if isinstance(part, PairSet):
            symbols.update(part.deep or (), part.surface or ())
    evaluator = _RelationEvaluator(sorted(symbol for symbol in symbols | {OTHER} if symbol and not parse_flag(symbol)))
    classes: dict[str, list[Entry]] = {}
    for name, entries in lexicon.classes.items():
        classes[name] = plain = []
        for entry in entries:
            if entry.expression is None:
                plain.append(entry)
                continue
            try:
                language = evaluator.language(entry.expression)
            except TooManyStates:
                raise limits.RULE_STATES.exceeded("the automaton of the expression", entry.position) from None
            if arc_count(language) > limits.most_grown(len(language) + len(symbols)):
                raise limits.GROWTH.exceeded("the expression, with an arc for each symbol,", entry.position)
            names = [f"{name} <{len(plain) + 1}.{state}>" for state in range(len(language))]
            plain.append(Entry((), (), names[0], entry.weight, entry.position))
            for state, node in zip(names, language, strict=True):
                classes[state] = [
                    Entry((tag,), (deep,), names[target], weight, entry.position)
                    for (tag, deep, weight), target in evaluator.arcs(node)
                ] + [Entry((), (), entry.continuation, 0.0, entry.position)] * node.final
    return replace(lexicon, classes=classes)


class _RelationEvaluator(Evaluator):
    """Each label is a `Step`, numbered when it is first needed."""

    def __init__(self, symbols: list[str]) -> None:
        self._symbols = symbols
        self._steps: list[Step] = [(EMPTY, EMPTY, 0.0)]
        self._numbers = {self._steps[0]: 0}
        super().__init__(sum(self._label((symbol, symbol, 0.0)) for symbol in symbols))

    def arcs(self, node: Node) -> Iterator[tuple[Step, int]]:
        return ((self._steps[label], target) for labels, target in node.arcs for label in members(labels))

    def _label(self, step: Step) -> Labels:
        if step not in self._numbers:
            self._numbers[step] = len(self._steps)
            self._steps.append(step)
            check_states(len(self._steps))
        return 1 << self._numbers[step]

    def _evaluate(self, part: Expression, operands: list[Language]) -> Language:
        match part:
            case PairSet() if part == ANY_PAIR:
                return one_of(self.universe)
            case PairSet(tags, deep):
                sides = (self._symbols if side is None else sorted(side) for side in (tags, deep))
                return normalize(one_of(sum(self._label((upper, lower, 0.0)) for upper, lower in product(*sides))))
            case Weight(value):
                return normalize(one_of(self._label((EMPTY, EMPTY, value))))
            case Operation(Operator.INVERT):
                return self._mapped(operands[0], lambda tag, deep: (deep, tag))
            case Operation(Operator.UPPER):
                return self._mapped(operands[0], lambda tag, _: (tag, tag))
            case Operation(Operator.LOWER):
                return self._mapped(operands[0], lambda _, deep: (deep, deep))
            case Operation(Operator.CROSS):
                return reduce(self._cross, operands)
            case Operation(Operator.COMPOSE):
                return reduce(self._compose, operands)
        return super()._evaluate(part, operands)

    def _mapped(self, language: Language, change: Callable[[str, str], tuple[str, str]]) -> Language:
        def changed(labels: Labels) -> Labels:
            steps = (self._steps[label] for label in members(labels))
            return sum({self._label((*change(tag, deep), weight)) for tag, deep, weight in steps})

        return relabel(language, changed)

    def _cross(self, upper: Language, lower: Language) -> Language:
        """Symbols pair off from the left, as in a plain entry."""
        return self._compose(
            self._mapped(upper, lambda tag, _: (tag, EMPTY)), self._mapped(lower, lambda _, deep: (EMPTY, deep))
        )

    def _compose(self, first: Language, second: Language) -> Language:
        """Where both sides could move alone they move together, until one of them has moved alone."""

        def moves(left: int, right: int, alone: int) -> Iterator[tuple[Step, _Joint]]:
            below: dict[str, list[tuple[Step, int]]] = {}
            for step, target in self.arcs(second[right]):
                below.setdefault(step[0], []).append((step, target))
                if step[0] == EMPTY and (alone != 1 or not step[1]):
                    yield step, (left, target, 2 if step[1] else alone)
            for (tag, middle, weight), target in self.arcs(first[left]):
                if middle == EMPTY and (alone != 2 or not tag):
                    yield (tag, EMPTY, weight), (target, right, 1 if tag else alone)
                for (_, deep, more), other in below.get(middle, []):
                    if middle or (not alone and tag and deep):
                        yield (tag, deep, weight + more), (target, other, 0)

        numbers, queue, nodes = {(0, 0, 0): 0}, [(0, 0, 0)], []
        for joint in queue:
            arcs: dict[int, Labels] = {}
            for step, target in moves(*joint):
                if target not in numbers:
                    numbers[target] = len(queue)
                    queue.append(target)
                arcs[numbers[target]] = arcs.get(numbers[target], 0) | self._label(step)
            check_states(len(queue))
            final = first[joint[0]].final and second[joint[1]].final
            nodes.append(Node(final, tuple((labels, target) for target, labels in arcs.items())))
        return normalize(nodes)
