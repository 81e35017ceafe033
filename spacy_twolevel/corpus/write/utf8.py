# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Output that grows as UTF-8, with no string made for a row."""

import unicodedata
from typing import Any

import cython


class Utf8Buffer:
    """What is `put` is followed by an `ending`, the code of a tab or a line end."""

    def __init__(self, capacity: int) -> None:
        self.buffer: Any = bytearray(capacity + 1)
        self.data = self.buffer
        self.size, self.capacity, self.may_compose = 0, capacity + 1, False

    def reserve(self, extra: cython.Py_ssize_t) -> cython.int:
        if self.size + extra > self.capacity:
            self.data = self.buffer = self.buffer + bytearray(self.capacity + extra)
            self.capacity = len(self.buffer)
        return 0

    def put(self, text: str, ending: cython.int) -> cython.int:
        return self.put_part(text, 0, len(text), ending)

    def put_word(self, text: str, start: cython.Py_ssize_t, end: cython.Py_ssize_t, ending: cython.int) -> cython.int:
        """Put a part of a text, unless it is empty or has white space in it. Gives whether it was put."""
        size: cython.Py_ssize_t = self.size
        if start == end or self.put_part(text, start, end, ending):
            self.size = size
            return False
        return True

    def put_number(self, number: cython.int, ending: cython.int) -> cython.int:
        self.reserve(11)
        power: cython.int = 1
        while number // 10 >= power:
            power *= 10
        while power:
            self.data[self.size] = 48 + number // power % 10
            self.size += 1
            power //= 10
        self.data[self.size] = ending
        self.size += 1
        return 0

    def put_part(self, text: str, start: cython.Py_ssize_t, end: cython.Py_ssize_t, ending: cython.int) -> cython.int:
        """Gives whether the part has white space in it."""
        self.reserve(4 * (end - start) + 1)
        if cython.compiled:
            data: cython.p_uchar = cython.address(self.data[0])
        else:
            data = self.data
        size: cython.Py_ssize_t = self.size
        has_space: cython.bint = False
        index: cython.Py_ssize_t
        for index in range(start, end):
            code: cython.int = ord(text[index])
            if 32 < code < 0x80:
                data[size] = code
                size += 1
                continue
            has_space = has_space or text[index].isspace()
            self.may_compose = self.may_compose or (code >= 0x300 and not 0x2002 <= code < 0x20D0)
            if code < 0x80 or 0xD800 <= code < 0xE000:
                data[size] = code if code < 0x80 else 63  # Half of a surrogate pair becomes a question mark.
                size += 1
                continue
            tail: cython.int = 1 + (code >= 0x800) + (code >= 0x10000)
            data[size] = (0xFF80 >> tail) & 0xFF | code >> 6 * tail
            size += 1
            while tail:
                tail -= 1
                data[size] = 0x80 | (code >> 6 * tail) & 0x3F
                size += 1
        data[size] = ending
        self.size = size + 1
        return has_space

    def composed(self) -> bytes:
        """All that was put, in the normal form NFC."""
        content = bytes(memoryview(self.buffer)[: self.size])
        return unicodedata.normalize("NFC", content.decode()).encode() if self.may_compose else content
