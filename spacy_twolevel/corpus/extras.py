"""Libraries that only some formats need, and that are installed only on request."""

import importlib
from typing import Any

from spacy_twolevel.errors import Position, TwolevelError


def import_extra(module: str, extra: str, format: str, position: Position | None) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise TwolevelError(
            f"{format} needs a library: install spacy-twolevel with its extra, [{extra}]", position
        ) from None
