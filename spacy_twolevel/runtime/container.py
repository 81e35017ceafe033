"""The file layout of everything compiled: a mark, a version, a checksum, a msgpack header, then raw arrays."""

import mmap
import os
import struct
import sys
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from srsly import msgpack

from spacy_twolevel.automata.automaton import Ints
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.sources import COMPILED_MARK

_PREAMBLE = struct.Struct("<8sIIQQ")  # mark, version, CRC-32 of all that follows it, header size, file size
_CHECKED_FROM = 16
_LARGE_PAGE = 1 << 21


def pack(plain_data: Any) -> bytes:
    return msgpack.dumps(plain_data, use_bin_type=True)


def unpack(packed: bytes) -> Any:
    """Unlike `srsly.msgpack_loads`, this runs no plugin's decoder on a file, and leaves the garbage collector alone."""
    return msgpack.loads(packed, raw=False, object_pairs_hook=dict)


class Writer:
    """Collects arrays. What `add` gives back goes into the header, and finds the array again."""

    def __init__(self) -> None:
        self._chunks: list[bytes] = []
        self._size = 0

    def add_bytes(self, content: bytes) -> list[int]:
        self._chunks += [content, bytes(-len(content) % 8)]
        start, self._size = self._size, self._size + len(content) + -len(content) % 8
        return [start, len(content)]

    def add(self, values: Ints) -> list[int]:
        return self.add_bytes(bytes(_little_endian(values)))

    def finish(self, kind: str, version: int, header: dict[str, Any]) -> bytes:
        packed = pack({"kind": kind, **header})
        body = [packed, bytes(-len(packed) % 8), *self._chunks]
        sizes = len(packed), _PREAMBLE.size + sum(map(len, body))
        checksum = zlib.crc32(_PREAMBLE.pack(b"", 0, 0, *sizes)[_CHECKED_FROM:])
        for chunk in body:
            checksum = zlib.crc32(chunk, checksum)
        return b"".join([_PREAMBLE.pack(COMPILED_MARK, version, checksum, *sizes), *body])


class Reader:
    """Verifies a file, and keeps a copy of it, since the file itself may be overwritten while it is in use."""

    def __init__(self, source: Path | bytes, kind: str, newest_version: int) -> None:
        self.position = Position(str(source) if isinstance(source, Path) else f"<{kind}>")
        self.content = memoryview(self._read(source) if isinstance(source, Path) else _copy(source))
        if self.content[: len(COMPILED_MARK)] != COMPILED_MARK[: len(self.content)]:
            raise TwolevelError(f"this is not a {kind}, or its start is damaged", self.position)
        if len(self.content) < _PREAMBLE.size:
            raise TwolevelError("the file is truncated", self.position)
        _, self.version, checksum, header_size, size = _PREAMBLE.unpack_from(self.content)
        if not 0 < self.version <= newest_version:
            cause = f"the file has format version {self.version}, and this release reads 1 to {newest_version}"
            raise TwolevelError(f"{cause}; upgrade spacy-twolevel to read a newer file", self.position)
        if len(self.content) < size:
            raise TwolevelError(f"the file is truncated: it has {len(self.content):,} of {size:,} bytes", self.position)
        if zlib.crc32(self.content[_CHECKED_FROM:]) != checksum:
            raise TwolevelError("the file is damaged: its checksum does not match", self.position)
        header_end = _PREAMBLE.size + header_size
        self._arrays = self.content[header_end + -header_size % 8 :]
        with self.checking():
            self.header = unpack(bytes(self.content[_PREAMBLE.size : header_end]))
            if self.header["kind"] != kind:
                raise TwolevelError(f"this is a {self.header['kind']}, not a {kind}", self.position)
        self.digest = f"{checksum:08x}-{size}-{zlib.adler32(self.content[:header_end]):08x}"

    def _read(self, path: Path) -> mmap.mmap | bytearray:
        try:
            with path.open("rb") as stream:
                size = os.fstat(stream.fileno()).st_size
                if not size:  # It may be a pipe.
                    return bytearray(stream.read())
                memory = _private_memory(size)
                return memory if (count := stream.readinto(memory)) == size else bytearray(memory[:count])
        except OSError as error:
            raise TwolevelError(f"cannot read: {error.strerror}", self.position) from None

    @contextmanager
    def checking(self) -> Iterator[None]:
        """A checksum proves nothing about who wrote a file, so whatever is wrong inside it is damage too."""
        try:
            yield
        except TwolevelError:
            raise
        except Exception as error:
            raise TwolevelError(f"the file is damaged: {error}", self.position) from None

    def bytes_at(self, place: list[int]) -> memoryview:
        start, size = place
        if start < 0 or start % 8 or not 0 <= size <= len(self._arrays) - start:
            raise ValueError("an array lies outside the file")
        return self._arrays[start : start + size]

    def array_at(self, place: list[int]) -> Ints:
        return _little_endian(self.bytes_at(place).cast("i"))


def _private_memory(size: int) -> mmap.mmap | bytearray:
    """Forked processes share it. Lookup jumps all over it, which is faster in large pages."""
    if size < _LARGE_PAGE or not hasattr(mmap, "MADV_HUGEPAGE"):
        return bytearray(size)
    memory = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    with suppress(OSError):
        memory.madvise(mmap.MADV_HUGEPAGE)
    return memory


def _copy(content: bytes) -> mmap.mmap | bytearray:
    memory = _private_memory(len(content))
    memory[:] = content
    return memory


def _little_endian(values: Any) -> Any:
    if sys.byteorder == "little":
        return values
    swapped = array("i", values)
    swapped.byteswap()
    return swapped
