# cython: boundscheck=False, wraparound=False, cdivision=True
"""The fast way to look a word up: every path of a word transducer, depth first."""

import cython

from spacy_twolevel.automata.registers import Registers
from spacy_twolevel.automata.transducer import Transducer
from spacy_twolevel.automata.vector import IntVector


class Walker:
    """After `walk`, path `n` is `labels[ends[n]:ends[n + 1]]`."""

    def __init__(self, transducer: Transducer) -> None:
        self.offsets, self.arcs = IntVector(transducer.offsets), IntVector(transducer.arcs)
        self.output_starts, self.outputs = IntVector(transducer.output_starts), IntVector(transducer.outputs)
        self.stack, self.trail, self.labels, self.ends = IntVector(), IntVector(), IntVector(), IntVector([0])
        self.bits, self.visited = IntVector(), 0
        self.registers, self.changes_at = Registers(transducer.labels), IntVector([0])

    def walk(self, codes: IntVector, most_paths: cython.int) -> cython.int:
        """Read `codes`, the last of which is the end code.

        Gives the number of paths, or -1 if they are too many or take too long to find, as they do in a loop.
        """
        last: cython.int = codes.size - 1
        steps_left: cython.int = 10_000 + 100 * min(codes.size, 100_000)
        place: cython.int
        flagged: cython.bint = self.registers.count > 0
        if flagged:
            steps_left += 200_000  # A flag's branch is only given up once the flag is reached.
            self.registers.rewind(0)
        self.bits.size = self.labels.size = self.trail.size = 0
        self.ends.size = 1
        for place in range(codes.size):
            self.bits.push(1 << (codes.data[place] % 31))
        self.bits.push(0)
        self.trail.reserve(steps_left + 2)
        # Compiled, these are plain pointers, which the C compiler can keep in registers.
        offsets: cython.p_int = cython.address(self.offsets.data[0]) if cython.compiled else self.offsets.data
        arcs: cython.p_int = cython.address(self.arcs.data[0]) if cython.compiled else self.arcs.data
        bits: cython.p_int = cython.address(self.bits.data[0]) if cython.compiled else self.bits.data
        trail: cython.p_int = cython.address(self.trail.data[0]) if cython.compiled else self.trail.data
        stack: cython.p_int = cython.address(self.stack.data[0]) if cython.compiled else self.stack.data
        state: cython.int = 0
        depth: cython.int = 0
        top: cython.int = 0
        place = 0
        while True:
            self.visited += 1
            arc: cython.int = 5 * offsets[state]
            end: cython.int = 5 * offsets[state + 1]
            if self.stack.capacity - top < end - arc:
                self.stack.size = top
                self.stack.reserve(end - arc)
                stack = cython.address(self.stack.data[0]) if cython.compiled else self.stack.data
            steps_left -= 1
            while arc < end and not arcs[arc]:
                # Always written, and kept only if the look-ahead fits: a branch here is seldom predicted right.
                stack[top], stack[top + 1], stack[top + 2] = arc, place, depth
                top += 3 * ((arcs[arc + 1] & bits[place] != 0) & (arcs[arc + 2] & bits[place + 1] == bits[place + 1]))
                arc += 5
            code: cython.int = codes.data[place]
            limit: cython.int = end
            while limit - arc > 60:
                middle: cython.int = (arc + limit) // 10 * 5
                if arcs[middle] < code:
                    arc = middle + 5
                else:
                    limit = middle
            while arc < end and arcs[arc] < code:
                arc += 5
            while arc < end and arcs[arc] == code:
                if place < last:
                    stack[top], stack[top + 1], stack[top + 2] = arc, place + 1, depth
                    fits: cython.bint = arcs[arc + 2] & bits[place + 2] == bits[place + 2]
                    top += 3 * ((arcs[arc + 1] & bits[place + 1] != 0) & fits)
                elif self.ends.size > most_paths:
                    return -1
                elif not flagged or self.obey(arcs[arc + 4], depth):
                    trail[depth] = arcs[arc + 4]
                    self.record(depth + 1)
                arc += 5
            if not top:
                return self.ends.size - 1
            if steps_left < 0 or top > 1_000_000:
                return -1
            top -= 3
            while flagged and not self.obey(arcs[stack[top] + 4], stack[top + 2]):
                if not top:
                    return self.ends.size - 1
                top -= 3
            arc, place, depth = stack[top], stack[top + 1], stack[top + 2] + 1
            trail[depth - 1] = arcs[arc + 4]
            state = arcs[arc + 3]

    def obey(self, output: cython.int, depth: cython.int) -> cython.bint:
        """Whether an output's flags hold after the first `depth` steps of the trail."""
        index: cython.int
        if self.registers.changes.size > self.changes_at.data[depth]:
            self.registers.rewind(self.changes_at.data[depth])
        for index in range(self.output_starts.data[output], self.output_starts.data[output + 1]):
            label: cython.int = self.outputs.data[index]
            has_flags: cython.bint = self.registers.starts.data[label] < self.registers.starts.data[label + 1]
            if has_flags and not self.registers.obey(label):
                return False
        if depth + 1 == self.changes_at.size:
            self.changes_at.push(0)
        self.changes_at.data[depth + 1] = self.registers.changes.size
        return True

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
