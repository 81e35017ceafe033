"""Prints the results of looking inputs up: as hfst-lookup does, or as a table on a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

_BATCH = 2_000


def batches(inputs: Iterator[str]) -> Iterator[list[str]]:
    """One at a time where someone is typing, or another program waits for each answer."""
    size = _BATCH if _is_file(sys.stdin) else 1
    while batch := list(islice(inputs, size)):
        yield batch
        sys.stdout.flush()


def _is_file(stream: object) -> bool:
    return getattr(stream, "seekable", lambda: False)()


def lookup_lines(text: str, results: Iterable[tuple[str, float]]) -> str:
    lines = "".join([f"{text}\t{result}\t{weight:f}\n" for result, weight in results])
    return (lines or f"{text}\t{text}+?\tinf\n") + "\n"


def table_lines(rows: Sequence[Sequence[str]]) -> str:
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    widths = [max(map(len, column)) for column in columns]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True))
    return "".join(f"{line}\n" for line in lines)
