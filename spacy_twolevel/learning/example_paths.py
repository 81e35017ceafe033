"""Finds the pair strings of examples that give only tags and surface, and the rule that alone refuses one."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import Label
from spacy_twolevel.explain.lockstep import BLOCKED
from spacy_twolevel.explain.parser import Configuration, Parser
from spacy_twolevel.grammar.readers.examples import Example
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.compiled_grammar import Parts


class Path(NamedTuple):
    pairs: tuple[Pair, ...]
    broken: list[int]
    """The numbers of the rules that refuse the pairs."""


class ExamplePaths:
    def __init__(self, parts: Parts) -> None:
        self._parser = Parser(parts.lexicon, parts.rules)
        self._after = cache(self._parser.after)

    def __call__(self, example: Example, may_break: bool) -> Iterator[Path]:
        """Paths through the lexicon that spell the example and break no rule, or at most one."""
        parser, word, most = self._parser, example.surface, limits.PARSE_STEPS.value
        seen: set[tuple[Configuration, int]] = set()
        stack: list[tuple[Configuration, int, tuple[Label, ...]]] = [(parser.start, 0, ())]
        while stack:
            here, tagged, path = stack.pop()
            if here.rules.count(BLOCKED) > may_break or (here, tagged) in seen:
                continue
            seen.add((here, tagged))
            if len(seen) > most:
                raise limits.PARSE_STEPS.exceeded(f"the parse of {word!r}", example.position)
            if (here.offset, tagged) == (len(word), len(example.tags)) and parser.lexicon.automaton.finals[
                here.lexicon
            ]:
                broken = [rule for rule, state in enumerate(parser.rules.finish(here.rules)) if state == BLOCKED]
                if len(broken) <= may_break:
                    pairs = tuple(Pair(label.deep, label.surface) for label in path if label.deep or label.surface)
                    yield Path(pairs, broken)
            for label, target in parser.moves(here, word):
                if not example.tags:
                    stack.append((self._after(here, label, target), 0, (*path, label)))
                elif example.tags.startswith(label.tag, tagged):
                    stack.append((self._after(here, label, target), tagged + len(label.tag), (*path, label)))
