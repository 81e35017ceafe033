# cython: boundscheck=False, wraparound=False
"""Cuts a text at the longest match of any token pattern, in time that is linear in its length."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.text import tokens
from spacy_twolevel.text.letters import Letters
from spacy_twolevel.text.patterns import Patterns

_MOST_STATES = cython.declare(cython.int, 2_053)  # No power of two, so that rows do not evict each other.
_DEAD = cython.declare(cython.int, 0)
_START = cython.declare(cython.int, 1)
_LONGEST_DETOUR = cython.declare(cython.int, 100)  # How far past a match a longer one is looked for.
_BEHIND = cython.declare(cython.int, 2)
_NEWLINE = cython.declare(cython.int, ord("\n"))
_JOINER = cython.declare(cython.int, 0x200D)


class Scanner:
    """After `scan`, token `n` is `starts[n]` up to `ends[n]` of the text, and `gaps[n]` follows it.

    The automaton is determinized as it runs. Characters that all patterns treat alike share a row of `moves`.
    """

    def __init__(self, patterns: Patterns) -> None:
        self.tests, self.position_tests = patterns.tests, IntVector(patterns.position_tests)
        self.followers, self.follower_starts = IntVector(), IntVector([0])
        self.is_final, self.reached = IntVector(), IntVector()
        for followers in patterns.followers:
            for position in followers:
                self.followers.push(position)
            self.follower_starts.push(self.followers.size)
        self.is_final.fill(len(patterns.followers), 0)
        self.reached.fill(len(patterns.followers), 0)
        for position in patterns.finals:
            self.is_final.data[position] = 1
        self.kind_numbers: dict[tuple[int, ...], int] = {}
        self.kinds, self.passes, self.gap_of_kind, self.moves = IntVector(), IntVector(), IntVector(), IntVector()
        self.text, self.subset, self.accepts = IntVector(), IntVector(), IntVector()
        self.starts, self.ends, self.gaps = IntVector(), IntVector(), IntVector()
        self.forget_states()

    def scan(self, letters: Letters) -> cython.int:
        self.classify(letters.seen)
        self.starts.size = self.ends.size = self.gaps.size = 0
        size: cython.int = letters.seen.size
        start: cython.int = 0
        while start < size:
            gap: cython.int = self.gap_of_kind.data[self.text.data[_BEHIND + start]]
            if gap:
                if self.gaps.size:
                    self.widen_gap(gap, letters.seen.data[start] == _NEWLINE and letters.seen.data[start - 1] == 13)
                start += 1
                continue
            end: cython.int = self.longest_match(start, size)
            offset: cython.int = letters.offset(start)
            # A joiner makes one picture of two emoji, and the letters of a ligature cannot be parted.
            joined: cython.bint = offset > 0 and letters.written.data[offset - 1] == _JOINER
            if self.gaps.size and ((joined and letters.seen.data[start] >= 0x2600) or letters.offset(end) == offset):
                self.ends.size -= 1
            else:
                self.starts.push(offset)
                self.gaps.push(tokens.TOUCHING)
            self.ends.push(letters.offset(end))
            start = end
        return 0

    def widen_gap(self, gap: cython.int, counted: cython.bint) -> None:
        last: cython.int = self.gaps.size - 1
        if gap == tokens.LINE_BREAK and self.gaps.data[last] == tokens.LINE_BREAK and not counted:
            gap = tokens.BLANK_LINE
        self.gaps.data[last] = max(self.gaps.data[last], gap)

    def longest_match(self, start: cython.int, size: cython.int) -> cython.int:
        """Where no pattern matches, a token is one letter."""
        end: cython.int = start + 1
        state: cython.int = _START
        place: cython.int = start - _BEHIND
        while state != _DEAD and place <= size and place - end < _LONGEST_DETOUR:
            kind: cython.int = self.text.data[_BEHIND + place]
            target: cython.int = self.moves.data[kind * _MOST_STATES + state]
            state = target if target >= 0 else self.add_move(state, kind)
            if self.accepts.data[state]:
                end = place
            place += 1
        return end

    def classify(self, letters: IntVector) -> cython.int:
        """`text` gets the kind of each letter, with line breaks round them for the patterns to look at."""
        text: IntVector = self.text
        text.size = 0
        text.fill(_BEHIND, self.add_character(_NEWLINE))
        text.reserve(letters.size + 1)
        index: cython.int
        for index in range(letters.size):
            code: cython.int = letters.data[index]
            kind: cython.int = self.kinds.data[code] if code < self.kinds.size else -1
            text.data[_BEHIND + index] = kind if kind >= 0 else self.add_character(code)
        text.size += letters.size
        return text.push(text.data[0])

    def add_character(self, code: cython.int) -> cython.int:
        self.kinds.fill(code + 1, -1)
        if self.kinds.data[code] < 0:
            character = chr(code)
            gap = tokens.gap_of(character) if character.isspace() else tokens.TOUCHING
            verdicts = (gap, *[test(character) for test in self.tests])
            if verdicts not in self.kind_numbers:
                self.kind_numbers[verdicts] = self.gap_of_kind.size
                self.gap_of_kind.push(gap)
                for verdict in verdicts[1:]:
                    self.passes.push(verdict)
                self.moves.fill(self.moves.size + _MOST_STATES, -1)
            self.kinds.data[code] = self.kind_numbers[verdicts]
        return self.kinds.data[code]

    def add_move(self, state: cython.int, kind: cython.int) -> cython.int:
        row: cython.int = kind * len(self.tests)
        accepts: cython.int = 0
        item: cython.int
        index: cython.int
        self.subset.size = 0
        for item in range(self.states.starts.data[state], self.states.starts.data[state + 1]):
            source: cython.int = self.states.items.data[item]
            for index in range(self.follower_starts.data[source], self.follower_starts.data[source + 1]):
                position: cython.int = self.followers.data[index]
                if self.passes.data[row + self.position_tests.data[position]] and not self.reached.data[position]:
                    self.reached.data[position] = 1
                    self.subset.push(position)
        for index in range(self.subset.size):
            self.reached.data[self.subset.data[index]] = 0
            accepts |= self.is_final.data[self.subset.data[index]]
        self.subset.sort()
        full: cython.bint = self.states.count == _MOST_STATES
        if full:
            self.forget_states()
        target: cython.int = self.states.add(self.subset)
        self.accepts.fill(target + 1, accepts)
        if not full:
            self.moves.data[kind * _MOST_STATES + state] = target
        return target

    def forget_states(self) -> cython.int:
        size: cython.int = self.moves.size
        self.states = Interner()
        self.states.add(IntVector())
        self.states.add(IntVector([0]))
        self.moves.size = self.accepts.size = 0
        self.moves.fill(size, -1)
        return self.accepts.fill(self.states.count, 0)
