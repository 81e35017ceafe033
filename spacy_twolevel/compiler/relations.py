"""Regular expressions as relations between an upper and a lower side."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import product, zip_longest

from spacy_twolevel.compiler.calculus import normalize, one_of, relabel
from spacy_twolevel.compiler.evaluator import Evaluator
from spacy_twolevel.compiler.language import NO_INPUT, Labels, Language, Node, check_states, members
from spacy_twolevel.compiler.replacement import Replacer
from spacy_twolevel.grammar.expressions import (
    ANY_PAIR,
    Boundary,
    Embedded,
    Expression,
    Operation,
    Operator,
    PairSet,
    Replacement,
    Restriction,
    Weight,
    parts_of,
)
from spacy_twolevel.grammar.lexicon import END, Lexicon
from spacy_twolevel.grammar.symbols import EMPTY

Step = tuple[str, str, float]
"""An upper symbol, a lower symbol and a weight."""

_Joint = tuple[int, int, int]
_EDGE = "\0"  # Stands for `.#.`, as no text has it.


def named_symbols(*expressions: Expression) -> set[str]:
    symbols: set[str] = set()
    for part in parts_of(*expressions):
        if isinstance(part, PairSet):
            symbols.update(part.deep or (), part.surface or ())
        elif isinstance(part, Embedded):
            entries = [entry for entries in part.lexicon.classes.values() for entry in entries]
            symbols.update(symbol for entry in entries for symbol in entry.tags + entry.deep)
            symbols |= named_symbols(*(entry.expression for entry in entries if entry.expression))
    return symbols - {EMPTY}


class RelationEvaluator(Evaluator):
    """Each label is a `Step`, numbered when it is first needed."""

    def __init__(self, symbols: Iterable[str]) -> None:
        """`?` stands for any of the `symbols`."""
        self._symbols = sorted(symbols)
        self._steps: list[Step] = [(EMPTY, EMPTY, 0.0)]
        self._numbers = {self._steps[0]: 0}
        super().__init__(sum(self._label((symbol, symbol, 0.0)) for symbol in self._symbols))

    def arcs(self, node: Node) -> Iterator[tuple[Step, int]]:
        """As in foma, a `.#.` outside the context of a rule matches nothing."""
        steps = ((self._steps[label], target) for labels, target in node.arcs for label in members(labels))
        return ((step, target) for step, target in steps if _EDGE not in step)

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
            case Boundary():
                return one_of(self._label((_EDGE, _EDGE, 0.0)))
            case Replacement():
                return self._replacer().replacement(part)
            case Restriction():
                return self._replacer().restriction(part)
            case Embedded(lexicon):
                return self._of_lexicon(lexicon)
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
                return reduce(self.compose, operands)
        return super()._evaluate(part, operands)

    def _replacer(self) -> Replacer:
        boundary = self._label((_EDGE, _EDGE, 0.0))
        return Replacer(self._steps, self.universe, boundary, self.language)

    def _of_lexicon(self, lexicon: Lexicon) -> Language:
        states = {name: state for state, name in enumerate(dict.fromkeys([lexicon.root, END, *lexicon.classes]))}
        arcs: list[list[tuple[Labels, int]]] = [[] for _ in states]
        for name, entries in lexicon.classes.items():
            for entry in (entry for entry in entries if entry.continuation in states):
                pairs = zip_longest(entry.tags, entry.deep, fillvalue=EMPTY)
                chain = [Node(False, ((self._label((*pair, 0.0)), at),)) for at, pair in enumerate(pairs, 1)]
                nodes = self.language(entry.expression) if entry.expression else (*chain, Node(True, ()))
                first, leave = len(arcs), (self._label((EMPTY, EMPTY, entry.weight)), states[entry.continuation])
                arcs[states[name]].append((NO_INPUT, first))
                arcs += [[(labels, first + to) for labels, to in node.arcs] + [leave] * node.final for node in nodes]
        return normalize([Node(state == states[END], tuple(own)) for state, own in enumerate(arcs)])

    def _mapped(self, language: Language, change: Callable[[str, str], tuple[str, str]]) -> Language:
        def changed(labels: Labels) -> Labels:
            steps = (self._steps[label] for label in members(labels))
            return sum({self._label((*change(tag, deep), weight)) for tag, deep, weight in steps})

        return relabel(language, changed)

    def _cross(self, upper: Language, lower: Language) -> Language:
        """Symbols pair off from the left, as in a plain entry."""
        return self.compose(
            self._mapped(upper, lambda tag, _: (tag, EMPTY)), self._mapped(lower, lambda _, deep: (EMPTY, deep))
        )

    def compose(self, first: Language, second: Language) -> Language:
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
