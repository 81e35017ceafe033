"""Outputs that appear whole or not at all."""

import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from spacy_twolevel.errors import Position, TwolevelError

STANDARD_STREAM = "-"

_OPEN_DESCRIPTOR = re.compile(r"/dev/std(out|err)$|/dev/fd/|/proc/\w+/fd/")


def is_stream(path: str | Path) -> bool:
    """A device, a pipe or a file that the shell has opened cannot be replaced, only written to."""
    if str(path) == STANDARD_STREAM or _OPEN_DESCRIPTOR.match(str(path)):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """Blames this output for what the system refuses inside the block."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise TwolevelError(f"cannot write: {error.strerror or error}", Position(str(path))) from error


@contextmanager
def atomic_writer(path: str | Path) -> Iterator[BinaryIO]:
    """Open a file that replaces `path` only when the block ends without an error."""
    if str(path) == STANDARD_STREAM:
        yield sys.stdout.buffer
    elif is_stream(path):
        with writing(path), open(path, "ab") as stream:
            yield stream
    else:
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
        try:
            with writing(path):
                with draft.open("xb") as stream:
                    yield stream
                    sync(stream)
                put_in_place(draft, target)
        finally:
            if os.path.lexists(draft):
                draft.unlink()


def sync(stream: BinaryIO) -> None:
    stream.flush()
    os.fsync(stream.fileno())


def put_in_place(draft: Path, target: Path) -> None:
    if target.exists():
        if not os.access(target, os.W_OK):  # Renaming would not mind.
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        shutil.copymode(target, draft)
    draft.replace(target)


def write_bytes(path: str | Path, content: bytes) -> None:
    with atomic_writer(path) as stream:
        stream.write(content)


def write_text(path: str | Path, text: str) -> None:
    write_bytes(path, text.encode())
