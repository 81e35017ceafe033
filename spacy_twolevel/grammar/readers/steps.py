"""Reads the `[[steps]]` of a config."""

import re
from pathlib import Path
from typing import Any

from spacy_twolevel.automata.machine import EMPTY, SURFACE, TAG
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.config import Config
from spacy_twolevel.grammar.steps import Move, Relabel, Rewrite, Step
from spacy_twolevel.text.decoding import read_text

SCRIPT_SUFFIXES = (".regex", ".xfscript", ".xfst", ".foma")

_LOOSENING = re.compile("spellrelax|downcase")
_TWOLC = re.compile(r"^\s*(Alphabet|Rules)\b", re.MULTILINE)


def skipped_lines(config: Config | None, direction: str) -> list[str]:
    steps = config.values.get("steps", []) if config else []
    return [text for step in steps if step.get("only", direction) == direction for text in step.get("skip_lines", [])]


def read_steps(config: Config) -> list[Step]:
    """A checkout is still of use without the steps that only let words be spelled more loosely."""
    steps = []
    for values, position in config.steps():
        try:
            steps += [] if "skip_lines" in values else [_step(values, position, config)]
        except TwolevelError as error:
            if not config.derived or not _LOOSENING.search(values.get("surface_rules", "")):
                raise
            warn(f"the file is left out: {error.cause}", error.position)
    return steps


def is_twolc(path: Path) -> bool:
    return path.suffix.lower() not in SCRIPT_SUFFIXES and bool(_TWOLC.search(read_text(path)))


def _step(values: dict[str, Any], position: Position, config: Config) -> Step:
    key = next(key for key in values if "tag" in key or "surface" in key)
    tape, only, argument = TAG if "tag" in key else SURFACE, values.get("only", ""), values[key]
    match key.partition("_"):
        case "delete", _, _:
            return Relabel(tape, position, only, {pattern: [(EMPTY, 0)] for pattern in argument})
        case "optional", _, _:
            return Relabel(tape, position, only, {pattern: [(None, 0), (EMPTY, 0)] for pattern in argument})
        case "forbid", _, _:
            return Relabel(tape, position, only, {pattern: [] for pattern in argument})
        case "rename", _, _:
            return Relabel(tape, position, only, {pattern: [(new, 0)] for pattern, new in argument.items()})
        case "weigh", _, _:
            return Relabel(tape, position, only, {pattern: [(None, added)] for pattern, added in argument.items()})
        case "move", _, _:
            return Move(tape, position, only, argument, values.get("past", []))
    # As Xerox's tools compose them: an expression stands above the tags, and rules always read their deep side.
    step = Rewrite(tape, position, only, _relation(key, argument, position, config), weight=values.get("weight", 0))
    step.reads_lower = (tape == TAG and not hasattr(step.relation, "pairs")) != values.get("invert", False)
    if key.endswith("rules"):
        step.position = Position(str(config.file(argument, position)))
    return step


def _relation(key: str, argument: str, position: Position, config: Config) -> Any:
    from spacy_twolevel.grammar.readers.twolc import read_twolc
    from spacy_twolevel.grammar.readers.xerox import XeroxExpressions
    from spacy_twolevel.grammar.readers.xfst import read_script

    if key.endswith("regex"):
        return XeroxExpressions().read(argument.rstrip().removesuffix(";"), position)
    path = config.file(argument, position)
    return read_twolc(path) if is_twolc(path) else read_script(path)
