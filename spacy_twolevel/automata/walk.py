# cython: boundscheck=False, wraparound=False, cdivision=True
"""The fast way to look a word up: every path of a word transducer."""

import cython

from spacy_twolevel.automata.registers import Registers
from spacy_twolevel.automata.transducer import Transducer, lookahead_bits, word_codes
from spacy_twolevel.automata.vector import IntVector, LongVector

if not cython.compiled:
    from spacy_twolevel.automata.transducer import ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, OUTPUT, TARGET

    # The fields of a step: its arc, the place in the input after it, the step before it, and the registers' changes.
    ARC, PLACE, PARENT, CHANGES, STEP_SIZE = range(5)


class Walker:
    """`walk` finds the paths, and `record` spells one out: the `n`th that is recorded is `labels[ends[n]:ends[n + 1]]`.

    The walk is breadth first, so that the memory of several states is on its way at once. With flags it is depth
    first, so that one set of registers serves all paths.
    """

    def __init__(self, transducer: Transducer) -> None:
        self.offsets, self.arcs, self.costs = map(IntVector, (transducer.offsets, transducer.arcs, transducer.costs))
        self.output_starts, self.outputs = IntVector(transducer.output_starts), IntVector(transducer.outputs)
        self.steps, self.pending, self.finals = IntVector([0] * STEP_SIZE), IntVector(), IntVector()
        self.trail, self.labels, self.ends = IntVector(), IntVector(), IntVector([0])
        self.bits, self.output_weights, self.visited = IntVector(), LongVector(), 0
        self.code_bits = IntVector(lookahead_bits(transducer.alphabet))
        self.registers, self.word_codes = Registers(transducer.labels), IntVector(word_codes(transducer.alphabet))

    def walk(self, codes: IntVector, most_paths: cython.int) -> cython.int:
        """Read `codes`, the last of which is the end code.

        Gives the number of paths, or -1 if they are too many or take too long to find, as they do in a loop.
        """
        last: cython.int = codes.size - 1
        states_left: cython.int = 10_000 + 100 * min(codes.size, 100_000)
        place: cython.int
        flagged: cython.bint = self.registers.count > 0
        if flagged:
            states_left += 200_000  # A flag's branch is only given up once the flag is reached.
            self.registers.rewind(0)
        most_steps: cython.int = STEP_SIZE * (300_000 + states_left)
        self.bits.size = self.labels.size = self.pending.size = self.finals.size = 0
        self.ends.size = 1
        barred: cython.int = NEEDS_SIGN  # Being the sign bit, it makes a look-ahead that has it negative.
        for place in range(codes.size):
            barred *= self.word_codes.data[codes.data[place]]
            self.bits.push(self.code_bits.data[codes.data[place]])
        self.bits.push(0)
        offsets: cython.p_int = self.offsets.pointer()
        arcs: cython.p_int = self.arcs.pointer()
        bits: cython.p_int = self.bits.pointer()
        steps: cython.p_int = self.steps.pointer()
        state: cython.int = 0
        step: cython.int = 0
        top: cython.int = STEP_SIZE
        place = 0
        while True:
            self.visited += 1
            states_left -= 1
            arc: cython.int = ARC_SIZE * offsets[state]
            end: cython.int = ARC_SIZE * offsets[state + 1]
            if self.steps.capacity - top < end - arc:
                self.steps.size = top
                self.steps.reserve(end - arc)
                steps = self.steps.pointer()
            first: cython.int = top
            while arc < end and not arcs[arc + INPUT]:
                # Always written, and kept only if the look-ahead fits: a branch here is seldom predicted right.
                steps[top + ARC], steps[top + PLACE], steps[top + PARENT] = arc, place, step
                fits: cython.bint = arcs[arc + LATER_CODES] & bits[place + 1] == bits[place + 1]
                top += STEP_SIZE * ((arcs[arc + NEXT_CODES] & (bits[place] | barred) > 0) & fits)
                arc += ARC_SIZE
            code: cython.int = codes.data[place]
            count: cython.int = (end - arc) // ARC_SIZE
            while count > 3:
                half: cython.int = count >> 1
                arc += ARC_SIZE * half * (arcs[arc + ARC_SIZE * half + INPUT] < code)
                count -= half
            while arc < end and arcs[arc + INPUT] < code:
                arc += ARC_SIZE
            while arc < end and arcs[arc + INPUT] == code:
                steps[top + ARC], steps[top + PLACE], steps[top + PARENT] = arc, place + 1, step
                if place < last:
                    fits = arcs[arc + LATER_CODES] & bits[place + 2] == bits[place + 2]
                    top += STEP_SIZE * ((arcs[arc + NEXT_CODES] & (bits[place + 1] | barred) > 0) & fits)
                else:
                    top += STEP_SIZE
                arc += ARC_SIZE
            if states_left < 0 or top > most_steps:
                return -1
            while first < top and not flagged:
                self.arcs.prefetch(ARC_SIZE * offsets[arcs[steps[first + ARC] + TARGET]])
                first += STEP_SIZE
            while True:
                step = self.next_flagged(first, top) if flagged else step + STEP_SIZE
                if not 0 < step < top:
                    return self.finals.size
                first, place = top, steps[step + PLACE]
                if place <= last:
                    break
                if self.finals.size == most_paths:
                    return -1
                self.finals.push(step)
            state = arcs[steps[step + ARC] + TARGET]

    def next_flagged(self, first: cython.int, end: cython.int) -> cython.int:
        """Given the new steps, the latest of all whose flags hold, or 0."""
        while first < end:
            self.pending.push(first)
            first += STEP_SIZE
        while self.pending.size:
            self.pending.size -= 1
            if self.obey(self.pending.data[self.pending.size]):
                return self.pending.data[self.pending.size]
        return 0

    def obey(self, step: cython.int) -> cython.bint:
        index: cython.int
        output: cython.int = self.arcs.data[self.steps.data[step + ARC] + OUTPUT]
        changes: cython.int = self.steps.data[self.steps.data[step + PARENT] + CHANGES]
        if self.registers.changes.size > changes:
            self.registers.rewind(changes)
        for index in range(self.output_starts.data[output], self.output_starts.data[output + 1]):
            label: cython.int = self.outputs.data[index]
            has_flags: cython.bint = self.registers.starts.data[label] < self.registers.starts.data[label + 1]
            if has_flags and not self.registers.obey(label):
                return False
        self.steps.data[step + CHANGES] = self.registers.changes.size
        return True

    def record(self, path: cython.int) -> cython.int:
        step: cython.int = self.finals.data[path]
        count: cython.int = 0
        index: cython.int
        self.trail.size = 0
        while step:
            output: cython.int = self.arcs.data[self.steps.data[step + ARC] + OUTPUT]
            self.trail.push(output)
            self.outputs.prefetch(self.output_starts.data[output])
            count += self.output_starts.data[output + 1] - self.output_starts.data[output]
            step = self.steps.data[step + PARENT]
        self.labels.reserve(count)
        count = self.labels.size
        for step in range(self.trail.size - 1, -1, -1):
            output = self.trail.data[step]
            for index in range(self.output_starts.data[output], self.output_starts.data[output + 1]):
                self.labels.data[count] = self.outputs.data[index]
                count += 1
        self.labels.size = count
        return self.ends.push(count)

    def record_all(self) -> cython.int:
        path: cython.int
        for path in range(self.finals.size):
            self.record(path)
        return 0

    def weigh(self, label_weights: LongVector, weights: LongVector) -> cython.int:
        """Give `weights` that of each path, without recording any."""
        weight: cython.longlong
        index: cython.int
        path: cython.int
        while self.output_weights.size < self.output_starts.size - 1:
            weight = 0
            output: cython.int = self.output_weights.size
            for index in range(self.output_starts.data[output], self.output_starts.data[output + 1]):
                weight += label_weights.data[self.outputs.data[index]]
            self.output_weights.push(weight)
        weights.size = 0
        for path in range(self.finals.size):
            step: cython.int = self.finals.data[path]
            weight = 0
            while step:
                weight += self.output_weights.data[self.arcs.data[self.steps.data[step + ARC] + OUTPUT]]
                step = self.steps.data[step + PARENT]
            weights.push(weight)
        return 0
