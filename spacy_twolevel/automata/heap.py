# cython: boundscheck=False, wraparound=False
"""A priority queue."""

import cython

from spacy_twolevel.automata.vector import IntVector, LongVector


class Heap:
    """Items are numbered as they are pushed. The least key comes out first, and of equal keys the oldest."""

    def __init__(self) -> None:
        self.keys = LongVector()
        self.items = IntVector()

    def precedes(self, first: cython.int, second: cython.int) -> cython.bint:
        first, second = self.items.data[first], self.items.data[second]
        if self.keys.data[first] == self.keys.data[second]:
            return first < second
        return self.keys.data[first] < self.keys.data[second]

    def swap(self, first: cython.int, second: cython.int) -> None:
        self.items.data[first], self.items.data[second] = self.items.data[second], self.items.data[first]

    def push(self, key: cython.longlong) -> cython.int:
        place: cython.int = self.items.size
        self.items.push(self.keys.size)
        self.keys.push(key)
        while place and self.precedes(place, (place - 1) >> 1):
            self.swap(place, (place - 1) >> 1)
            place = (place - 1) >> 1
        return self.keys.size - 1

    def pop(self) -> cython.int:
        self.items.size -= 1
        self.swap(0, self.items.size)
        place: cython.int = 0
        while 2 * place + 1 < self.items.size:
            child: cython.int = 2 * place + 1
            if child + 1 < self.items.size and self.precedes(child + 1, child):
                child += 1
            if not self.precedes(child, place):
                break
            self.swap(child, place)
            place = child
        return self.items.data[self.items.size]
