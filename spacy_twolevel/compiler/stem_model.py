"""How stems are spelled and how they end: a letter model shared by the guesser and by induction."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Ending = TypeVar("Ending", bound=Hashable)

START = "\n"
"""Stands before a stem's first letter in a context."""


class StemModel(Generic[Ending]):
    """The probability that a stem goes on with a letter, or stops with an ending, given its last letters.

    Contexts of up to `order` letters are kept where they were seen `support` times, and are interpolated with
    shorter ones by Witten and Bell's method. Endings must not be strings, which stand for letters.
    """

    def __init__(self, samples: Iterable[tuple[str, Ending]], order: int, support: int) -> None:
        self.order = order
        longest: Counter[tuple[str, str | Ending]] = Counter()
        for stem, ending in samples:
            text = START + stem
            events: list[str | Ending] = [*stem, ending]
            longest.update((text[max(0, end - order) : end], event) for end, event in enumerate(events, 1))
        counts: dict[str, Counter[str | Ending]] = defaultdict(Counter)
        for (context, event), count in longest.items():
            for start in range(len(context) + 1):
                counts[context[start:]][event] += count
        self.counts = {context: seen for context, seen in counts.items() if seen.total() >= support or not context}
        self._totals = {context: seen.total() for context, seen in self.counts.items()}
        self._costs: dict[tuple[str, str | Ending], float] = {}

    def context(self, text: str) -> str:
        """The longest kept context that `text` ends with."""
        text = text[-self.order :]
        while text and text not in self.counts:
            text = text[1:]
        return text

    def probability(self, context: str, event: str | Ending) -> float:
        seen = self.counts[context]
        shorter = self.probability(context[1:], event) if context else 1 / (len(seen) + 1)
        return (seen.get(event, 0) + len(seen) * shorter) / (self._totals[context] + len(seen))

    def cost(self, text: str, event: str | Ending) -> float:
        """−ln probability of what follows `text`."""
        key = (text[-self.order :], event)
        if key not in self._costs:
            self._costs[key] = -math.log(self.probability(self.context(text), event))
        return self._costs[key]
