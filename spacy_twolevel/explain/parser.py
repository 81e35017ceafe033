"""The parallel-run parser: algorithm 4.A of Härkönen (2006). Lexicon and rules run side by side, uncomposed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.flags import Setting, parse_flags
from spacy_twolevel.automata.machine import DEEP, EMPTY, OTHER, SURFACE, TAG, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.compose import any_word
from spacy_twolevel.compiler.rules_alone import narrowed
from spacy_twolevel.explain.lightest import lightest_paths
from spacy_twolevel.explain.lockstep import BLOCKED, Lockstep, States
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules


class Parse(NamedTuple):
    """The three forms of a word, or of its beginning. Indexed by `TAG`, `DEEP` and `SURFACE`."""

    tags: str
    deep: str
    surface: str
    weight: float

    @classmethod
    def of(cls, path: Iterable[Label]) -> "Parse":
        tags, deep, surface, weights, _ = list(zip(*path, strict=True)) or [()] * 5
        return cls("".join(tags), "".join(deep), "".join(surface), sum(weights) / WEIGHT_UNIT)


class Configuration(NamedTuple):
    lexicon: int
    rules: States
    offset: int
    """How much of the input has been read."""
    may_insert: bool = True
    """False straight after an arc that the rules do not see: inserting before that arc gives the same result."""
    features: frozenset[tuple[str, Setting]] = frozenset()
    """What flag diacritics have set, where they were not compiled away."""


def features_after(here: Configuration, label: Label) -> frozenset[tuple[str, Setting]] | None:
    """None if the label's flags do not hold."""
    if not label.flags:
        return here.features
    settings = dict(here.features)
    for flag in parse_flags(label.flags):
        if not flag.permits(settings.get(flag.feature)):
            return None
        settings[flag.feature] = flag.after(settings.get(flag.feature))
    return frozenset(item for item in settings.items() if item[1])


class Event(Enum):
    ADVANCE = auto()
    BLOCK = auto()  # A rule refuses the pair.
    LOOP = auto()  # Back where the path has been, with no more input read.
    REPEAT = auto()  # Where an earlier path has been, and there is no need to search again.
    LEFTOVER = auto()  # The lexicon ends a word, but the input goes on.
    UNFINISHED = auto()  # A rule refuses the end of the word.
    ACCEPT = auto()
    BACKTRACK = auto()


class ParseStep(NamedTuple):
    event: Event
    path: list[Label]
    """With the move that is tried, if there is one. The next step changes this list."""
    before: Configuration
    after: Configuration


@dataclass
class _Frame:
    configuration: Configuration
    moves: Iterator[tuple[Label, int]]
    loops_to: int
    """The least depth that a loop cut short below here returned to; −1 once a path from here has succeeded."""


