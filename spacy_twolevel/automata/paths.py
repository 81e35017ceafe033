# cython: boundscheck=False, wraparound=False
"""The results of a lookup, as integers."""

import cython

from spacy_twolevel.automata.machine import EMPTY, OTHER, Label
from spacy_twolevel.automata.vector import IntVector, LongVector

FIRST_NAME = 0x110000


def number_symbols(labels: list[Label]) -> dict[str, int]:
    """Nothing is 0, a character is its code point, longer symbols follow the last code point, and `OTHER` is -1."""
    symbols = dict.fromkeys([symbol for label in labels for symbol in label[:3]])
    names = [symbol for symbol in symbols if len(symbol) > 1 and symbol != OTHER]
    numbers = {symbol: ord(symbol) for symbol in symbols if len(symbol) == 1}
    return numbers | {name: number for number, name in enumerate(names, FIRST_NAME)} | {EMPTY: 0, OTHER: -1}


class Paths:
    """Path `n` is `steps[starts[n]:starts[n + 1]]`: a tag, a deep and a surface symbol for each step."""

    def __init__(self, symbol_numbers: dict[str, int]) -> None:
        self.steps, self.starts, self.weights = IntVector(), IntVector([0]), LongVector()
        self.names, self.name_starts = IntVector(), IntVector([0])
        for symbol, number in symbol_numbers.items():
            if number >= FIRST_NAME:
                self.names.push_text(symbol)
                self.name_starts.push(self.names.size)

    def clear(self) -> None:
        self.steps.size = self.weights.size = 0
        self.starts.size = 1

    def add_step(self, tag: cython.int, deep: cython.int, surface: cython.int) -> cython.int:
        self.steps.push(tag)
        self.steps.push(deep)
        return self.steps.push(surface)

    def end_path(self, weight: cython.longlong) -> cython.int:
        self.starts.push(self.steps.size)
        return self.weights.push(weight)

    def spell_symbol(self, symbol: cython.int, text: IntVector) -> cython.int:
        if symbol >= 0x110000:
            symbol -= 0x110000
            return text.copy(self.names, self.name_starts.data[symbol], self.name_starts.data[symbol + 1])
        return text.push(symbol) if symbol else 0

    def spell(self, path: cython.int, tape: cython.int, text: IntVector) -> cython.int:
        """Append the code points of one tape of a path."""
        step: cython.int
        for step in range(self.starts.data[path] + tape, self.starts.data[path + 1], 3):
            symbol: cython.int = self.steps.data[step]
            if 0 < symbol < 0x110000 and text.size < text.capacity:
                text.data[text.size] = symbol
                text.size += 1
            elif symbol:
                self.spell_symbol(symbol, text)
        return 0


class Ranking:
    """Paths in the order of their weight and then of a key, with only the first of those that have the same key.

    Append a path's key to `keys`, then `add` it. `order` lists what is kept, as indexes of `paths` and `key_starts`.
    """

    def __init__(self) -> None:
        self.paths, self.keys, self.order, self.key_starts = IntVector(), IntVector(), IntVector(), IntVector([0])
        self.weights = LongVector()

    def clear(self) -> None:
        self.paths.size = self.keys.size = self.order.size = self.weights.size = 0
        self.key_starts.size = 1

    def add(self, path: cython.int, weight: cython.longlong) -> cython.int:
        new: cython.int = self.paths.size
        self.paths.push(path)
        self.weights.push(weight)
        self.key_starts.push(self.keys.size)
        place: cython.int = 0
        while place < self.order.size:
            old: cython.int = self.order.data[place]
            if self.length(old) == self.length(new) and not self.compare_keys(old, new):
                if self.weights.data[old] <= weight:
                    return 0
                break
            place += 1
        if place == self.order.size:
            self.order.push(new)
        while place:
            before: cython.int = self.order.data[place - 1]
            if self.weights.data[before] < weight:
                break
            if self.weights.data[before] == weight and self.compare_keys(before, new) < 0:
                break
            self.order.data[place] = before
            place -= 1
        self.order.data[place] = new
        return 0

    def cut(self, most: cython.int) -> None:
        """If there are too many, shorter ones go first among equals: a loop would fill the list with its longest."""
        index: cython.int
        if self.order.size <= most:
            return
        for index in range(1, self.order.size):
            entry: cython.int = self.order.data[index]
            place: cython.int = index
            while place and self.weights.data[self.order.data[place - 1]] == self.weights.data[entry]:
                if self.length(self.order.data[place - 1]) <= self.length(entry):
                    break
                self.order.data[place] = self.order.data[place - 1]
                place -= 1
            self.order.data[place] = entry
        self.order.size = most

    def length(self, entry: cython.int) -> cython.int:
        return self.key_starts.data[entry + 1] - self.key_starts.data[entry]

    def compare_keys(self, first: cython.int, second: cython.int) -> cython.int:
        left: cython.int = self.key_starts.data[first]
        right: cython.int = self.key_starts.data[second]
        index: cython.int
        for index in range(min(self.length(first), self.length(second))):
            if self.keys.data[left + index] != self.keys.data[right + index]:
                return self.keys.data[left + index] - self.keys.data[right + index]
        return self.length(first) - self.length(second)
