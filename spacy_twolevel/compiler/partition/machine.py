"""A multi-tape grammar as an ordinary three-tape machine.

Tag, deep and surface forms each spell their tapes one after another. The first tape is written as it is read; what the
others have is held in the machine's state until the word ends.
"""

from itertools import zip_longest
from operator import add

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.machine import EMPTY, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.partition.lexicons import TapeLexicons, any_string_lexicon
from spacy_twolevel.compiler.partition.rules import compile_partition_rules
from spacy_twolevel.compiler.partition.walk import ACCEPT, START, Transition, Written, walk
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.partition import TAPE_SEPARATOR, PartitionGrammar

_Held = tuple[Written, ...]
"""For the tag, deep and surface sides, what the tapes after the first have had so far."""


def compile_partition(grammar: PartitionGrammar) -> Machine:
    lexicons = TapeLexicons(grammar)
    signs = [lexicons.featured_signs] * len(grammar.lexical_tapes) + [[]] * len(grammar.surface_tapes)
    rules = compile_partition_rules(grammar, signs)
    openings = [
        lexicons.openings(name)
        if name in grammar.classes
        else any_string_lexicon([sign for column in rules.columns if (sign := column[tape])])
        for tape, name in enumerate(grammar.lexical_tapes)
    ]
    return _Speller(grammar).spell(walk(openings, len(grammar.surface_tapes), rules))


class _Speller:
    def __init__(self, grammar: PartitionGrammar) -> None:
        self._grammar = grammar
        self._tag_tapes = grammar.tag_order or grammar.lexical_tapes
        self._tag_order = [grammar.lexical_tapes.index(name) for name in self._tag_tapes]
        self._labels = LabelTable()
        self._arcs: list[list[tuple[int, int]]] = [[], []]
        self._chains: dict[tuple[int, int], int] = {}

    def spell(self, graph: list[list[Transition]]) -> Machine:
        sides = (self._tag_tapes, self._grammar.lexical_tapes, self._grammar.surface_tapes)
        start = (START, tuple(((),) * (len(tapes) - 1) for tapes in sides))
        numbers, queue = {start: START}, [start]
        parents: dict[tuple[int, _Held], tuple[int, _Held]] = {}
        for place in queue:
            state, held = place
            for step in graph[state]:
                if step.target == ACCEPT:
                    self._connect(numbers[place], _released(held), ACCEPT)
                    continue
                written = (tuple(step.tags[tape] for tape in self._tag_order), step.deep, step.surface)
                more = tuple(tuple(map(add, old, new[1:])) for old, new in zip(held, written, strict=True))
                target = (step.target, more)
                if target not in numbers:
                    parents[target] = place
                    self._refuse_growth(target, parents, sides)
                    numbers[target] = self._new_state()
                    queue.append(target)
                self._connect(numbers[place], [side[0] for side in written], numbers[target])
        automaton = Automaton.from_states((state == ACCEPT, arcs) for state, arcs in enumerate(self._arcs))
        return Machine(minimize(automaton), list(self._labels))

    def _refuse_growth(
        self,
        place: tuple[int, _Held],
        parents: dict[tuple[int, _Held], tuple[int, _Held]],
        sides: tuple[tuple[str, ...], ...],
    ) -> None:
        """A path that comes back to its state with more held can go round for ever."""
        earlier = parents[place]
        while earlier[0] != place[0]:
            if earlier not in parents:
                return
            earlier = parents[earlier]
        grown = next(
            name
            for names, before, after in zip(sides, earlier[1], place[1], strict=True)
            for name, old, new in zip(names[1:], before, after, strict=True)
            if old != new
        )
        raise TwolevelError(
            f"the strings of tape {grown} can grow without end, which only the first lexical and the first surface "
            "tape may do; give each lexical tape a lexicon that does not loop",
            self._grammar.position,
        )

    def _connect(self, source: int, sides: list[tuple[str, ...]], target: int) -> None:
        columns = zip_longest(*sides, fillvalue=EMPTY)
        labels = [self._labels[Label(tag, deep, surface)] for tag, deep, surface in columns] or [EPSILON]
        for label in reversed(labels[1:]):
            if (label, target) not in self._chains:
                self._chains[label, target] = self._new_state()
                self._arcs[-1].append((label, target))
            target = self._chains[label, target]
        self._arcs[source].append((labels[0], target))

    def _new_state(self) -> int:
        self._arcs.append([])
        if len(self._arcs) % 1024 == 0:
            limits.STATES.check(len(self._arcs), "the grammar", self._grammar.position)
        return len(self._arcs) - 1


def _released(held: _Held) -> list[tuple[str, ...]]:
    tags, *forms = held
    return [sum(tags, ()), *(tuple(symbol for tape in form for symbol in (TAPE_SEPARATOR, *tape)) for form in forms)]