class Parser:
    def __init__(self, lexicon: Machine, rules: CompiledRules) -> None:
        self.lexicon = lexicon
        self.rules = Lockstep(rules)
        self.rules_alone = rules if lexicon == any_word(rules.pairs) else None
        self.start = Configuration(0, self.rules.start, 0)
        self._named = {symbol for label in lexicon.labels for symbol in (label.tag, label.deep)}
        self._letters_of_rules = [deep for deep, surface in rules.pairs if deep == surface and len(deep) == 1]

    def parse(self, text: str, tape: int = SURFACE) -> list[Parse]:
        """The results whose form on `tape` is `text`, lightest first, up to the limit on readings."""
        return [Parse.of(path) for path in self.paths(text, tape)]

    def paths(self, text: str, tape: int = SURFACE) -> list[tuple[Label, ...]]:
        """The lightest path of each result."""
        limits.WORD_LENGTH.check(len(text), "the word")
        # With no lexicon to hold it back, the search would meet every combination of the rules' states.
        parser = Parser(self.lexicon, narrowed(self.rules_alone, [text], tape)) if self.rules_alone else self
        paths = {Parse.of(path): path for path in lightest_paths(parser._searched(text, tape))}
        lightest: dict[tuple[str, ...], tuple[Label, ...]] = {}
        for parse in sorted(paths, key=lambda parse: (parse.weight, len(parse.deep + parse.surface), parse)):
            lightest.setdefault(parse[:-1], paths[parse])
        return list(lightest.values())

    def steps(self, text: str, tape: int = SURFACE, every_path: bool = False) -> Iterator[ParseStep]:
        """A depth-first search that goes on from each configuration once; with `every_path`, until it fails there."""
        limits.WORD_LENGTH.check(len(text), "the word")
        most_steps = limits.PARSE_STEPS.value
        for count, step in enumerate(self._search(text, tape, every_path)):
            if count == most_steps:
                raise limits.PARSE_STEPS.exceeded(f"the parse of {text!r}")
            yield step

    def _searched(self, text: str, tape: int) -> Machine:
        """The moves of a search as a machine, whose paths are the parses."""
        numbers, labels = {self.start: 0}, LabelTable()
        arcs, finals = defaultdict(list), set()
        for event, path, before, after in self.steps(text, tape):
            if event in (Event.ADVANCE, Event.LOOP, Event.REPEAT):
                arcs[before].append((labels[path[-1]], numbers.setdefault(after, len(numbers))))
            elif event is Event.ACCEPT:
                finals.add(before)
        return Machine(minimize(Automaton.from_states((here in finals, arcs[here]) for here in numbers)), list(labels))

    def _search(self, text: str, tape: int, every_path: bool) -> Iterator[ParseStep]:
        stack: list[_Frame] = []
        path: list[Label] = []
        depths: dict[Configuration, int] = {}
        done: set[Configuration] = set()

        def enter(here: Configuration) -> Iterator[ParseStep]:
            depths[here] = len(stack)
            stack.append(_Frame(here, self.moves(here, text, tape), len(stack)))
            if self.lexicon.automaton.finals[here.lexicon]:
                end = self._end(here, path, text)
                if end.event is Event.ACCEPT:
                    stack[-1].loops_to = -1
                yield end

        yield from enter(self.start)
        while stack:
            frame = stack[-1]
            del path[len(stack) - 1 :]
            here, move = frame.configuration, next(frame.moves, None)
            if move is None:
                stack.pop()
                if frame.loops_to == depths.pop(here) or not every_path:
                    done.add(here)
                if stack:
                    stack[-1].loops_to = min(stack[-1].loops_to, frame.loops_to)
                    yield ParseStep(Event.BACKTRACK, path, here, stack[-1].configuration)
                continue
            path.append(move[0])
            there = self.after(here, *move, tape)
            if BLOCKED in there.rules:
                yield ParseStep(Event.BLOCK, path, here, there)
            elif there in depths:
                frame.loops_to = min(frame.loops_to, depths[there])
                yield ParseStep(Event.LOOP, path, here, there)
            elif there in done:
                yield ParseStep(Event.REPEAT, path, here, there)
            else:
                yield ParseStep(Event.ADVANCE, path, here, there)
                yield from enter(there)

    def _end(self, here: Configuration, path: list[Label], text: str) -> ParseStep:
        if here.offset < len(text):
            return ParseStep(Event.LEFTOVER, path, here, here)
        end = here._replace(rules=self.rules.finish(here.rules))
        return ParseStep(Event.UNFINISHED if BLOCKED in end.rules else Event.ACCEPT, path, here, end)

    def arcs(self, here: Configuration, text: str) -> Iterator[tuple[Label, int]]:
        """The lexicon's arcs, with `OTHER` spelled out as each character that it could be here."""
        for number, target in self.lexicon.automaton.arcs(here.lexicon):
            label = self.lexicon.labels[number]
            if label.flags and features_after(here, label) is None:
                continue
            if OTHER not in label:
                yield label, target
                continue
            for character in dict.fromkeys([*text[here.offset : here.offset + 1], *self._letters_of_rules]):
                if character not in self._named:
                    tag, deep = (character if symbol == OTHER else symbol for symbol in (label.tag, label.deep))
                    yield label._replace(tag=tag, deep=deep, surface=deep), target

    def moves(self, here: Configuration, text: str, tape: int = SURFACE) -> Iterator[tuple[Label, int]]:
        """The arcs with each feasible pair that fits the input, and the insertions. The rules are not asked yet."""
        for label, target in self.arcs(here, text):
            if tape in (TAG, DEEP) and not text.startswith(label.on(tape), here.offset):
                continue
            for pair in self.rules.realizations(label.deep) if label.deep else [Pair(EMPTY, EMPTY)]:
                if tape != SURFACE or text.startswith(pair.surface, here.offset):
                    yield Label(label.tag, *pair, label.weight, label.flags), target
        if here.may_insert:
            for pair in self.rules.realizations(EMPTY):
                if tape != SURFACE or text.startswith(pair.surface, here.offset):
                    yield Label(EMPTY, *pair), here.lexicon

    def after(self, here: Configuration, label: Label, target: int, tape: int = SURFACE) -> Configuration:
        seen = bool(label.deep or label.surface)
        states = self.rules.step(here.rules, Pair(label.deep, label.surface)) if seen else here.rules
        may_insert = seen or not self.rules.declares(EMPTY)
        return Configuration(
            target, states, here.offset + len(label.on(tape)), may_insert, features_after(here, label) or frozenset()
        )
