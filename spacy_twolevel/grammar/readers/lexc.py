"""Lexicons as hfst-lexc and Xerox's lexc read them.

A lexicon may have a hundred thousand entries, so each is read by one match of a regular expression, not by a parser.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.expressions import Expression
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.giellalt_xml import lexc_text
from spacy_twolevel.grammar.readers.operators import unescape
from spacy_twolevel.grammar.readers.xerox import XeroxExpressions
from spacy_twolevel.grammar.symbols import EMPTY
from spacy_twolevel.text.decoding import read_text

_GAP = r"(?:\s++|![^\n]*+)*+"
_WORD = r'(?:[^\s!;:"%<]|%.)(?:[^\s!;:"%]++|%.)*+'
_QUOTED = r'%.|"(?:\\.|[^"\\\n])*+"|"\\"|\{[^}\n]*+\}|![^\n]*+'
_SKIP = re.compile(_GAP, re.ASCII)
_ENTRY = re.compile(
    rf"""(?: < (?P<expression> (?:{_QUOTED}|\^>|->|[^>;])*+ ) >
           | (?P<upper>{_WORD})? {_GAP} : {_GAP} (?P<lower>{_WORD})?
           | (?P<both>{_WORD})
         )? {_GAP} (?P<continuation>{_WORD}) {_GAP} (?: "(?P<gloss>(?:%"(?=[^\n!;]*")|[^"\n])*+)" {_GAP} )? ; {_GAP}""",
    re.ASCII | re.VERBOSE,
)
_HEADING = re.compile(rf"(?:LEXICON|Lexicon)\s{_GAP}(?P<name>{_WORD})", re.ASCII)
_SECTION = re.compile(
    r"(?:(?P<symbols>Multichar_Symbols|MULTICHAR_SYMBOLS|Alphabets?|ALPHABETS?)|Definitions|DEFINITIONS|Declarations)"
    r"(?![^\s!])",
    re.ASCII,
)
_END = re.compile(r"END(?![^\s!])")
_LONE_END = re.compile(r"END[ \t]*+[!\n]")
_NO_FLAGS = re.compile(r"NOFLAGS\s[^;]*+;")  # Steers an optimization of HFST's, and changes no word.
_SYMBOL = re.compile(r"(?:[^\s!%]|%.)++", re.ASCII)
_DEFINITION = re.compile(rf"(?P<name>(?:[^\s!;=%]|%.)++){_GAP}=(?P<expression>(?:{_QUOTED}|[^;])*+);", re.ASCII)
_WEIGHT = re.compile(r"weight:\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?+(?!\.?[0-9]|,[0-9]))?")
_ESCAPE = re.compile(r"%(.)")
_ZERO = "\0"  # Stands for an escaped zero while a side is cut into symbols. No text has it.


class _Written(NamedTuple):
    """An entry before it is cut into symbols, which a later file may still declare."""

    upper: str
    lower: str
    continuation: str
    weight: float
    position: Position
    expression: Expression | None


def read_lexc(paths: Iterable[Path], skipped: Sequence[str] = ()) -> Lexicon:
    """One lexicon from files that are read as if they were joined, but for lines that hold a `skipped` text."""
    reader = _LexcReader()
    paths = list(map(Path, paths))
    for path in paths:
        reader.read(_Source(str(path), read_without(path, skipped)))
    if not reader.classes:
        raise TwolevelError("there is no LEXICON; start with `LEXICON Root`", Position(str(paths[0]), 1, 1))
    split = _splitter(reader.symbols)
    classes = {
        name: [
            Entry(split(upper), split(lower), continuation, weight, position, expression)
            for upper, lower, continuation, weight, position, expression in entries
        ]
        for name, entries in reader.classes.items()
    }
    return Lexicon(classes, "Root" if "Root" in classes else next(iter(classes)), reader.headings)


def read_without(path: Path, skipped: Sequence[str]) -> str:
    """A file's text, with the lines blank that hold one of the `skipped` texts, in a comment or not."""
    text = lexc_text(path) if path.suffix.lower() == ".xml" else read_text(path)
    if not skipped:
        return text
    unwanted = re.compile("|".join(map(re.escape, skipped)))
    return "\n".join("" if unwanted.search(line) else line for line in text.split("\n"))


class _Source:
    """A file's text, with positions for offsets that are asked for in rising order."""

    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self._offset, self._line, self._line_start = 0, 1, 0

    def position(self, offset: int) -> Position:
        if breaks := self.text.count("\n", self._offset, offset):
            self._line += breaks
            self._line_start = self.text.rindex("\n", self._offset, offset) + 1
        self._offset = offset
        return Position(self.name, self._line, offset - self._line_start + 1)

    def skip(self, offset: int) -> int:
        gap = _SKIP.match(self.text, offset)
        return gap.end() if gap else offset

    def error(self, offset: int, expected: str) -> TwolevelError:
        found = self.text[offset : offset + 80].partition("\n")[0].strip()
        return TwolevelError(f"expected {expected}, found `{found}`", self.position(offset))


