"""The compressed files that corpora come in. In each format, files that are joined end to end make one file."""

import importlib
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from spacy_twolevel.corpus.extras import import_extra
from spacy_twolevel.errors import Position, TwolevelError

_OTHER_SUFFIXES = (".zip", ".7z", ".rar", ".lz4", ".lzma", ".br", ".tgz", ".tar")


class _Codec(NamedTuple):
    module: str
    mark: bytes
    """A pattern for the first bytes of a file."""
    options: dict[str, int]


_CODECS = {
    ".gz": _Codec("gzip", rb"\x1f\x8b", {"compresslevel": 6, "mtime": 0}),
    ".bz2": _Codec("bz2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", {}),
    ".xz": _Codec("lzma", rb"\xfd7zXZ\0", {"preset": 2}),
    ".zst": _Codec("compression.zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", {}),
}


def split_suffix(name: str) -> tuple[str, str]:
    """A file's name in lower case without the suffix that says how it is compressed, and that suffix or nothing."""
    suffix = next(filter(name.lower().endswith, _CODECS), "")
    return name.lower().removesuffix(suffix), suffix


def output_compression(name: str) -> str:
    """The suffix that says how to compress an output. One that cannot be honoured is refused."""
    if name.lower().endswith(_OTHER_SUFFIXES):
        raise TwolevelError(f"cannot write this kind of archive; use one of {', '.join(_CODECS)}", Position(name))
    if suffix := split_suffix(name)[1]:
        _module(suffix, Position(name))
    return suffix


def compress(content: bytes, suffix: str) -> bytes:
    return _module(suffix).compress(content, **_CODECS[suffix].options) if suffix else content


@contextmanager
def compressing(stream: IO[bytes], suffix: str) -> Iterator[IO[bytes]]:
    """A stream that writes into this one."""
    if not suffix:
        yield stream
        return
    module, options = _module(suffix), _CODECS[suffix].options
    # Gzip would store the name of the draft.
    opened = (
        module.GzipFile("", "wb", fileobj=stream, **options)
        if suffix == ".gz"
        else module.open(stream, "wb", **options)
    )
    with opened:
        opened.write(b"")  # Or Zstandard writes no frame for an empty file.
        yield opened


def decompressed(raw: io.BufferedReader, name: str) -> io.BufferedReader:
    """The content of a file, whatever its name. Its first bytes tell whether it is compressed."""
    head = raw.peek(10)
    for suffix, codec in _CODECS.items():
        if re.match(codec.mark, head):
            return io.BufferedReader(_Unpacking(_module(suffix, Position(name)).open(raw), name))
    return raw


def _module(suffix: str, position: Position | None = None) -> Any:
    if suffix == ".zst" and sys.version_info < (3, 14):
        return import_extra("backports.zstd", "zstd", "Zstandard", position)
    return importlib.import_module(_CODECS[suffix].module)


class _Unpacking(io.RawIOBase):
    """Gives the failures of all the libraries, which share no class, as one."""

    def __init__(self, stream: io.BufferedIOBase, name: str) -> None:
        self._stream, self._name = stream, name

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._stream.readinto1(buffer)
        except MemoryError:
            raise
        except Exception as error:
            raise TwolevelError(f"the rest of the file cannot be unzipped: {error}", Position(self._name)) from None
