"""Reads a grammar's tokenizer settings: the patterns of tokens, abbreviations, fused words and learned weights."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.characters import plain
from spacy_twolevel.text.patterns import Patterns
from spacy_twolevel.text.toml_files import FLAG, TEXT_TABLE, TEXTS, Check, TomlFile

WEIGHTS_SUFFIX = ".weights"
WEIGHTS_HEADING = "# tokenizer weights, version 1"

_DEFAULTS = Path(__file__).with_name("tokenizer.toml")
_CHECKS: dict[str, Check] = {
    "abbreviations": TEXTS,
    "final_abbreviations": TEXTS,
    "definitions": TEXT_TABLE,
    "patterns": TEXT_TABLE,
    "fused": ("a list of tables", lambda value: isinstance(value, list) and all(isinstance(x, dict) for x in value)),
}
_FUSED_CHECKS = {"firsts": TEXT_TABLE, "seconds": TEXTS, "except": TEXTS, "multiword": FLAG}
_LONGEST_FUSED = 40
_HEAVIEST = 100_000


class Fusion(NamedTuple):
    cut: int
    norm: str
    """The word that the first piece stands for, if it is another."""
    multiword: bool


class TokenRules:
    """`files` has the text of each of the grammar's tokenizer files by its name. They add to the defaults."""

    def __init__(self, files: Mapping[str, str]) -> None:
        self._weights = {name: text for name, text in files.items() if name.endswith(WEIGHTS_SUFFIX)}
        self._files = [TomlFile(_DEFAULTS.read_text(encoding="utf-8"), _DEFAULTS.name)]
        self._files += [TomlFile(text, name) for name, text in files.items() if name not in self._weights]
        self.fused_words: dict[str, Fusion] = {}
        self.suffixes: dict[str, bool] = {}
        self._whole: set[str] = set()
        for file in self._files:
            file.check(file.values, _CHECKS)
            for fused in file.values.get("fused", []):
                file.check(fused, _FUSED_CHECKS)
                self._add_fused(fused)
        self._endings = tuple(sorted(self.suffixes, key=len, reverse=True))
        self.abbreviations, self.final_abbreviations = self._words("abbreviations"), self._words("final_abbreviations")

    @cached_property
    def patterns(self) -> Patterns:
        patterns = Patterns({name: text for name, (text, _) in self._table("definitions").items()})
        for name, (pattern, file) in self._table("patterns").items():
            try:
                if pattern:
                    patterns.add(pattern)
            except ValueError as error:
                raise TwolevelError(f"the pattern {name} cannot be used: {error}", file.position(name)) from None
        return patterns

    @cached_property
    def weights(self) -> dict[int, int]:
        return {key: weight for name, text in self._weights.items() for key, weight in _read_weights(name, text)}

    def check(self) -> None:
        """Raise the errors that would otherwise wait for the first text."""
        _ = self.patterns, self.weights

    def fusion(self, word: str) -> Fusion | None:
        """Where a word is cut in two, if it is."""
        if len(word) > _LONGEST_FUSED or word in self._whole:
            return None
        spelling = (word if word.isalpha() else plain(word)).lower()
        found = self.fused_words.get(spelling)
        if not found and spelling.endswith(self._endings):
            ending = next(filter(spelling.endswith, self._endings))
            found = Fusion(len(spelling) - len(ending), "", self.suffixes[ending])
        if not found or not found.cut:
            return None
        if len(word) == len(spelling):
            return found
        cuts = (cut for cut in range(len(word) - 1, 0, -1) if plain(word[:cut]).lower() == spelling[: found.cut])
        return next((found._replace(cut=cut) for cut in cuts), None)

    def _add_fused(self, fused: dict[str, Any]) -> None:
        multiword, seconds = fused.get("multiword", False), [word.lower() for word in fused.get("seconds", []) if word]
        self._whole.update(fused.get("except", []))
        if "firsts" not in fused:
            self.suffixes.update(dict.fromkeys(seconds, multiword))
        for first, norm in fused.get("firsts", {}).items():
            fusion = Fusion(len(first), norm * (norm != first), multiword)
            self.fused_words.update({first.lower() + second: fusion for second in seconds})

    def _words(self, key: str) -> frozenset[str]:
        return frozenset(word.lower().removesuffix(".") for file in self._files for word in file.values.get(key, []))

    def _table(self, key: str) -> dict[str, tuple[str, TomlFile]]:
        return {name: (text, file) for file in self._files for name, text in file.values.get(key, {}).items()}


def _read_weights(name: str, text: str) -> list[tuple[int, int]]:
    heading, *lines = text.split("\n")
    if heading.strip() != WEIGHTS_HEADING:
        raise TwolevelError(f"expected `{WEIGHTS_HEADING}`; a newer file needs a newer release", Position(name, 1))
    weights = []
    for number, line in enumerate(lines, 2):
        if cells := line.split():
            try:
                key, weight = map(int, cells)
            except ValueError:
                raise TwolevelError(
                    f"expected a key and a weight, found {line[:40]!r}", Position(name, number)
                ) from None
            weights.append((key, max(-_HEAVIEST, min(weight, _HEAVIEST))))
    return weights
