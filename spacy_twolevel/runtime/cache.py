"""The folder where compiled results are kept, each under a name made from what it was compiled from."""

import hashlib
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from spacy_twolevel import __version__, limits
from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.errors import TwolevelError, warn

_SETTING = "TWOLEVEL_CACHE"
_NAME = "spacy-twolevel"
_MOST_BYTES = 2_000_000_000
_DRAFT_SECONDS = 24 * 3600
"""A draft that is older was left by a process that was killed."""
_PACKAGE = Path(__file__).parent.parent
_COMPILING_PACKAGES = ("automata", "grammar", "text", "compiler", "runtime", "morphology")
_SOURCE_SUFFIXES = (".py", ".lark", ".toml", ".tsv")

Result = TypeVar("Result")


def cached(
    key: str,
    build: Callable[[], bytes],
    load: Callable[[Path | bytes], Result],
    is_current: Callable[[], bool] = lambda: True,
) -> Result:
    """Load what is stored under `key`, building it first if it is missing or damaged.

    `is_current` is asked after building: if the sources were edited meanwhile, the result is not kept under their key.
    """
    whole_key = f"{_installation()} {[limit.value for limit in limits.OF_COMPILING]} {key}"
    path = _folder() / f"{hashlib.sha256(whole_key.encode()).hexdigest()[:40]}.cached"
    with suppress(TwolevelError):
        result = load(path)
        with suppress(OSError):
            os.utime(path)
        return result
    content = build()
    if not is_current():
        return load(content)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _make_room(path.parent, len(content))
        write_bytes(path, content)
        return load(path)
    except (OSError, TwolevelError) as error:
        warn(f"the result is not cached ({error}); set {_SETTING} to a folder that can be written to")
        return load(content)


def _folder() -> Path:
    if named := os.environ.get(_SETTING):
        return Path(os.path.expanduser(named))
    earlier = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), _NAME)
    if sys.platform == "darwin" and earlier.is_dir():  # Where version 0.1 kept it.
        return earlier
    from platformdirs import user_cache_path

    return user_cache_path(_NAME, appauthor=False, opinion=False)


@cache
def _installation() -> str:
    """A checkout's code changes under one version number, so the content of its files counts too."""
    digest = hashlib.sha256()
    for file in sorted(file for name in _COMPILING_PACKAGES for file in (_PACKAGE / name).rglob("*")):
        if file.suffix in _SOURCE_SUFFIXES:
            digest.update(file.read_bytes())
    return f"{__version__} {digest.hexdigest()}"


def _make_room(folder: Path, needed: int) -> None:
    """Drop the results that have gone unused the longest. Another process may be doing the same."""
    with suppress(FileNotFoundError, PermissionError):
        for draft in folder.glob(".*.cached.*.part"):
            if time.time() - draft.stat().st_mtime > _DRAFT_SECONDS:
                draft.unlink()
        for path in sorted(folder.glob("[0-9a-f]" * 40 + ".cached"), key=os.path.getmtime, reverse=True):
            needed += path.stat().st_size
            if needed > _MOST_BYTES:
                path.unlink()
