"""The class table, which rewrites a word list's lemmas into lexicon entries."""

import re
from itertools import groupby
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.lexicon import Entry
from spacy_twolevel.grammar.patterns import Pattern, compile_pattern
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.grammar.words import BOUNDARY, UNSETTLED, Word

HEAD = "{head}"
"""Stands in a stem before each later part of a listed compound."""
AGREEING_HEAD = "{agree}"
"""Stands in its place after a first part that inflects too."""
LAST_PART, BOTH_PARTS = "last part", "both parts"
"""A class in a step of this name is that of compounds, which inflect as their last part, or in both parts."""

_SYMBOL = re.compile(r"\{[^{}\d,][^{}]*\}")  # Not a regular expression's {2} or {,2}.
_MARK = re.compile(r"\*?[^\s*]+")
_TAG = re.compile(r"\+[^+\s]+|<[^>]+>|\[[^\]]+\]|[^+<\[\s]+")
_LEMMA_ENDS = re.compile("([+<#])")
_FIRST_CODE = 0xF0000  # A private use plane: while a stem is rewritten, each {symbol} is one character of it.
_CODES = re.compile(f"[{chr(_FIRST_CODE)}-\U0010ffff]")


def split_tags(cell: str) -> tuple[str, ...]:
    return tuple(_TAG.findall(cell))


class ClassRow(NamedTuple):
    """One rewrite. Of the rows of a step, a word takes the first that fits it, and then goes on to the next step."""

    step: str
    pos: str = ""
    """The parts of speech that the row is for, space-separated; empty for all."""
    marks: str = ""
    """The row is for classes that have one of these; empty for all. The class `9*E pl` has `9`, `*E` and `pl`."""
    match: str = ""
    """A regular expression that must be found in the stem, which starts out as the lemma."""
    stem: str = ""
    """Replaces all that is found, as in `re.sub`. Empty keeps it, and `0` deletes it."""
    tags: str = ""
    joins: str = ""
    continuation: str = ""
    """`*` stands for the continuation that earlier steps have set."""
    weight: float = 0.0
    also: bool = False
    """The row makes one more entry, and the word goes on to the rows below as well."""
    problem: str = ""
    """Why a word that comes to this row is refused."""


_Draft = tuple[str, tuple[str, ...], str, str, float]
"""An entry in the making: its stem, tags, the class it joins, its continuation and its weight."""


class _Rewrite(NamedTuple):
    pattern: Pattern
    template: str | None
    tags: tuple[str, ...]
    marks: frozenset[str]
    row: ClassRow

    def apply(self, draft: _Draft) -> _Draft:
        stem, tags, joins, continuation, weight = draft
        pattern, template, more_tags, _, row = self
        if template is not None:
            stem = pattern.sub(template, stem)
        if row.continuation:
            continuation = row.continuation.replace("*", continuation)
        return stem, tags + more_tags, row.joins or joins, continuation, weight + row.weight


