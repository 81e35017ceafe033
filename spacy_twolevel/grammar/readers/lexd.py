"""Reads lexd, the lexicon format of newer Apertium packages, into continuation classes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.expressions import NOTHING, Operation, Operator
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.lexc import read_without
from spacy_twolevel.grammar.readers.lexd_entries import Segment, read_segments, tag_names
from spacy_twolevel.grammar.readers.lexd_patterns import Item, PatternLine, Tags

_CODE = re.compile(r"(?:\\.|[^#\\])*")
_HEADING = re.compile(r"LEXICON\s+([^\s(\[]+)(?:\((\d{1,3})\))?(\[[^\]]*\])?((?:\s*\[[^\]]*\])*)")
_ROOT = ""

_Row = list[Segment]
_Chosen = dict[str, _Row | None]


def read_lexd(paths: Iterable[Path], skipped: Sequence[str] = ()) -> Lexicon:
    paths, reader = list(paths), _Lexd()
    for path in paths:
        reader.read(path, read_without(path, skipped))
    if not reader.patterns[_ROOT]:
        raise TwolevelError("there are no PATTERNS", Position(str(paths[0]), 1, 1))
    return reader.lexicon()


class _Lexd:
    """Classes are made from the end of a word backwards, so that each knows its continuation."""

    def __init__(self) -> None:
        self.patterns: dict[str, list[tuple[Item, ...]]] = {_ROOT: []}
        self._lexicons: dict[str, list[_Row]] = defaultdict(list)
        self._classes: dict[str, list[Entry]] = {}
        self._made: dict[object, str] = {}
        self._depth = self._entries = self._written = 0

    def read(self, path: Path, text: str) -> None:
        pattern, rows, defaults = None, None, []
        for number, written in enumerate(text.split("\n"), 1):
            code = _CODE.match(written)
            line, position = re.sub(r"(?<!\\)\s+$", "", code[0]).lstrip() if code else "", Position(str(path), number)
            words = line.split()
            self._written += 1
            if words[:1] == ["PATTERNS"] or (words[:1] == ["PATTERN"] and len(words) == 2):
                pattern, rows = self.patterns.setdefault("".join(words[1:]), []), None
            elif heading := _HEADING.fullmatch(line):
                own = [*re.findall(r"\[[^\]]*\]", heading[4]), *[""] * 999][: int(heading[2] or 1)]
                defaults = [frozenset(tag_names((heading[3] or "") + tags)) for tags in own]
                pattern, rows = None, self._lexicons[heading[1]]
            elif words[:1] == ["ALIAS"] and len(words) == 3:
                self._lexicons[words[2]] = self._lexicons[words[1]]
            elif line and pattern is not None:
                pattern += PatternLine(line, position).sequences()
            elif line and rows is not None:
                rows.append(read_segments(line, defaults, position))
            elif line:
                raise TwolevelError(f"expected PATTERNS, PATTERN, LEXICON or ALIAS, found `{line[:80]}`", position)

    def lexicon(self) -> Lexicon:
        start = self._either([self._sequence(items, frozenset(), END) for items in self.patterns[_ROOT]])
        # A heading tells the checks that the other classes are not the user's, who could not mend them.
        return Lexicon(
            self._classes, start, {start: self.patterns[_ROOT][0][0].position} if self.patterns[_ROOT][0] else {}
        )

    def _class(self, entries: Iterable[Entry]) -> str:
        listed = list(entries)
        self._entries += len(listed) + 1
        if self._entries > limits.most_grown(self._written // 5):
            raise limits.GROWTH.exceeded("the lexicon, with its patterns spelled out,")
        self._classes[name := f"<{len(self._classes)}>"] = listed
        return name

    def _either(self, starts: Iterable[str]) -> str:
        return self._class([Entry((), (), start) for start in starts])

    def _sequence(self, items: tuple[Item, ...], tags: Tags, then: str) -> str:
        """A lexicon that is named twice has the same entry in both places. One item at least has each wanted tag."""
        mentions = Counter(name for item in items for name in self._names(item))
        tied = [name for name in mentions if mentions[name] > 1]
        tied += [name for item in items for name in self._names(item) if item.all_or_none and name not in tied]
        optional = {name for item in items if item.all_or_none for name in self._names(item)}
        wanted, lacking = sorted(tag for tag in tags if tag[0] != "-"), {tag for tag in tags if tag[0] == "-"}
        starts = []
        for rows in product(*([*self._lexicons[name], *[None] * (name in optional)] for name in tied)):
            for bearers in product(range(len(items)), repeat=len(wanted)):
                start = then
                for index, item in reversed(list(enumerate(items))):
                    own = lacking.union(tag for tag, bearer in zip(wanted, bearers, strict=True) if bearer == index)
                    start = self._repeated(item, frozenset(own), start, dict(zip(tied, rows, strict=True)))
                starts.append(start)
        return self._either(starts)

    def _names(self, item: Item) -> list[str]:
        return [
            name
            for name in dict.fromkeys(side[0] for side in (item.upper, item.lower) if side)
            if name in self._lexicons
        ]

    def _repeated(self, item: Item, tags: Tags, then: str, chosen: _Chosen) -> str:
        key = item.entry or item.choices or (item.upper, item.lower), item.tags, item.times, tags, then
        rows = tuple(id(chosen[name]) for name in self._names(item) if name in chosen)
        if (key, rows) not in self._made:
            after = self._either([then]) if item.times in ("*", "+") else then
            start = self._either([self._once(item, tags | own, after, chosen) for own in item.tags])
            if after != then:
                self._classes[after].append(Entry((), (), start))
            self._made[key, rows] = self._either([start, then]) if item.times in ("?", "*") else start
        return self._made[key, rows]

    def _once(self, item: Item, tags: Tags, then: str, chosen: _Chosen) -> str:
        name = (item.upper or item.lower or ("",))[0]
        if not item.entry and not self._names(item):
            if name not in self.patterns:
                raise TwolevelError(f"there is no LEXICON or PATTERN {name}", item.position)
            if item.upper != item.lower:
                raise TwolevelError(f"{name} is a pattern, and only a lexicon has sides", item.position)
            self._depth += 1
            limits.NESTING.check(2 * self._depth, "the chain of patterns that name each other", item.position)
            starts = [self._sequence(items, tags, then) for items in item.choices or self.patterns[name]]
            self._depth -= 1
            return self._either(starts)
        if any(chosen.get(name, []) is None for name in self._names(item)):
            return then
        return self._class(
            _entry(upper, lower, then)
            for upper, lower in self._segments(item, chosen)
            if _fits(frozenset().union(*(side.tags for side in (upper, lower) if side)), tags)
        )

    def _segments(self, item: Item, chosen: _Chosen) -> Iterator[tuple[Segment | None, Segment | None]]:
        if item.entry:
            return iter([(item.entry, item.entry)])
        columns = []
        for name, segment in filter(None, (item.upper, item.lower)):
            rows = [row] if (row := chosen.get(name)) else self._lexicons.get(name, [])
            if not all(0 < segment <= len(row) for row in rows):
                raise TwolevelError(f"LEXICON {name} has no segment {segment}", item.position)
            columns.append([row[segment - 1] for row in rows])
        if len(columns[0]) != len(columns[-1]):
            raise TwolevelError("the two sides are lexicons of different lengths", item.position)
        pairs = zip(columns[0], columns[-1], strict=True)
        return ((upper if item.upper else None, lower if item.lower else None) for upper, lower in pairs)


def _fits(has: frozenset[str], tags: Tags) -> bool:
    return all(tag[1:] not in has if tag[0] == "-" else tag in has for tag in tags)


def _entry(upper: Segment | None, lower: Segment | None, then: str) -> Entry:
    either = upper or lower
    assert either
    expression = either.expression
    if expression and not (upper and lower):
        side = Operation(Operator.UPPER if upper else Operator.LOWER, (expression,))
        expression = Operation(Operator.CROSS, (side, NOTHING) if upper else (NOTHING, side))
    return Entry(upper.upper if upper else (), lower.lower if lower else (), then, 0.0, either.position, expression)
