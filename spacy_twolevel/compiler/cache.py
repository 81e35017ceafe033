"""The folder where compiled results are kept, each under a name made from what it was compiled from."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from spacy_twolevel import __version__
from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.errors import TwolevelError, warn

CACHE_SETTING = "TWOLEVEL_CACHE"

_MOST_BYTES = 2_000_000_000

Result = TypeVar("Result")


def cache_folder() -> Path:
    if named := os.environ.get(CACHE_SETTING):
        return Path(named)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache")) / "spacy-twolevel"


def cached(key: str, build: Callable[[], bytes], load: Callable[[Path | bytes], Result]) -> Result:
    """Load what is stored under `key`, building it first if it is missing or damaged."""
    # Installing anew changes this file's time, so another build of the same version does not share results.
    installation = f"{__version__} {Path(__file__).stat().st_mtime_ns}"
    path = cache_folder() / f"{hashlib.sha256(f'{installation} {key}'.encode()).hexdigest()[:40]}.cached"
    try:
        return load(path)
    except TwolevelError:
        content = build()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _make_room(path.parent)
        write_bytes(path, content)
        return load(path)
    except (OSError, TwolevelError) as error:
        warn(f"the result is not cached ({error}); set {CACHE_SETTING} to a folder that can be written to")
        return load(content)


def _make_room(folder: Path) -> None:
    """Drop the oldest results. Another process may be doing the same."""
    kept = 0
    try:
        for path in sorted(folder.glob("*.cached"), key=os.path.getmtime, reverse=True):
            kept += path.stat().st_size
            if kept > _MOST_BYTES:
                path.unlink()
    except (FileNotFoundError, PermissionError):
        return
