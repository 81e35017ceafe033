"""The patterns of a lexd file, as they are written."""

import re
from dataclasses import dataclass, replace
from itertools import product

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.lexd_entries import Segment, read_segments

_NAME = r"[^\s:?|<>()\[\]*+]+"
_SIDE = rf"({_NAME})(\?(?=\())?(?:\((\d{{1,4}})\))?"
_BRACKETS = r"\[(?:\\.|\[[^\]]*\]|[^\]])*\]"
_REFERENCE = re.compile(rf"(?:{_SIDE}({_BRACKETS})?)?(?:(:)(?:{_SIDE})?)?")
_TAG_ITEM = re.compile(r"([|^])\[([^\]]*)\]|([^\s,\[\]]+)")

Tags = frozenset[str]
"""Those that an entry must have, and with `-` before them, those that it must lack."""


@dataclass(frozen=True, eq=False)
class Item:
    """Two sides that each name a segment of a lexicon or a pattern; or an entry; or choices of sequences."""

    position: Position
    upper: tuple[str, int] | None = None
    lower: tuple[str, int] | None = None
    entry: Segment | None = None
    choices: tuple[tuple["Item", ...], ...] = ()
    tags: tuple[Tags, ...] = (frozenset(),)
    """The alternatives."""
    times: str = ""
    all_or_none: bool = False


class PatternLine:
    def __init__(self, text: str, position: Position) -> None:
        self._text, self._at, self._position = text, 0, position

    def sequences(self, depth: int = 0) -> tuple[tuple[Item, ...], ...]:
        """Several, if there are sieves: a word may start at any `<` and end at any `>`."""
        limits.NESTING.check(depth, "the pattern", self._position)
        items: list[Item] = []
        starts, ends = [0], list[int]()
        while self._take(r"\s*") is not None and self._at < len(self._text) and not (depth and self._sees(")")):
            if sieve := self._take("[<>]"):
                (starts if sieve == "<" else ends).append(len(items))
                continue
            choices = [self._item(depth)]
            while self._take(r"\s*\|\s*"):
                choices.append(self._item(depth))
            items.append(
                Item(self._position, choices=tuple((each,) for each in choices)) if choices[1:] else choices[0]
            )
        return tuple(tuple(items[start:end]) for start in starts for end in [*ends, len(items)])

    def _sees(self, text: str) -> bool:
        return self._text.startswith(text, self._at)

    def _take(self, pattern: str) -> str | None:
        found = re.compile(pattern).match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found[0] if found else None

    def _item(self, depth: int) -> Item:
        tags = ""
        if self._take(r"\("):
            item = Item(self._position, choices=self.sequences(depth + 1))
            if not self._take(r"\)"):
                raise TwolevelError("a bracket of the pattern is not closed", self._position)
        elif entry := self._take(_BRACKETS):
            item = Item(
                self._position, entry=read_segments(entry[1:-1].strip() or ":", [frozenset()], self._position)[0]
            )
        else:
            item, tags = self._reference()
        tags += self._take(_BRACKETS) or ""
        return replace(item, tags=self._tags(tags), times=self._take("[?*+]") or "")

    def _reference(self) -> tuple[Item, str]:
        found = _REFERENCE.match(self._text, self._at)
        if not found or not (found[1] or found[6]):
            rest = self._text[self._at :][:40]
            raise TwolevelError(f"expected the name of a lexicon or a pattern, found `{rest}`", self._position)
        self._at = found.end()
        upper, lower = ((found[at], int(found[at + 2] or 1)) if found[at] else None for at in (1, 6))
        item = Item(self._position, upper, lower if found[5] else upper, all_or_none=bool(found[2] or found[7]))
        return item, found[4] or ""

    def _tags(self, text: str) -> tuple[Tags, ...]:
        """`|[a,b]` asks for at least one of them, and `^[a,b]` for exactly one."""
        options, count = [], 1
        for operator, listed, single in _TAG_ITEM.findall(text):
            names = listed.replace(",", " ").split() or [single]
            options.append(
                [{name, *(f"-{other}" for other in names if other != name and operator == "^")} for name in names]
            )
            count *= len(names)
            limits.RULE_CASES.check(count, "the choice of tags", self._position)
        return tuple(frozenset().union(*choice) for choice in product(*options))
