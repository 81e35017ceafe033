"""Reads the regular expressions that describe tokens into one automaton with no empty moves (Glushkov's)."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple

from spacy_twolevel import limits

ANY = r"[\s\S]"

_MOST_POSITIONS = 5_000
_PIECE = re.compile(
    r"\(\?<?[=!]|\(\?:|\{\w+(?:,\d*)?\}|\[\^?(?:\\.|[^\]\\])+\]|\\p\{\w+\}|\\(?:u\w{4}|U\w{8}|x\w\w|.)|.", re.DOTALL
)
_CATEGORY = re.compile(r"\\p\{([CLMNPSZ][a-z]?)\}")
_COUNTS = re.compile(r"\{(\d+)(,?)(\d*)\}")
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}

CharacterTest = Callable[[str], bool]


class _Fragment(NamedTuple):
    firsts: list[int]
    lasts: list[int]
    optional: bool


_NOTHING = _Fragment([], [], True)


class Patterns:
    """A position stands for one character of a pattern; position 0 is the start.

    A path reads the two characters before a token, the token, and the character after it, and ends in `finals`.
    """

    def __init__(self, definitions: Mapping[str, str]) -> None:
        self.tests: list[CharacterTest] = []
        self.position_tests = [0]
        self.followers: list[set[int]] = [set()]
        self.finals: list[int] = []
        self._definitions, self._test_numbers = definitions, dict[tuple[str, bool], int]()

    def add(self, pattern: str) -> None:
        """Raises ValueError for what is not a pattern."""
        pieces = _PIECE.findall(pattern)
        before, after = [ANY, ANY], ANY
        refused_before = refused_after = False
        if pieces[:1] in (["(?<="], ["(?<!"]):
            refused_before, end = pieces[0] == "(?<!", pieces.index(")") if ")" in pieces else 0
            if not 2 <= end <= 3 - refused_before:
                raise ValueError("(?<=…) takes one or two single characters or sets, and (?<!…) takes one")
            before, pieces = [ANY, *pieces[1:end]][-2:], pieces[end + 1 :]
        if pieces[-3:-2] in (["(?="], ["(?!"]) and pieces[-1] == ")":
            refused_after, after, pieces = pieces[-3] == "(?!", pieces[-2], pieces[:-3]
        body = self._whole(pieces, 0)
        if body.optional:
            raise ValueError("it matches empty text")
        path = _Fragment([], [0], False)
        for part in (self._character(before[0]), self._character(before[1], refused_before), body):
            path = self._joined(path, part)
        self.finals += self._joined(path, self._character(after, refused_after)).lasts

    def _whole(self, pieces: list[str], depth: int) -> _Fragment:
        if depth > limits.NESTING.value:
            raise ValueError("it is nested too deeply, or a definition refers to itself")
        firsts, lasts, optional = list[int](), list[int](), False
        branch, index = _NOTHING, 0
        while index <= len(pieces):
            if index == len(pieces) or pieces[index] == "|":
                firsts, lasts, optional = firsts + branch.firsts, lasts + branch.lasts, optional or branch.optional
                branch, index = _NOTHING, index + 1
                continue
            end = _end_of_item(pieces, index)
            counts = _counts(pieces[end]) if end < len(pieces) else None
            branch = self._joined(branch, self._repeated(pieces[index:end], *(counts or (1, 1)), depth))
            index = end + bool(counts)
        return _Fragment(firsts, lasts, optional)

    def _repeated(self, item: list[str], least: int, most: int | None, depth: int) -> _Fragment:
        whole = _NOTHING
        copies = max(least, 1) if most is None else most
        for number in range(1, copies + 1):
            copy = self._item(item, depth)
            if most is None and number == copies:
                self._joined(copy, copy)
            whole = self._joined(whole, copy._replace(optional=copy.optional or number > least))
        return whole

    def _item(self, item: list[str], depth: int) -> _Fragment:
        if len(item) > 1:
            return self._whole(item[1:-1], depth + 1)
        if item[0][0] == "{" and item[0][1:-1].isidentifier():
            return self._whole(_PIECE.findall(self._defined(item[0])), depth + 1)
        return self._character(item[0])

    def _defined(self, reference: str) -> str:
        if reference[1:-1] not in self._definitions:
            raise ValueError(f"{reference} is not among the definitions")
        return self._definitions[reference[1:-1]]

    def _joined(self, left: _Fragment, right: _Fragment) -> _Fragment:
        for position in left.lasts:
            self.followers[position].update(right.firsts)
        return _Fragment(
            left.firsts + right.firsts if left.optional else left.firsts,
            left.lasts + right.lasts if right.optional else right.lasts,
            left.optional and right.optional,
        )

    def _character(self, source: str, negated: bool = False) -> _Fragment:
        if source[0] == "{" and source[1:-1].isidentifier():
            source = self._defined(source)
        if (source, negated) not in self._test_numbers:
            self.tests.append(_character_test(source, negated))
            self._test_numbers[source, negated] = len(self.tests) - 1
        if len(self.followers) > _MOST_POSITIONS:
            raise ValueError(f"the patterns spell out more than {_MOST_POSITIONS:,} characters")
        self.position_tests.append(self._test_numbers[source, negated])
        self.followers.append(set())
        return _Fragment([len(self.followers) - 1], [len(self.followers) - 1], False)


def _end_of_item(pieces: list[str], start: int) -> int:
    depth = 0
    for index in range(start, len(pieces)):
        if pieces[index].startswith("(?") and pieces[index] != "(?:":
            raise ValueError("a look behind must open the pattern, and a look ahead, at one character, must end it")
        depth += (pieces[index] in ("(", "(?:")) - (pieces[index] == ")")
        if depth <= 0:
            return index + 1
    raise ValueError("a bracket is never closed")


def _counts(piece: str) -> tuple[int, int | None] | None:
    if not (found := _COUNTS.fullmatch(piece)):
        return _REPEATS.get(piece)
    least, most = int(found[1]), int(found[3] or found[1]) if found[3] or not found[2] else None
    if not least <= (least if most is None else most) <= _MOST_POSITIONS:
        raise ValueError(f"{piece} is not a range of counts")
    return least, most


def _character_test(source: str, negated: bool) -> CharacterTest:
    r"""Python's own sets of characters, and Unicode's general categories such as `\p{Lu}`."""
    if len(_PIECE.findall(source)) != 1 or source in ("^", "$", ")", "[", r"\b") or _counts(source):
        raise ValueError(f"expected a character or a set of them, found {source!r}")
    if len(source) == 1 and source != ".":
        return source.__ne__ if negated else source.__eq__
    categories, rest = tuple(_CATEGORY.findall(source)), _CATEGORY.sub("", source)
    if categories and rest.startswith("[^"):
        negated, rest = not negated, "[" + rest[2:]
    try:
        listed = re.compile("(?!)" if rest in ("", "[]") else rest).match
    except re.error as error:
        raise ValueError(f"{source!r} is not a set of characters: {error.msg}") from None
    return lambda character: (
        (unicodedata.category(character).startswith(categories) or bool(listed(character))) != negated
    )
