"""Reads a `Makefile.am` as data: its variables, and what each target is made from."""

import re
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.text.decoding import read_text

_ASSIGNMENT = re.compile(r"\s*([\w.-]+)\s*([+:?]?)=\s*(.*)")
_REFERENCE = re.compile(r"\$(?:\(([^()$]*)\)|\{([^{}$]*)\}|([@<^*]))")
_LONGEST = 200_000


class Recipe(NamedTuple):
    prerequisites: list[str]
    commands: list[str]


class Makefile:
    """Of a conditional it takes the branch for a system that has everything."""

    def __init__(self, path: Path, variables: dict[str, str] | None = None) -> None:
        self.variables = {"srcdir": ".", "top_srcdir": ".", **(variables or {})}
        self._rules: list[tuple[str, str, list[str]]] = []
        self.paths: list[Path] = []
        self._read(path)

    def words(self, variable: str) -> list[str]:
        return self.expand(f"$({variable})").split()

    def expand(self, text: str, automatic: dict[str, str] | None = None) -> str:
        variables = self.variables | (automatic or {})

        def value(reference: re.Match[str]) -> str:
            name = "".join(reference.groups(""))
            if word := re.fullmatch(r"word (\d{1,4}),(.*)", name):
                return "".join(word[2].split()[int(word[1]) - 1 : int(word[1])])
            return variables.get(name, "")

        text = text.replace("$$", "\0")
        for _ in range(20):  # A variable that names itself would never end.
            text = _REFERENCE.sub(value, text[:_LONGEST]) if "$" in text else text
        return text.replace("\0", "$")

    def recipes(self, target: str) -> list[Recipe]:
        """The ways to make a target, in the order that make tries them."""
        found = []
        for targets, prerequisites, commands in self._rules:
            for name in self.expand(targets).split():
                before, pattern, after = name.removeprefix("./").partition("%")
                match = re.fullmatch(f"{re.escape(before)}({'.+' * bool(pattern)}){re.escape(after)}", target)
                if match and commands:
                    needed = [each.replace("%", match[1]) for each in self.expand(prerequisites).split()]
                    automatic = {"@": target, "<": "".join(needed[:1]), "^": " ".join(needed), "*": match[1]}
                    found.append((len(match[1]), Recipe(needed, [self.expand(each, automatic) for each in commands])))
        return [recipe for _, recipe in sorted(found, key=lambda pair: pair[0])]

    def _read(self, path: Path) -> None:
        if path in self.paths or not path.is_file():
            return
        self.paths.append(path)
        taken: list[bool] = []
        commands: list[str] = []
        in_template = False
        for line in re.sub(r"\\[ \t]*\n", " ", read_text(path)).split("\n"):
            line = line.replace("$(1)", "hfst").replace("$$", "$") if in_template else line
            first, *rest = line.partition("#")[0].split() or [""]
            if line.startswith("\t") and not _ASSIGNMENT.match(line):
                commands += [line.strip()] * (all(taken) and bool(first))
            elif first in ("if", "ifeq", "ifneq", "ifdef", "ifndef"):
                taken.append(not "".join(rest).startswith("!"))
            elif first in ("else", "endif") and taken:
                taken[-1:] = [not taken[-1]] * (first == "else")
            elif first in ("define", "endef"):
                in_template = first == "define"
            elif not all(taken) or not first:
                continue
            elif first == "include":
                self._read(path.parent / Path(self.expand(" ".join(rest))).name)
            elif assignment := _ASSIGNMENT.match(line.partition("#")[0]):
                name, operator, value = assignment.groups()
                self.variables[name] = f"{self.variables.get(name, '') * (operator == '+')} {value}".strip()
            elif ":" in line:
                targets, _, prerequisites = line.partition("#")[0].partition(":")
                self._rules.append((targets, prerequisites.replace("|", " "), commands := []))
