"""Prints the results of looking inputs up: as hfst-lookup does, or as a table on a terminal."""

from collections.abc import Iterable, Sequence


def lookup_lines(text: str, results: Iterable[tuple[str, float]]) -> str:
    lines = "".join([f"{text}\t{result}\t{weight:f}\n" for result, weight in results])
    return (lines or f"{text}\t{text}+?\tinf\n") + "\n"


def table_lines(rows: Sequence[Sequence[str]]) -> str:
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    widths = [max(map(len, column)) for column in columns]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True))
    return "".join(f"{line}\n" for line in lines)
