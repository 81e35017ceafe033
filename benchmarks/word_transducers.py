"""Word transducers as Härkönen's thesis has them, in plain Python: algorithms 6.M and 7.B, and its way of parsing.

They write plain strings of symbols, are never minimized and do not look ahead, unlike those that the package runs.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

Arc = tuple[str, str, Hashable]
"""The symbol read, or "", the string written, and the target. Each symbol is one character."""


class WordTransducer(NamedTuple):
    start: Hashable
    arcs: dict[Hashable, list[Arc]]
    """Every state has an entry."""
    outputs: dict[Hashable, set[str]]
    """The output function, of the final states."""

    def __str__(self) -> str:
        return f"{len(self.arcs):,} / {sum(map(len, self.arcs.values())):,}"


def from_arcs(start: Hashable, arcs: Iterable[tuple[Hashable, str, str, Hashable]], finals: Iterable) -> WordTransducer:
    """The states that lead to a final one, with input-empty arcs removed."""
    sources = defaultdict(list)
    for source, read, written, target in arcs:
        sources[target].append((source, read, written))
    queue = list(finals)
    transducer = WordTransducer(start, {state: [] for state in queue}, {state: {""} for state in queue})
    for target in queue:
        for source, read, written in sources[target]:
            if source not in transducer.arcs:
                queue.append(source)
            transducer.arcs.setdefault(source, []).append((read, written, target))
    return without_input_empty_arcs(transducer)


def without_input_empty_arcs(transducer: WordTransducer) -> WordTransducer:
    """Algorithm 6.M, keeping the states that can still be reached. No cycle may be input-empty."""

    @cache
    def closed(state: Hashable) -> tuple[set[Arc], set[str]]:
        arcs, outputs = set(), set(transducer.outputs.get(state, ()))
        for read, written, target in transducer.arcs[state]:
            if read:
                arcs.add((read, written, target))
            else:
                later_arcs, later_outputs = closed(target)
                arcs.update((symbol, written + more, end) for symbol, more, end in later_arcs)
                outputs.update(written + more for more in later_outputs)
        return arcs, outputs

    result, queue = WordTransducer(transducer.start, {transducer.start: []}, {}), [transducer.start]
    for state in queue:
        arcs, outputs = closed(state)
        result.arcs[state] = list(arcs)
        if outputs:
            result.outputs[state] = outputs
        for _, _, target in arcs:
            if target not in result.arcs:
                result.arcs[target] = []
                queue.append(target)
    return result


def determinize(transducer: WordTransducer, most_members: int) -> WordTransducer | None:
    """Algorithm 7.B. None once the superstates hold more than `most_members` (state, string) pairs in all."""
    first = frozenset([(transducer.start, "")])
    numbers, queue, result = {first: 0}, [first], WordTransducer(0, {}, {})
    for number, superstate in enumerate(queue):
        by_input = defaultdict(list)
        for state, delayed in superstate:
            for output in transducer.outputs.get(state, ()):
                result.outputs.setdefault(number, set()).add(delayed + output)
            for read, written, target in transducer.arcs[state]:
                by_input[read].append((target, delayed + written))
        result.arcs[number] = []
        for read, reached in by_input.items():
            written = commonprefix([string for _, string in reached])  # noqa: RUF071 (no paths)
            target = frozenset((state, string[len(written) :]) for state, string in reached)
            if numbers.setdefault(target, len(queue)) == len(queue):
                queue.append(target)
                most_members -= len(target)
            result.arcs[number].append((read, written, numbers[target]))
        if most_members < 0:
            return None
    return result


def reverse(transducer: WordTransducer) -> WordTransducer:
    arcs = [
        (target, read, written[::-1], state) for state, own in transducer.arcs.items() for read, written, target in own
    ]
    arcs += [(None, "", output[::-1], state) for state, outputs in transducer.outputs.items() for output in outputs]
    return from_arcs(None, arcs, [transducer.start])


def reduce(transducer: WordTransducer, most_members: int) -> WordTransducer | None:
    """Section 8.2: reverse, determinize, reverse, determinize."""
    backwards = determinize(reverse(transducer), most_members)
    return backwards and determinize(reverse(backwards), most_members)


def parse(transducer: WordTransducer, text: str) -> tuple[set[str], int]:
    """The outputs for a text, and how many states were visited: the first, and one for each arc that was taken."""
    found, visited, stack = set(), 0, [(transducer.start, 0, "")]
    while stack:
        state, place, so_far = stack.pop()
        visited += 1
        if place == len(text):
            found.update(so_far + output for output in transducer.outputs.get(state, ()))
        else:
            arcs = transducer.arcs[state]
            stack += [(target, place + 1, so_far + written) for read, written, target in arcs if read == text[place]]
    return found, visited
