"""Reads `grammar.toml`, which names a grammar's files and holds its settings."""

import os
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.model import COMPILERS
from spacy_twolevel.grammar.readers.folders import matching
from spacy_twolevel.grammar.settings import ATTACHMENTS
from spacy_twolevel.grammar.steps import DIRECTIONS
from spacy_twolevel.text.decoding import read_text

CONFIG_NAME = "grammar.toml"

# Text that was pasted from a page has non-breaking spaces, which TOML allows only in strings.
_STRING_OR_SPACE = re.compile(r"""("(?:\\.|[^"\\\n])*+"|'[^'\n]*')|[^\S\n\t]""")

_Check = tuple[str, Callable[[Any], bool]]

_TEXT: _Check = ("a string", lambda value: isinstance(value, str))
_TEXTS: _Check = ("a list of strings", lambda value: isinstance(value, list) and all(map(_TEXT[1], value)))
_WEIGHT: _Check = ("a number from 0 to 1000000", lambda value: type(value) in (int, float) and 0 <= value <= 1e6)
_COUNT: _Check = ("a whole number from 0 to 1000", lambda value: type(value) is int and 0 <= value <= 1000)

SETTING_CHECKS = {
    "language": _TEXT,
    "morpheme_boundaries": _TEXTS,
    "compound_boundaries": _TEXTS,
    "derivations": _TEXTS,
    "joiners": _TEXTS,
    "conversions": _TEXTS,
    "beam": _WEIGHT,
    "paradigm_omits": _TEXTS,
    "lower_case": (
        'a table of single letters, such as { I = "ı" }',
        lambda value: isinstance(value, dict) and all(_TEXT[1](x) and len(x) == 1 for x in [*value, *value.values()]),
    ),
    "guesser": ("a table", lambda value: isinstance(value, dict)),
}
_CHECKS = {
    "sources": _TEXTS,
    "words": _TEXTS,
    "classes": _TEXT,
    "tags": _TEXT,
    "examples": _TEXTS,
    "chooser": _TEXT,
    "tagset": ('"apertium" or "giellalt"', lambda value: value in ("apertium", "giellalt")),
    "steps": ("tables that each start with [[steps]]", lambda value: _all(value, list, lambda x: isinstance(x, dict))),
    **dict.fromkeys(ATTACHMENTS, _TEXTS),
    "resolve": ("true or false", lambda value: isinstance(value, bool)),
    "compiler": (" or ".join(f'"{name}"' for name in COMPILERS), lambda value: value in COMPILERS),
    **SETTING_CHECKS,
}
_GUESSER_CHECKS = {
    "classes": _TEXTS,
    "harmony": _TEXTS,
    "readings": _COUNT,
    "names": _COUNT,
    "beam": _WEIGHT,
    "letter_weight": _WEIGHT,
    "part_weight": _WEIGHT,
}
_RENAMING: _Check = ('a table such as { "[>]" = ">" }', lambda value: _all(value, dict, _TEXT[1]))
_ACTION_CHECKS = {
    "skip_lines": ("a list of strings that are not empty", lambda value: _TEXTS[1](value) and all(value)),
    **dict.fromkeys(["surface_rules", "tag_rules", "surface_regex", "tag_regex"], _TEXT),
    **dict.fromkeys(["delete_surface", "delete_tags", "optional_surface", "optional_tags"], _TEXTS),
    **dict.fromkeys(["forbid_surface", "forbid_tags", "move_tags"], _TEXTS),
    **dict.fromkeys(["rename_surface", "rename_tags"], _RENAMING),
    "weigh_tags": ('a table of weights, such as { "+Cmp" = 10 }', lambda value: _all(value, dict, _WEIGHT[1])),
}
_STEP_CHECKS = _ACTION_CHECKS | {
    "only": ('"analysis" or "generation"', lambda value: value in DIRECTIONS),
    "invert": _CHECKS["resolve"],
    "weight": _WEIGHT,
    "past": _TEXTS,
}
_OPTION_USERS = {"invert": ("_rules", "_regex"), "weight": ("_rules", "_regex"), "past": ("move_tags",)}


def _all(value: Any, kind: type, fits: Callable[[Any], bool]) -> bool:
    return isinstance(value, kind) and all(map(fits, value.values() if kind is dict else value))  # type: ignore


