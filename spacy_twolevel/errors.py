"""What users are told when their input cannot be used."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Position(NamedTuple):
    """A place in a user's file. Lines and columns count from 1; 0 means not known."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join([self.file, *(str(number) for number in (self.line, self.column) if number)])


def _located(cause: str, position: Position | None) -> str:
    return f"{position}: {cause}" if position else cause


class TwolevelError(ValueError):
    """Bad input. The message is complete: the command line prints it with no traceback."""

    def __init__(self, cause: str, position: Position | None = None) -> None:
        super().__init__(_located(cause, position))
        self.cause = cause
        self.position = position


class LimitError(TwolevelError):
    """A job is larger than a limit allows. The message names the setting that raises it."""


class NotTextError(TwolevelError, TypeError):
    """Something else was given where a text is needed."""

    def __init__(self, value: object) -> None:
        advice = {bytes: "; decode it first", float: "; is it an empty cell of a table?", list: "; for many, use pipe"}
        found = f"{type(value).__name__}: {repr(value)[:40]}{advice.get(type(value), '')}"
        super().__init__(f"expected a text as a string, found {found}")

    def __reduce__(self) -> tuple[type[TwolevelError], tuple[str]]:
        return TwolevelError, (self.cause,)


class TwolevelWarning(UserWarning):
    """Input that was used, though probably not as its author meant."""


_noted: ContextVar[list[str] | None] = ContextVar("noted", default=None)


@contextmanager
def noting_warnings() -> Iterator[list[str]]:
    """Gives a list of the warnings that are issued inside the block."""
    noted: list[str] = []
    token = _noted.set(noted)
    try:
        yield noted
    finally:
        _noted.reset(token)


def warn(cause: str, position: Position | None = None) -> None:
    if (noted := _noted.get()) is not None:
        noted.append(_located(cause, position))
    warnings.warn(_located(cause, position), TwolevelWarning, stacklevel=2)
