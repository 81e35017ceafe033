"""The one place that turns users' bytes into text."""

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from itertools import chain, starmap
from pathlib import Path
from typing import IO

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.text.code_pages import NAMES, USUAL, CodePageGuesser

_ENCODING_SETTING = "TWOLEVEL_ENCODING"
_ADVICE = f"name its encoding with --encoding or {_ENCODING_SETTING}, or save it as UTF-8"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTAINERS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
# Western European text has this many accented letters in a row only where it lists them; Cyrillic and Greek words do,
# and Chinese ones mix them with signs.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{5,}|(?:[\xa1-\xff]{1,3}[\xc0-\xff]){4,}+")
_LEAST_SHARE_OF_RUNS = 0.25
# After a capital, two such bytes are more likely the end of ”KYLLÄ” in Windows-1252.
_UTF8_LETTER = re.compile(rb"(?:[\xc2\xc3]|(?<![A-Z\xc0-\xde])[\xc4\xc5])[\x80-\xbf]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # As `surrogateescape` keeps it.
_LINE_END = re.compile(r"\r\n?")
_CHUNK = 1 << 16

OnError = Callable[[TwolevelError], str]


class LinePart(str):
    """The start or the middle of a long line, which goes on in what is read next."""


_named_encoding: ContextVar[str | None] = ContextVar("named_encoding", default=None)


@contextmanager
def assuming_encoding(name: str | None) -> Iterator[None]:
    """Inside the block, files that are not Unicode are read in this encoding."""
    token = _named_encoding.set(name)
    try:
        yield
    finally:
        _named_encoding.reset(token)


def legacy_encoding() -> str | None:
    """The encoding that the user has named for files that are not Unicode."""
    return _named_encoding.get() or os.environ.get(_ENCODING_SETTING) or None


def read_bytes(path: str | Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise TwolevelError(f"cannot read: {error.strerror}", Position(str(path))) from None


def read_text(path: str | Path) -> str:
    """A whole file, with composed letters, `\\n` for every line end and no byte-order mark."""
    return "".join(line + "\n" for line in read_lines(io.BytesIO(read_bytes(path)), str(path)))


def read_lines(stream: IO[bytes], name: str, on_error: OnError | None = None, in_parts: bool = False) -> Iterator[str]:
    """The lines of a stream without their ends, as they arrive.

    A line that is not text, or not in the encoding of the others, is an error; `on_error` gives a line in its place.
    With `in_parts`, a long line is not held whole, but cut after spaces.
    """
    return chain.from_iterable(read_blocks(stream, name, on_error, in_parts))


def read_blocks(
    stream: IO[bytes], name: str, on_error: OnError | None = None, in_parts: bool = False
) -> Iterator[Iterator[str]]:
    """The same lines, grouped by those that arrive together. Read each group to its end before the next."""
    chunks = iter(partial(getattr(stream, "read1", stream.read), _CHUNK), b"")
    head = next(chunks, b"")
    if head.startswith(_CONTAINERS):
        raise TwolevelError("this is a spreadsheet, a document or an archive; save it as CSV or text", Position(name))
    wide = _wide_encoding(head)
    chunks = chain([head], chunks)
    blocks = _whole_lines(_as_utf8(chunks, wide, name) if wide else chunks, in_parts)
    decoder = _Decoder(name)
    inside_line = False

    def lines_of(block: bytes, whole: bool) -> Iterator[str]:
        nonlocal inside_line
        text = decoder.decode(block)
        text = unicodedata.normalize("NFC", _LINE_END.sub("\n", text) if "\r" in text else text)
        suspect = "\0" in text or (decoder.has_other_bytes and _STRAY_BYTE.search(text))
        lines = text.removesuffix("\n").split("\n")
        for number, line in enumerate(lines, 1):
            if not inside_line:
                decoder.line += 1
                line = line.removeprefix("\ufeff")  # Files that were joined together have marks inside.
            if suspect and (cause := _fault(line)):
                error = TwolevelError(cause, Position(name, decoder.line))
                if not on_error:
                    raise error
                line = on_error(error)
            inside_line = not whole and number == len(lines)
            yield LinePart(line) if inside_line else line

    yield from starmap(lines_of, blocks)


def _fault(line: str) -> str | None:
    if "\0" in line:
        return "this is not text: it has a NUL byte"
    if stray := _STRAY_BYTE.search(line):
        return f"byte 0x{ord(stray[0]) & 0xFF:02X} is not UTF-8, though other text is; save all of it as UTF-8"
    return None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    for zeros, others, encoding in [(sample[1::2], sample[::2], "utf-16-le"), (sample[::2], sample[1::2], "utf-16-be")]:
        if zeros.count(0) > len(zeros) / 2 and 0 not in others:
            return encoding
    return None


def _as_utf8(chunks: Iterable[bytes], encoding: str, name: str) -> Iterator[bytes]:
    line = 1
    try:
        for text in codecs.iterdecode(chunks, encoding):
            line += text.count("\n")
            yield text.encode()
    except UnicodeError as error:
        raise TwolevelError(f"broken {encoding.upper()} text: {error}", Position(name, line)) from None


def _whole_lines(chunks: Iterable[bytes], in_parts: bool) -> Iterator[tuple[bytes, bool]]:
    """Regroup chunks so that each ends where a line does, or says that it does not."""
    pending = bytearray()
    for chunk in chunks:
        # A carriage return at the very end may be the first half of a line end.
        end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r", 0, -1)) + 1
        cut = chunk.rfind(b" ", 0, -1) + 1 if in_parts and not end and len(pending) > _CHUNK else end
        if cut:
            yield bytes(pending) + chunk[:cut], bool(end)
            pending.clear()
        pending += chunk[cut:]
    if pending:
        yield bytes(pending), True


class _Decoder:
    """Reads UTF-8, or a legacy code page if the first letters outside ASCII are not UTF-8."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.line = 0
        self.seen_utf8 = self.has_other_bytes = False
        self.guesser, self.code_page = CodePageGuesser(), USUAL

    def decode(self, block: bytes) -> str:
        try:
            text = block.decode()
        except UnicodeDecodeError as error:
            return self._decode_legacy(block, error.start)
        self.seen_utf8 |= not text.isascii()
        return text

    def _decode_legacy(self, block: bytes, offset: int) -> str:
        position = Position(self.name, self.line + block.count(b"\n", 0, offset) + 1)
        self.has_other_bytes = True
        if encoding := legacy_encoding():
            try:
                if not self.seen_utf8:
                    return block.decode(encoding)
            except (LookupError, UnicodeError) as error:
                raise TwolevelError(f"cannot be read as {encoding}: {error}", position) from None
        if self.seen_utf8 or _UTF8_LETTER.search(block):
            self.seen_utf8 = True
            return block.decode(errors="surrogateescape")
        beyond_ascii = len(block) - len(block.decode("ascii", "ignore"))
        if sum(map(len, _NOT_WESTERN.findall(block))) > _LEAST_SHARE_OF_RUNS * beyond_ascii:
            raise TwolevelError(f"the text is neither UTF-8 nor Western European; {_ADVICE}", position)
        former, self.code_page = self.code_page, self.guesser.guess(block)
        if self.code_page != former:
            warn(f"read as {NAMES[self.code_page]}; if that is wrong, {_ADVICE}", position)
        try:
            return block.decode(self.code_page)
        except UnicodeDecodeError:
            raise TwolevelError(f"the text is neither UTF-8 nor Windows-1252; {_ADVICE}", position) from None
