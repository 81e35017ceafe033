"""Reads `grammar.toml`, which names a grammar's files and holds its settings."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.model import COMPILERS
from spacy_twolevel.grammar.readers.folders import matching
from spacy_twolevel.grammar.settings import ATTACHMENTS
from spacy_twolevel.grammar.steps import DIRECTIONS
from spacy_twolevel.text.decoding import read_text
from spacy_twolevel.text.toml_files import FLAG, TEXT, TEXTS, Check, TomlFile

CONFIG_NAME = "grammar.toml"

_WEIGHT: Check = ("a number from 0 to 1000000", lambda value: type(value) in (int, float) and 0 <= value <= 1e6)
_COUNT: Check = ("a whole number from 0 to 1000", lambda value: type(value) is int and 0 <= value <= 1000)

SETTING_CHECKS = {
    "language": TEXT,
    "morpheme_boundaries": TEXTS,
    "compound_boundaries": TEXTS,
    "derivations": TEXTS,
    "joiners": TEXTS,
    "conversions": TEXTS,
    "phrase_length": ("a whole number from 0 to 10", lambda value: type(value) is int and 0 <= value <= 10),
    "beam": _WEIGHT,
    "paradigm_omits": TEXTS,
    "lower_case": (
        'a table of single letters, such as { I = "ı" }',
        lambda value: isinstance(value, dict) and all(TEXT[1](x) and len(x) == 1 for x in [*value, *value.values()]),
    ),
    "guesser": ("a table", lambda value: isinstance(value, dict)),
}
_CHECKS = {
    "sources": TEXTS,
    "words": TEXTS,
    "classes": TEXT,
    "tags": TEXT,
    "examples": TEXTS,
    "chooser": TEXT,
    "tagset": ('"apertium" or "giellalt"', lambda value: value in ("apertium", "giellalt")),
    "steps": ("tables that each start with [[steps]]", lambda value: _all(value, list, lambda x: isinstance(x, dict))),
    **dict.fromkeys(ATTACHMENTS, TEXTS),
    "resolve": FLAG,
    "compiler": (" or ".join(f'"{name}"' for name in COMPILERS), lambda value: value in COMPILERS),
    **SETTING_CHECKS,
}
_GUESSER_CHECKS = {
    "classes": TEXTS,
    "harmony": TEXTS,
    "readings": _COUNT,
    "names": _COUNT,
    "beam": _WEIGHT,
    "letter_weight": _WEIGHT,
    "part_weight": _WEIGHT,
    "nouns_as_names": FLAG,
}
_RENAMING: Check = ('a table such as { "[>]" = ">" }', lambda value: _all(value, dict, TEXT[1]))
_ACTION_CHECKS = {
    "skip_lines": ("a list of strings that are not empty", lambda value: TEXTS[1](value) and all(value)),
    **dict.fromkeys(["surface_rules", "tag_rules", "surface_regex", "tag_regex"], TEXT),
    **dict.fromkeys(["delete_surface", "delete_tags", "optional_surface", "optional_tags"], TEXTS),
    **dict.fromkeys(["forbid_surface", "forbid_tags", "move_tags"], TEXTS),
    **dict.fromkeys(["rename_surface", "rename_tags"], _RENAMING),
    "weigh_tags": ('a table of weights, such as { "+Cmp" = 10 }', lambda value: _all(value, dict, _WEIGHT[1])),
}
_STEP_CHECKS = _ACTION_CHECKS | {
    "only": ('"analysis" or "generation"', lambda value: value in DIRECTIONS),
    "invert": FLAG,
    "weight": _WEIGHT,
    "past": TEXTS,
}
_OPTION_USERS = {"invert": ("_rules", "_regex"), "weight": ("_rules", "_regex"), "past": ("move_tags",)}


def _all(value: Any, kind: type, fits: Callable[[Any], bool]) -> bool:
    return isinstance(value, kind) and all(map(fits, value.values() if kind is dict else value))  # type: ignore


class Config(TomlFile):
    def __init__(self, path: Path, text: str | None = None) -> None:
        """With `text`, it is what has been worked out about a checkout, and there is no such file."""
        self.path, self.derived = path, text
        super().__init__(read_text(path) if text is None else text, str(path))
        self.check(self.values, _CHECKS)
        self.check(self.values.get("guesser", {}), _GUESSER_CHECKS)
        for step, position in self.steps():
            try:
                self.check(step, _STEP_CHECKS)
            except TwolevelError as error:
                raise TwolevelError(error.cause, position) from None
            actions = [key for key in step if key in _ACTION_CHECKS]
            if len(actions) != 1:
                raise TwolevelError(f"a step has exactly one of the keys {', '.join(_ACTION_CHECKS)}", position)
            for option in (key for key in step if not actions[0].endswith(_OPTION_USERS.get(key, ""))):
                raise TwolevelError(f"{option} does not go with {actions[0]}", position)

    def steps(self) -> list[tuple[dict[str, Any], Position]]:
        lines = [number for number, line in enumerate(self._text.split("\n"), 1) if re.match(r"\s*\[\[\s*steps", line)]
        steps = self.values.get("steps", [])
        places = [Position(str(self.path), line) for line in lines] + [self.position("steps")] * len(steps)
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
                raise TwolevelError(f"{key} names {name!r}, but there is no such file", self.position(key))
            paths += matches
        return paths


def check_settings(stored: dict[str, Any]) -> None:
    """Raises ValueError unless stored settings are such as a grammar could have."""
    checks = [(check, stored[key]) for key, check in SETTING_CHECKS.items() if (key, stored[key]) != ("beam", None)]
    checks += [(_GUESSER_CHECKS[key], value) for key, value in stored["guesser"].items()]
    checks += [(TEXTS, [*tags, pos, *features, *endings]) for tags, pos, features, endings in stored["tag_map"]]
    checks += [(TEXTS, [*stored["case_tags"], *stored["case_tags"].values(), *stored["refused"]])]
    checks += [(TEXTS, [*files, *files.values()]) for files in stored["attachments"].values()]
    for (wanted, fits), value in checks:
        if not fits(value):
            raise ValueError(f"a setting is not {wanted}")
    if any(set("".join([pos, *features])) & {"\0", "\1"} for _, pos, features, _ in stored["tag_map"]):
        raise ValueError("the tag map has a character that separates the fields of records")
