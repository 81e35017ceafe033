"""The regular expressions of a class table, kept from backtracking without end."""

import re
from collections.abc import Callable
from typing import Any, Protocol

from spacy_twolevel.errors import TwolevelError

_SECONDS = 0.5
_REPEATED_GROUP = re.compile(r"\)[*+{]")
_REPEAT, _MOST_REPEATS = re.compile(r"(?<!\\)[*+]|\{\d*,"), 4
_CHOICE, _MOST_CHOICES = re.compile(r"(?<!\()\?|\|"), 20


class Pattern(Protocol):
    def search(self, text: str, /) -> object: ...

    def sub(self, template: str, text: str, /) -> str: ...


def compile_pattern(source: str, written: str) -> Pattern:
    """Python's own matcher is the faster one, but cannot be stopped. It gets the expressions with few ways to match."""
    many = len(_REPEAT.findall(source)) > _MOST_REPEATS or len(_CHOICE.findall(source)) > _MOST_CHOICES
    return _TimedPattern(source, written) if many or _REPEATED_GROUP.search(source) else re.compile(source)


class _TimedPattern:
    def __init__(self, source: str, written: str) -> None:
        import regex

        self._pattern, self._written, self._given_up = regex.compile(source), written, False

    def search(self, text: str, /) -> object:
        return self._timed(self._pattern.search, text)

    def sub(self, template: str, text: str, /) -> str:
        return self._timed(self._pattern.sub, template, text)

    def _timed(self, method: Callable[..., Any], *arguments: str) -> Any:
        """After one word that takes too long, no other waits for the expression."""
        if not self._given_up:
            try:
                return method(*arguments, timeout=_SECONDS)
            except TimeoutError:
                self._given_up = True
        raise TwolevelError(
            f"the class table's expression {self._written!r} took over {_SECONDS} s on one word; "
            "write it so that a text can match it in only one way"
        )
