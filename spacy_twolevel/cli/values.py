"""The kinds of number that flags take, as argparse types."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from contextlib import suppress


def whole_number(least: int, most: int = 1_000_000_000) -> Callable[[str], int]:
    def parse(text: str) -> int:
        with suppress(ValueError):
            if least <= int(text) <= most:
                return int(text)
        raise ArgumentTypeError(f"expected a whole number from {least} to {most:,}, not {text!r}")

    return parse


def share(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= 1:
            return float(text)
    raise ArgumentTypeError(f"expected a number from 0 to 1, not {text!r}")