class ClassTable:
    """`rows` is all there is to store."""

    def __init__(self, rows: list[ClassRow]) -> None:
        self.rows = rows
        self._codes: dict[str, str] = {}
        self._head, self._agreeing_head = self._encode(HEAD), self._encode(AGREEING_HEAD)
        self._rewrites = [self._prepare(row) for row in rows]
        self._symbols = {code: symbol for symbol, code in self._codes.items()}
        self.marks = frozenset[str]().union(*(rewrite.marks for rewrite in self._rewrites))
        self._by_parts = {
            mark: row.step for row in rows if row.step in (LAST_PART, BOTH_PARTS) for mark in row.marks.split()
        }
        self._plans: dict[tuple[str, str], list[list[_Rewrite]]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ClassTable) and self.rows == other.rows

    def by_parts(self, word: Word) -> Word:
        """The word without its class, if that only sends it to its parts."""
        if (step := self._by_parts.get(word.inflection)) is None:
            return word
        return word._replace(inflection="", first=UNSETTLED if step == BOTH_PARTS else word.first)

    def entries(self, word: Word) -> list[tuple[str, Entry]]:
        """The word's entries, each with the continuation class that it joins."""
        if not word.lemma or _CODES.search(word.lemma):
            raise TwolevelError(f"{word.lemma!r} cannot be a lemma", word.position)
        own_tags = split_tags(word.tags)
        parts = word.parts() if word.head else [word.lemma]
        entries = []
        for stem, tags, joins, continuation, weight in self._drafts(word, parts):
            if not (joins and continuation):
                cause = f"the class table has no entry for {word.lemma!r} as a {word.pos or 'word'} of class "
                cause += repr(word.inflection)
                raise TwolevelError(cause, word.position)
            lemma, deep = _part_by_part(parts, tuple(map(self._symbols.get, stem, stem)))
            # Tags come after the whole stem, so that they don't part the stems that begin alike.
            padding = (EMPTY,) * (len(deep) - len(lemma))
            spelled = (*lemma, *padding, *tags, *own_tags)
            entries.append((joins, Entry(spelled, deep, continuation, word.weight + weight, word.position)))
        return entries

    def _drafts(self, word: Word, parts: list[str]) -> list[_Draft]:
        drafts = self._rewrite(self._head.join(parts), word)
        if word.first and len(parts) > 1:
            first, *later = parts
            # Marked `first`, a word is rewritten into its inflected forms, each to stand before the head.
            bare = first.rstrip("- ")
            joint = first.removeprefix(bare)
            # Rules look for the boundary right after an ending, so a space goes with the next word.
            rest = (self._agreeing_head + joint if joint == " " else joint + self._agreeing_head) + "".join(later)
            for form, *_ in self._rewrite(bare, word._replace(inflection=f"{word.first} first")):
                drafts += self._rewrite(form + rest, word)
        return drafts

    def _rewrite(self, stem: str, word: Word) -> list[_Draft]:
        drafts: list[_Draft] = [(stem, (), "", "", 0.0)]
        for step in self._plans.get((word.pos, word.inflection)) or self._plan(word):
            rewritten = []
            for draft in drafts:
                for rewrite in step:
                    if rewrite.pattern.search(draft[0]):
                        if rewrite.row.problem:
                            subject = f"{word.lemma!r} ({f'{word.pos} {word.inflection}'.strip()})"
                            raise TwolevelError(f"{subject} {rewrite.row.problem}", word.position)
                        rewritten.append(rewrite.apply(draft))
                        if not rewrite.row.also:
                            break
                else:
                    rewritten.append(draft)
            drafts = rewritten
        return drafts

    def _plan(self, word: Word) -> list[list[_Rewrite]]:
        """The rows, step by step, that are for this part of speech and class."""
        marks = set(_MARK.findall(word.inflection))
        if unknown := marks - self.marks:
            cause = f"{word.lemma!r} has the class {word.inflection!r}, but the grammar knows no {min(unknown)!r}"
            raise TwolevelError(cause, word.position)
        fitting = [
            rewrite
            for rewrite in self._rewrites
            if (not rewrite.row.pos or word.pos in rewrite.row.pos.split())
            and (not rewrite.marks or marks & rewrite.marks)
        ]
        plan = [list(step) for _, step in groupby(fitting, lambda rewrite: rewrite.row.step)]
        self._plans[word.pos, word.inflection] = plan
        return plan

    def _prepare(self, row: ClassRow) -> _Rewrite:
        template = self._encode("" if row.stem == "0" else row.stem) if row.stem else None
        pattern = compile_pattern(self._encode(row.match), row.match)
        return _Rewrite(pattern, template, split_tags(row.tags), frozenset(row.marks.split()), row)

    def _encode(self, text: str) -> str:
        return _SYMBOL.sub(lambda name: self._codes.setdefault(name[0], chr(_FIRST_CODE + len(self._codes))), text)


def _part_by_part(parts: list[str], deep: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Pads both so that each deep boundary stands alone between the lemma's parts, where a reading's lemma is cut."""
    if len(parts) == 1 or deep.count(BOUNDARY) != len(parts) - 1:
        return _side_by_side("".join(parts), deep)
    at = deep.index(BOUNDARY)
    first, stem = _side_by_side(parts[0], deep[:at])
    later, later_stems = _part_by_part(parts[1:], deep[at + 1 :])
    return (
        (*first, *(EMPTY,) * (len(stem) - len(first)), EMPTY, *later),
        (*stem, *(EMPTY,) * (len(first) - len(stem)), BOUNDARY, *later_stems),
    )


def _side_by_side(lemma: str, deep: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Pads both, as a `+`, `<` or `#` is text in a lemma only where it stands beside the symbol that writes it."""
    first, *rest = _LEMMA_ENDS.split(lemma)
    upper, start = tuple(first), 0
    for sign, letters in zip(rest[::2], rest[1::2], strict=True):
        at = next((at for at in range(start, len(deep)) if deep[at] in (sign, f"{{{sign}}}")), len(upper))
        deep = deep[:at] + (EMPTY,) * (len(upper) - at) + deep[at:]
        upper += (EMPTY,) * (at - len(upper)) + (sign, *letters)
        start = len(upper) - len(letters)
    return upper, deep
