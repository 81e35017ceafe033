"""TOML files of settings, with errors that name the line."""

import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any

from spacy_twolevel.errors import Position, TwolevelError

# Text that was pasted from a page has non-breaking spaces, which TOML allows only in strings.
_STRING_OR_SPACE = re.compile(r"""("(?:\\.|[^"\\\n])*+"|'[^'\n]*')|[^\S\n\t]""")

Check = tuple[str, Callable[[Any], bool]]
"""What a value must be, in words and as a test."""

FLAG: Check = ("true or false", lambda value: isinstance(value, bool))
TEXT: Check = ("a string", lambda value: isinstance(value, str))
TEXTS: Check = ("a list of strings", lambda value: isinstance(value, list) and all(map(TEXT[1], value)))
TEXT_TABLE: Check = ("a table of strings", lambda value: isinstance(value, dict) and all(map(TEXT[1], value.values())))


class TomlFile:
    def __init__(self, text: str, name: str) -> None:
        self._name, self._text = name, _STRING_OR_SPACE.sub(lambda found: found[1] or " ", text)
        try:
            self.values = tomllib.loads(self._text)
        except tomllib.TOMLDecodeError as error:
            cause, _, place = str(error).partition(" (at ")
            position = Position(name, *map(int, re.findall(r"\d+", place)))
            line = self._text.split("\n")[position.line - 1].strip()[:120]
            raise TwolevelError(f"{cause} in `{line}`" if line else cause, position) from None
        except (RecursionError, ValueError):
            raise TwolevelError("a value is too long or nested too deeply", Position(name)) from None

    def check(self, values: Mapping[str, Any], checks: Mapping[str, Check]) -> None:
        for key, value in values.items():
            if key not in checks:
                raise TwolevelError(f"unknown key {key!r}; the keys are {', '.join(checks)}", self.position(key))
            wanted, fits = checks[key]
            if not fits(value):
                raise TwolevelError(f"{key} must be {wanted}, not {value!r}", self.position(key))

    def position(self, key: str) -> Position:
        found = re.search(rf"^[ \t\[]*{re.escape(key)}\b", self._text, re.MULTILINE)
        return Position(self._name, self._text.count("\n", 0, found.start()) + 1 if found else 0)