class _LexcReader:
    def __init__(self) -> None:
        self.symbols: set[str] = set()
        self.classes: dict[str, list[_Written]] = {}
        self.headings: dict[str, Position] = {}
        self._entries: list[_Written] = []
        self._expressions = XeroxExpressions()
        self._read_item: Callable[[_Source, int], int] = self._refuse

    def read(self, source: _Source) -> None:
        text, offset = source.text, source.skip(0)
        while offset < len(text) and not _LONE_END.match(text, offset):
            entry = _ENTRY.match(text, offset) if self._read_item == self._read_entry else None
            if entry:
                self._add(entry, source)
                offset = entry.end()
                continue
            if heading := _HEADING.match(text, offset):
                self._open(unescape(heading["name"]), source.position(offset))
                offset = heading.end()
            elif section := _SECTION.match(text, offset):
                self._read_item = self._read_symbol if section["symbols"] else self._read_definition
                offset = section.end()
            elif _END.match(text, offset):
                return
            elif option := _NO_FLAGS.match(text, offset):
                offset = option.end()
            else:
                offset = self._read_item(source, offset)
            offset = source.skip(offset)

    def _open(self, name: str, position: Position) -> None:
        if name == END:
            raise TwolevelError(f"a LEXICON cannot be named {END}, which ends a word", position)
        if name in self.classes:
            warn(f"LEXICON {name} is also defined at {self.headings[name]}; it has the entries of both", position)
        self.headings.setdefault(name, position)
        self._entries = self.classes.setdefault(name, [])
        self._read_item = self._read_entry

    def _refuse(self, source: _Source, offset: int) -> int:
        raise source.error(offset, "Multichar_Symbols, Definitions or LEXICON")

    def _read_entry(self, source: _Source, offset: int) -> int:
        raise source.error(
            offset, 'an entry such as `form Next ;` or `tags:deep Next "gloss" ;` (% escapes ; : ! " < and space)'
        )

    def _read_symbol(self, source: _Source, offset: int) -> int:
        symbol = _SYMBOL.match(source.text, offset)
        if not symbol:
            raise source.error(offset, "a character after %")
        self.symbols.add(unescape(symbol[0]))
        return symbol.end()

    def _read_definition(self, source: _Source, offset: int) -> int:
        definition = _DEFINITION.match(source.text, offset)
        if not definition:
            raise source.error(offset, "a definition such as `Vowel = a | e ;`")
        self._expressions.definitions[definition["name"]] = self._expression(definition, source)
        return definition.end()

    def _expression(self, match: re.Match[str], source: _Source) -> Expression:
        return self._expressions.read(match["expression"], source.position(match.start("expression")))

    def _add(self, entry: re.Match[str], source: _Source) -> None:
        regex, upper, lower, both, continuation, gloss = entry.groups()
        position = source.position(entry.start())
        expression = None if regex is None else self._expression(entry, source)
        weight = _weight(gloss, position) if gloss else 0.0
        self._entries.append(
            _Written(both or upper or "", both or lower or "", unescape(continuation), weight, position, expression)
        )


def _weight(gloss: str, position: Position) -> float:
    stated = _WEIGHT.search(gloss)
    if not stated:
        return 0.0
    if not stated[1] or not math.isfinite(float(stated[1])):
        warn(f'"{gloss}" gives no weight: expected a number such as 1.5 after `weight:`', position)
        return 0.0
    return float(stated[1])


def _mark_zeros(text: str) -> str:
    return _ESCAPE.sub(lambda escape: _ZERO if escape[1] == "0" else escape[1], text) if "%" in text else text


def _splitter(declared: set[str]) -> Callable[[str], tuple[str, ...]]:
    """Cuts one side of an entry into symbols: at each place the longest declared one, or else a character."""
    nothing = ["0", "@0@", "@_EPSILON_SYMBOL_@"]
    symbols = sorted({symbol for symbol in declared if len(symbol) > 1}.union(nothing), key=len, reverse=True)
    starts = f"[{re.escape(''.join({symbol[0] for symbol in symbols}))}{_ZERO}]"
    choices = "|".join(
        re.escape(symbol).replace("0", f"[0{_ZERO}]" if symbol not in nothing else "0") for symbol in symbols
    )
    special, pattern = re.compile(starts), re.compile(f"(?={starts})(?:{choices})|.")

    @cache
    def meaning(symbol: str) -> str:
        return EMPTY if symbol in nothing else symbol.replace(_ZERO, "0")

    @cache
    def split(side: str) -> tuple[str, ...]:
        text = _mark_zeros(side)
        return tuple(map(meaning, pattern.findall(text) if special.search(text) else text))

    return split
