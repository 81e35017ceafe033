"""Finds files as people name them: a suffix may be in capitals, and editors and macOS leave hidden files about."""

import os
from glob import escape, glob
from pathlib import Path


def matching(folder: Path, pattern: str) -> list[Path]:
    """The files that a pattern matches, in order. As in a shell, `*` matches no hidden file, and `**` any folders."""
    names = glob(os.path.join(escape(str(folder)), pattern), recursive=True)
    return sorted(Path(name) for name in names if os.path.isfile(name))


def with_suffix(folder: Path, suffix: str) -> list[Path]:
    return [path for path in matching(folder, "*") if path.suffix.lower() == suffix]


def beside(path: Path, suffix: str) -> Path:
    """The file of the same name with another suffix, whether or not there is one."""
    found = (other for other in with_suffix(path.parent, suffix) if other.stem == path.stem)
    return next(found, path.with_suffix(suffix))
