"""Lines up text for a terminal."""

import textwrap
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

_NARROWEST = 4


def width(text: str) -> int:
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text if not unicodedata.combining(letter)
    )


def aligned(rows: Sequence[Sequence[str]], gap: str = " ") -> list[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    return [
        gap.join(cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def fitted(rows: Sequence[Sequence[str]], room: int, gap: str = " ") -> list[str]:
    """The same in lines no wider than `room`. The widest columns are narrowed, and their cells go on below."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    while sum(widths) + len(gap) * (len(widths) - 1) > room and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1
    cut = ([wrapped(cell, most) for cell, most in zip(row, widths, strict=True)] for row in rows)
    return aligned([line for cells in cut for line in zip_longest(*cells, fillvalue="")], gap)


def wrapped(text: str, room: int, indent: str = "") -> list[str]:
    if width(text) <= room:
        return [text]
    letters = room if width(text) <= len(text) else room // 2
    return textwrap.wrap(text, max(letters, len(indent) + 1), subsequent_indent=indent, break_on_hyphens=False)
