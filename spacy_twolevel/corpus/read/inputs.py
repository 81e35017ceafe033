"""Finds and opens the corpus files that users name."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from spacy_twolevel.atomic import STANDARD_STREAM
from spacy_twolevel.corpus.settings import INPUT_FORMATS, format_of
from spacy_twolevel.errors import Position, TwolevelError, warn

_GZIP_MARK = b"\x1f\x8b"
_DOCBIN_MARK = b"\x78\x9c"  # That of zlib.


class Opened(NamedTuple):
    name: str
    stream: IO[bytes]
    """Unzipped."""
    raw: IO[bytes]
    format: str | None
    """As far as the extension or the first bytes tell."""


def list_files(name: str, format: str | None) -> list[str]:
    """The file itself, or the corpus files of a folder."""
    if name != STANDARD_STREAM and not os.path.exists(name):
        hint = "; text itself goes to standard input" * (" " in name)
        raise TwolevelError(f"cannot read: no such file or folder{hint}", Position(name))
    if name == STANDARD_STREAM or not os.path.isdir(name):
        return [name]
    files = [
        path
        for path in sorted(Path(name).rglob("*"))
        if path.is_file() and not any(part.startswith(".") for part in path.relative_to(name).parts)
    ]
    wanted = (format, None) if format else INPUT_FORMATS
    taken = [str(path) for path in files if format_of(path) in wanted]
    if not taken:
        raise TwolevelError("has no .txt, .jsonl, .conllu or .spacy file; --from reads others", Position(name))
    if left := [path for path in files if format_of(path) not in wanted]:
        warn(f"{len(left)} of {len(files)} files left out by their extension, such as {left[0].name}", Position(name))
    return taken


@contextmanager
def open_input(path: str | Path) -> Iterator[Opened]:
    standard = str(path) == STANDARD_STREAM
    name = "<stdin>" if standard else str(path)
    try:
        with ExitStack() as stack:
            raw: Any = sys.stdin.buffer if standard else stack.enter_context(open(path, "rb"))
            if not hasattr(raw, "peek"):
                raw = stack.enter_context(io.BufferedReader(raw))
            stream: Any = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(_GZIP_MARK) else raw
            format = format_of(name) or ("spacy" if stream.peek(2).startswith(_DOCBIN_MARK) else None)
            yield Opened(name, stream, raw, format)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise TwolevelError(f"the rest of the file cannot be unzipped: {error}", Position(name)) from None
    except OSError as error:
        raise TwolevelError(f"cannot read: {error.strerror or error}", Position(name)) from None
