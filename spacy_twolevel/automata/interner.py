# cython: boundscheck=False, wraparound=False
"""A hash table that numbers sequences of integers."""

import cython

from spacy_twolevel.automata.vector import IntVector

_AHEAD = cython.declare(cython.int, 4)


class Interner:
    """Numbers sequences from 0 in the order of their first adding. Sequence `n` is `items[starts[n]:starts[n + 1]]`."""

    def __init__(self) -> None:
        self.starts = IntVector([0])
        self.items = IntVector()
        self.count = 0
        self.slots = IntVector([-1] * 32)  # Each slot is a sequence's number, then its hash.
        self.pair = IntVector([0, 0])

    def hash(self, source: IntVector, start: cython.int, end: cython.int) -> cython.int:
        code: cython.longlong = 0x2545F491
        index: cython.int
        for index in range(start, end):
            code = (code ^ source.data[index]) * 0x5BD1E995
            code = (code ^ (code >> 29)) & 0x7FFFFFFF
        return code

    def slot(self, source: IntVector, start: cython.int, end: cython.int, code: cython.int) -> cython.int:
        """Where the sequence is, or else belongs."""
        mask: cython.int = self.slots.size - 2
        slot: cython.int = code & mask
        while self.slots.data[slot] >= 0:
            if self.slots.data[slot + 1] == code:
                item: cython.int = self.starts.data[self.slots.data[slot]]
                if self.starts.data[self.slots.data[slot] + 1] - item == end - start:
                    index: cython.int = start
                    while index < end and self.items.data[item] == source.data[index]:
                        index += 1
                        item += 1
                    if index == end:
                        break
            slot = (slot + 2) & mask
        return slot

    def spread(self) -> cython.int:
        """Double the table."""
        index: cython.int
        with cython.gil:
            old: IntVector = self.slots
            self.slots = IntVector()
            self.slots.fill(2 * old.size, -1)
            mask: cython.int = self.slots.size - 2
            for index in range(0, old.size, 2):
                if old.data[index] >= 0:
                    slot: cython.int = old.data[index + 1] & mask
                    while self.slots.data[slot] >= 0:
                        slot = (slot + 2) & mask
                    self.slots.data[slot] = old.data[index]
                    self.slots.data[slot + 1] = old.data[index + 1]
        return 0

    def add_part(self, source: IntVector, start: cython.int, end: cython.int) -> cython.int:
        return self.add_hashed(source, start, end, self.hash(source, start, end))

    def add_parts(self, source: IntVector, starts: IntVector, ends: IntVector, numbers: IntVector) -> cython.int:
        """Give `numbers` that of each part. What the next few will need is fetched from memory meanwhile."""
        index: cython.int
        numbers.size = 0
        for index in range(starts.size):
            numbers.push(self.hash(source, starts.data[index], ends.data[index]))
        for index in range(-3 * _AHEAD, starts.size):
            mask: cython.int = self.slots.size - 2
            if index + 3 * _AHEAD < starts.size:
                self.slots.prefetch(numbers.data[index + 3 * _AHEAD] & mask)
            if 0 <= index + 2 * _AHEAD < starts.size:
                self.starts.prefetch(self.slots.data[numbers.data[index + 2 * _AHEAD] & mask])
            if 0 <= index + _AHEAD < starts.size:
                self.items.prefetch(self.starts.data[max(self.slots.data[numbers.data[index + _AHEAD] & mask], 0)])
            if index >= 0:
                numbers.data[index] = self.add_hashed(source, starts.data[index], ends.data[index], numbers.data[index])
        return 0

    def add_hashed(self, source: IntVector, start: cython.int, end: cython.int, code: cython.int) -> cython.int:
        slot: cython.int = self.slot(source, start, end, code)
        if self.slots.data[slot] >= 0:
            return self.slots.data[slot]
        self.items.copy(source, start, end)
        self.starts.push(self.items.size)
        self.slots.data[slot] = self.count
        self.slots.data[slot + 1] = code
        self.count += 1
        if self.count > self.slots.size // 4:
            self.spread()
        return self.count - 1

    def add(self, source: IntVector) -> cython.int:
        return self.add_part(source, 0, source.size)

    def add_pair(self, first: cython.int, second: cython.int) -> cython.int:
        self.pair.data[0] = first
        self.pair.data[1] = second
        return self.add_part(self.pair, 0, 2)

    def find_pair(self, first: cython.int, second: cython.int) -> cython.int:
        """The pair's number, or -1."""
        self.pair.data[0] = first
        self.pair.data[1] = second
        return self.slots.data[self.slot(self.pair, 0, 2, self.hash(self.pair, 0, 2))]
