# cython: boundscheck=False, wraparound=False
"""Growing arrays that compiled code can use without the GIL, and uncompiled code all the same."""

from array import array
from collections.abc import Iterable
from typing import Any

import cython

from spacy_twolevel.automata.automaton import Ints

COMPILED: bool = cython.compiled

_LARGEST = cython.declare(cython.int, 2**31 - 1)


def _enlarged(buffer: Any, typecode: str, size: int, capacity: int) -> array:
    larger = array(typecode, [0]) * capacity
    memoryview(larger)[:size] = memoryview(buffer)[:size]
    return larger


class IntVector:
    """32-bit integers at `data[0]` up to `data[size]`. A writable buffer given as `values` is shared, not copied."""

    def __init__(self, values: Iterable[int] = ()) -> None:
        self.buffer: Any = values if isinstance(values, (array, memoryview)) else array("i", values)
        self.data = self.buffer
        self.size = self.capacity = len(self.buffer)

    def grow(self, extra: cython.int) -> cython.int:
        with cython.gil:
            needed: cython.longlong = self.size
            needed += extra
            if needed > _LARGEST:
                raise MemoryError
            capacity = min(2 * needed + 64, _LARGEST)
            self.buffer = _enlarged(self.buffer, "i", self.size, capacity)
            self.data = self.buffer
            self.capacity = capacity
        return 0

    if not cython.compiled:  # Compiled, these are the inline methods in vector.pxd.

        def reserve(self, extra: int) -> int:
            """Make room for `extra` more values."""
            return self.grow(extra) if extra > self.capacity - self.size else 0

        def push(self, value: int) -> int:
            if self.size == self.capacity:
                self.grow(1)
            self.data[self.size] = value
            self.size += 1
            return 0

        def prefetch(self, index: int) -> None:
            """Have the processor fetch a value that will soon be read. The index may be out of range."""

        def pointer(self) -> Any:
            """The `data` as a plain pointer, which C can keep in a register. It holds until the vector grows."""
            return self.data

    def copy(self, source: Any, start: cython.int, end: cython.int) -> cython.int:
        """Append a stretch of `source`."""
        self.reserve(end - start)
        shift: cython.int = self.size - start
        index: cython.int
        for index in range(start, end):
            self.data[shift + index] = source.data[index]
        self.size += end - start
        return 0

    def fill(self, size: cython.int, value: cython.int) -> cython.int:
        """Append `value` until the vector has `size` values."""
        while self.size < size:
            self.push(value)
        return 0

    def sort(self) -> None:
        """Shell sort: most vectors are short, and nearly in order."""
        gap: cython.int = 1
        index: cython.int
        while gap < self.size // 9:
            gap = 3 * gap + 1
        while gap:
            for index in range(gap, self.size):
                value: cython.int = self.data[index]
                place: cython.int = index
                while place >= gap and self.data[place - gap] > value:
                    self.data[place] = self.data[place - gap]
                    place -= gap
                self.data[place] = value
            gap //= 3

    def push_text(self, text: str) -> cython.int:
        """Append a string's code points."""
        self.reserve(len(text))
        size: cython.int = self.size
        for character in text:
            self.data[size] = ord(character)
            size += 1
        self.size = size
        return 0

    def text(self, start: cython.int, end: cython.int) -> str:
        """A stretch of the values as code points."""
        if cython.compiled:
            first: cython.p_int = cython.address(self.data[start])
            text = PyUnicode_FromKindAndData(4, first, end - start)  # type: ignore[name-defined]  # noqa: F821
        else:
            text = "".join(map(chr, self.data[start:end]))
        return text

    def as_array(self) -> Ints:
        return _enlarged(self.buffer, "i", self.size, self.size)


class LongVector:
    """The same for 64-bit integers, which weights need."""

    def __init__(self, values: Iterable[int] = ()) -> None:
        self.buffer: Any = array("q", values)
        self.data = self.buffer
        self.size = self.capacity = len(self.buffer)

    def push(self, value: cython.longlong) -> cython.int:
        if self.size == self.capacity:
            with cython.gil:
                self.buffer = _enlarged(self.buffer, "q", self.size, 2 * self.size + 16)
                self.data = self.buffer
                self.capacity = len(self.buffer)
        self.data[self.size] = value
        self.size += 1
        return 0
