"""Text that must stay on one line of output."""

import json
import math
import re
from typing import Any

from spacy_twolevel.text.characters import plain

_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")


def one_line(text: str) -> str:
    return " ".join(text.split())


def squeezed(word: str) -> str:
    """On one line, and with no space at all if it has one only by damage, as a word broken over two lines has."""
    pieces = word.split()
    return ("" if len(pieces) > 1 and len(plain(word).split()) == 1 else " ").join(pieces)


def json_line(value: object) -> str:
    """JSON with none of the characters that some programs take for the end of a line."""
    try:
        line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    except ValueError:
        line = json.dumps(_finite(value), ensure_ascii=False)
    return _LINE_BREAKS.sub(lambda match: f"\\u{ord(match[0]):04x}", line)


def _finite(value: Any) -> Any:
    """JSON has no Infinity and no NaN, though Python reads and writes them."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
