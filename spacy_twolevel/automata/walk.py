# cython: boundscheck=False, wraparound=False, cdivision=True
"""The fast way to look a word up: every path of a word transducer, depth first."""

import cython

from spacy_twolevel.automata.transducer import Transducer
from spacy_twolevel.automata.vector import IntVector


class Walker:
    """After `walk`, path `n` is `labels[ends[n]:ends[n + 1]]`."""

    def __init__(self, transducer: Transducer) -> None:
        self.offsets, self.arcs = IntVector(transducer.offsets), IntVector(transducer.arcs)
        self.output_starts, self.outputs = IntVector(transducer.output_starts), IntVector(transducer.outputs)
        self.stack, self.trail, self.labels, self.ends = IntVector(), IntVector(), IntVector(), IntVector([0])
        self.visited = 0

    def walk(self, codes: IntVector, most_paths: cython.int) -> cython.int:
        """Read `codes`, the last of which is the end code.

        Gives the number of paths, or -1 if they are too many or take too long to find, as they do in a loop.
        """
        steps_left: cython.int = 10_000 + 100 * codes.size
        state: cython.int = 0
        place: cython.int = 0
        depth: cython.int = 0
        self.stack.size = self.labels.size = self.trail.size = 0
        self.ends.size = 1
        while True:
            self.visited += 1
            arc: cython.int = 4 * self.offsets.data[state]
            end: cython.int = 4 * self.offsets.data[state + 1]
            if self.stack.capacity - self.stack.size < end - arc:
                self.stack.reserve(end - arc)
            if depth + 1 >= self.trail.capacity:
                self.trail.size = depth
                self.trail.reserve(2)
            top: cython.int = self.stack.size
            code: cython.int = codes.data[place]
            while arc < end and not self.arcs.data[arc]:
                if self.arcs.data[arc + 1] >> (code % 31) & 1:
                    self.stack.data[top] = arc
                    self.stack.data[top + 1] = place
                    self.stack.data[top + 2] = depth
                    top += 3
                arc += 4
            limit: cython.int = end
            while limit - arc > 32:
                middle: cython.int = ((arc + limit) >> 3) << 2
                if self.arcs.data[middle] < code:
                    arc = middle + 4
                else:
                    limit = middle
            while arc < end and self.arcs.data[arc] < code:
                arc += 4
            while arc < end and self.arcs.data[arc] == code:
                if place + 1 == codes.size:
                    if self.ends.size > most_paths:
                        return -1
                    self.trail.data[depth] = self.arcs.data[arc + 3]
                    self.record(depth + 1)
                elif self.arcs.data[arc + 1] >> (codes.data[place + 1] % 31) & 1:
                    self.stack.data[top] = arc
                    self.stack.data[top + 1] = place + 1
                    self.stack.data[top + 2] = depth
                    top += 3
                arc += 4
            if not top:
                return self.ends.size - 1
            steps_left -= 1 + (top - self.stack.size) // 24
            if steps_left < 0:
                return -1
            self.stack.size = top = top - 3
            arc, place, depth = self.stack.data[top], self.stack.data[top + 1], self.stack.data[top + 2] + 1
            self.trail.data[depth - 1] = self.arcs.data[arc + 3]
            state = self.arcs.data[arc + 2]

    def record(self, depth: cython.int) -> cython.int:
        step: cython.int
        index: cython.int
        for step in range(depth):
            start: cython.int = self.output_starts.data[self.trail.data[step]]
            end: cython.int = self.output_starts.data[self.trail.data[step] + 1]
            if self.labels.capacity - self.labels.size < end - start:
                self.labels.reserve(end - start)
            for index in range(start, end):
                self.labels.data[self.labels.size + index - start] = self.outputs.data[index]
            self.labels.size += end - start
        return self.ends.push(self.labels.size)
