"""Refuses, before the work starts, an output that cannot be written or would destroy an input."""

import os
import stat
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from spacy_twolevel.atomic import STANDARD_STREAM, is_stream
from spacy_twolevel.errors import Position, TwolevelError


def check_outputs(inputs: Iterable[str | Path | None], outputs: Iterable[str | Path | None]) -> None:
    """Compares the files themselves, so that neither a link nor a redirection hides that two are one."""
    taken = {_identity(name, sys.stdin): "<stdin>" if name == STANDARD_STREAM else name for name in _given(inputs)}
    for name in _given(outputs):
        identity, shown = _identity(name, sys.stdout), "<stdout>" if name == STANDARD_STREAM else name
        if identity and identity in taken:
            raise TwolevelError(f"would replace {taken[identity]}; name another output", Position(shown))
        if cause := _obstacle(name):
            raise TwolevelError(f"cannot write: {cause}", Position(shown))
        taken[identity] = shown


def _given(names: Iterable[str | Path | None]) -> list[str]:
    return [str(name) for name in names if name is not None]


def _identity(name: str, standard: IO[str]) -> object:
    try:
        status = os.stat(standard.fileno() if name == STANDARD_STREAM else name)
    except (OSError, ValueError):
        return None if name == STANDARD_STREAM else os.path.realpath(name)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _obstacle(name: str) -> str | None:
    target = os.path.realpath(name)
    folder = os.path.dirname(target)
    if is_stream(name) and not os.path.isdir(target):
        return None
    if os.path.isdir(target) or name.endswith(os.sep) or not os.path.isdir(folder):
        return "name a file in a folder that exists"
    if not os.access(folder, os.W_OK):
        return "its folder is read-only"
    return "it is read-only" if os.path.exists(target) and not os.access(target, os.W_OK) else None
