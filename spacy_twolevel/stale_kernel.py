"""In a checkout, Python imports a compiled module even when the source beside it has changed."""

import json
import sys
import zlib
from pathlib import Path

from spacy_twolevel.errors import warn

_PACKAGE = Path(__file__).parent
_BUILT_FROM = _PACKAGE / f"_cython.{sys.implementation.cache_tag}.json"
"""The checksums of the kernel's sources, which setup.py notes in a checkout and leaves out of a wheel."""


def warn_if_stale() -> None:
    if not _BUILT_FROM.exists():
        return
    for name, checksum in json.loads(_BUILT_FROM.read_bytes()).items():
        source = _PACKAGE / name
        if not source.exists() or zlib.crc32(source.read_bytes()) != checksum:
            warn(f"{source} has changed since it was compiled, and the old code runs; run `pip install -e .` again")
            return
