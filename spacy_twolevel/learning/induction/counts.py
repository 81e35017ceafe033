"""Word forms with their counts: a table of them, or running text to count them in."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import chain, islice

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.morphology.spellings import plain

_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ ,][0-9]{3})+")
_NUMBER = rf"{_GROUPED.pattern}|[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?"
_BETWEEN = r"(?:\s*[;,]\s*|\s+)"
_LAYOUTS = [
    re.compile(rf'"?(?P<form>[^\s"]+?)"?{_BETWEEN}"?(?P<count>{_NUMBER})"?[\s;,]*'),
    re.compile(rf'(?P<count>{_NUMBER}){_BETWEEN}"?(?P<form>[^\s"]+?)"?[\s;,]*'),
]
_WORD = re.compile(r"\w+(?:[-':]\w+)*")
_SAMPLE = 50
_ABOVE_ROWS = 2
"""Room for a title and a header."""


def read_counts(lines: Iterable[str], name: str) -> Counter[str]:
    """Rows of a form and a count, in either order, are a table. Anything else is text."""
    numbered = ((number, _plain(line)) for number, line in enumerate(lines, 1))
    rows = ((number, line) for number, line in numbered if line.strip(" \t;,"))
    sample = list(islice(rows, _SAMPLE))
    counts: Counter[str] = Counter()
    for layout in _LAYOUTS:
        fits = [bool(layout.fullmatch(line)) for _, line in sample]
        first = fits.index(True) if any(fits) else len(fits)
        if any(fits) and first <= _ABOVE_ROWS and sum(fits) > (len(fits) - first) / 2:
            for number, line in chain(sample[first:], rows):
                row = layout.fullmatch(line)
                if not row or not math.isfinite(count := _number(row["count"])):
                    raise TwolevelError(
                        f"expected a form and its count, as above, not {line[:60]!r}", Position(name, number)
                    )
                counts[row["form"]] += count  # type: ignore[assignment]
            return counts
    for _, line in chain(sample, rows):
        counts.update(_WORD.findall(line))
    return counts


def _number(text: str) -> float:
    return float(re.sub("[ ,]", "", text) if _GROUPED.fullmatch(text) else text.replace(",", "."))


def _plain(line: str) -> str:
    return plain(unicodedata.normalize("NFC", line)).strip()
