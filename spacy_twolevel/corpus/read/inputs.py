"""Finds and opens the corpus files that users name."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from spacy_twolevel.atomic import STANDARD_STREAM
from spacy_twolevel.corpus.compression import decompressed
from spacy_twolevel.corpus.settings import INPUT_FORMATS, TABLE_FORMATS, format_of, table_format_of
from spacy_twolevel.errors import Position, TwolevelError, warn

_DOCBIN_MARK = b"\x78\x9c"  # That of zlib.


class Opened(NamedTuple):
    name: str
    stream: io.BufferedReader
    """Unzipped."""
    raw: io.BufferedReader
    format: str | None
    """As far as the extension or the first bytes tell."""

    @property
    def table_format(self) -> str | None:
        return "parquet" if self.stream.peek(5).startswith(b"PAR1\x15") else table_format_of(self.name)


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
    told = table_format_of if format in TABLE_FORMATS else format_of
    wanted = (format,) if format in TABLE_FORMATS else (format, None) if format else INPUT_FORMATS
    taken = [str(path) for path in files if told(path) in wanted]
    if not taken:
        kinds = f".{format}" if format in TABLE_FORMATS else ".txt, .jsonl, .conllu or .spacy"
        raise TwolevelError(f"has no {kinds} file; --from reads others", Position(name))
    if left := [path for path in files if told(path) not in wanted]:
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
            stream = decompressed(raw, name)
            format = format_of(name) or ("spacy" if stream.peek(2).startswith(_DOCBIN_MARK) else None)
            yield Opened(name, stream, raw, format)
    except BrokenPipeError:  # That is the output's.
        raise
    except OSError as error:
        raise TwolevelError(f"cannot read: {error.strerror or error}", Position(name)) from None