class Config:
    def __init__(self, path: Path, text: str | None = None) -> None:
        """With `text`, it is what has been worked out about a checkout, and there is no such file."""
        self.path, self.derived = path, text
        self._text = _STRING_OR_SPACE.sub(lambda found: found[1] or " ", read_text(path) if text is None else text)
        try:
            self.values = tomllib.loads(self._text)
        except tomllib.TOMLDecodeError as error:
            cause, _, place = str(error).partition(" (at ")
            position = Position(str(path), *map(int, re.findall(r"\d+", place)))
            line = self._text.split("\n")[position.line - 1].strip()[:120]
            raise TwolevelError(f"{cause} in `{line}`" if line else cause, position) from None
        except (RecursionError, ValueError):
            raise TwolevelError("a value is too long or nested too deeply", Position(str(path))) from None
        self._check(self.values, _CHECKS)
        self._check(self.values.get("guesser", {}), _GUESSER_CHECKS)
        for step, position in self.steps():
            self._check(step, _STEP_CHECKS, position)
            actions = [key for key in step if key in _ACTION_CHECKS]
            if len(actions) != 1:
                raise TwolevelError(f"a step has exactly one of the keys {', '.join(_ACTION_CHECKS)}", position)
            for option in (key for key in step if not actions[0].endswith(_OPTION_USERS.get(key, ""))):
                raise TwolevelError(f"{option} does not go with {actions[0]}", position)

    def steps(self) -> list[tuple[dict[str, Any], Position]]:
        lines = [number for number, line in enumerate(self._text.split("\n"), 1) if re.match(r"\s*\[\[\s*steps", line)]
        steps = self.values.get("steps", [])
        places = [Position(str(self.path), line) for line in lines] + [self._position("steps")] * len(steps)
        places = [Position(str(self.path.parent))] * len(steps) if self.derived else places
        return list(zip(steps, places, strict=False))

    def step_files(self) -> list[Path]:
        return [self.file(step[key], at) for step, at in self.steps() for key in step if key.endswith("_rules")]

    def file(self, name: str, position: Position) -> Path:
        if not os.path.isfile(self.path.parent / name):
            raise TwolevelError(f"the step names {name!r}, but there is no such file", position)
        return self.path.parent / name

    def files(self, key: str) -> list[Path]:
        """The files that a key names, with patterns such as `words/*.tsv` expanded."""
        names = self.values.get(key, [])
        paths = []
        for name in [names] if isinstance(names, str) else names:
            path = self.path.parent / name
            matches = [path] if os.path.isfile(path) else matching(self.path.parent, name)
            if not matches:
                raise TwolevelError(f"{key} names {name!r}, but there is no such file", self._position(key))
            paths += matches
        return paths

    def _check(self, values: dict[str, Any], checks: dict[str, _Check], place: Position | None = None) -> None:
        for key, value in values.items():
            position = place or self._position(key)
            if key not in checks:
                raise TwolevelError(f"unknown key {key!r}; the keys are {', '.join(checks)}", position)
            wanted, fits = checks[key]
            if not fits(value):
                raise TwolevelError(f"{key} must be {wanted}, not {value!r}", position)

    def _position(self, key: str) -> Position:
        found = re.search(rf"^[ \t\[]*{re.escape(key)}\b", self._text, re.MULTILINE)
        return Position(str(self.path), self._text.count("\n", 0, found.start()) + 1 if found else 0)


def check_settings(stored: dict[str, Any]) -> None:
    """Raises ValueError unless stored settings are such as a grammar could have."""
    checks = [(check, stored[key]) for key, check in SETTING_CHECKS.items() if (key, stored[key]) != ("beam", None)]
    checks += [(_GUESSER_CHECKS[key], value) for key, value in stored["guesser"].items()]
    checks += [(_TEXTS, [*tags, pos, *features, *endings]) for tags, pos, features, endings in stored["tag_map"]]
    checks += [(_TEXTS, [*stored["case_tags"], *stored["case_tags"].values(), *stored["refused"]])]
    checks += [(_TEXTS, [*files, *files.values()]) for files in stored["attachments"].values()]
    for (wanted, fits), value in checks:
        if not fits(value):
            raise ValueError(f"a setting is not {wanted}")
