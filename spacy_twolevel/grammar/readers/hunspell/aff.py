"""Reads an .aff file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, takewhile
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Affixes, LetterSet, Role
from spacy_twolevel.grammar.readers.hunspell.notation import FLAG_TYPES, Notation, tokens

_OLD_NAMES = {"PSEUDOROOT": "NEEDAFFIX"}
_AFFIXES = {"PFX", "SFX"}
_TABLES = {"AF", "AM", "BREAK", "CHECKCOMPOUNDPATTERN", "COMPOUNDRULE", "ICONV"}
_SWITCHES = {
    "CHECKCOMPOUNDCASE",
    "CHECKCOMPOUNDTRIPLE",
    "COMPOUNDMORESUFFIXES",
    "FORBIDWARN",
    "FULLSTRIP",
    "SIMPLIFIEDTRIPLE",
}
_NOT_FOLLOWED = {
    "CHECKCOMPOUNDDUP": "a compound may repeat a part",
    "CHECKCOMPOUNDREP": "a compound may look like a misspelt word",
    "CHECKSHARPS": "SS in an upper-case word is not read as ß",
    "COMPLEXPREFIXES": "a word takes one prefix and two suffixes, not two prefixes and one suffix",
    "COMPOUNDROOT": "a listed compound counts as one part",
    "COMPOUNDSYLLABLE": "COMPOUNDWORDMAX holds however few syllables a compound has",
    "IGNORE": "its characters are dropped from the dictionary, but not from the words looked up",
    "SYLLABLENUM": "syllables are not counted",
}
_LANGUAGES_WITH_OWN_CODE = {"az", "crh", "hu", "tr"}
_DONE_BY_LOOKUP = {("’", "'")}
_PLACE = re.compile(r"\[(\^?)([^\]]*)\]|([^\[])")
_ANY = LetterSet(frozenset(), True)


class _Line(NamedTuple):
    name: str
    values: list[str]
    position: Position

    def value(self, index: int, meaning: str) -> str:
        if index >= len(self.values):
            raise TwolevelError(f"{self.name} lacks {meaning}", self.position)
        return self.values[index]

    def number(self, index: int, meaning: str) -> int:
        written = self.value(index, meaning)
        if not re.fullmatch("[0-9]{1,9}", written):
            raise TwolevelError(f"{self.name} needs {meaning}, not {written!r}", self.position)
        return int(written)


def read_aff(path: Path, notation: Notation) -> Affixes:
    """Also teaches `notation` what the .dic file is read by."""
    directives: dict[str, list[_Line]] = defaultdict(list)
    classes = []
    for head, rows in _statements(path, notation):
        if head.name in _AFFIXES:
            classes.append((head, rows))
        else:
            directives[head.name] += rows if head.name in _TABLES else [head]
    affixes = Affixes(Position(str(path)), switches=_SWITCHES & directives.keys())
    if "BREAK" in directives:
        affixes.breaks = [notation.text(row.value(0, "a string"), row.position) for row in directives["BREAK"]]
    _learn_notation(directives, notation)
    _read_compounding(directives, affixes, notation)
    for head, rows in classes:
        side = affixes.prefixes if head.name == "PFX" else affixes.suffixes
        side += (_affix(head, row, notation, "FULLSTRIP" in affixes.switches) for row in rows)
    for line, consequence in sorted(_not_followed(directives, notation), key=lambda found: found[0].position):
        warn(f"{line.name} is not followed: {consequence}", line.position)
    return affixes


def _statements(path: Path, notation: Notation) -> Iterator[tuple[_Line, list[_Line]]]:
    """Each directive with the rows that it announces."""
    split = ((tokens(text), position) for text, position in notation.lines(path))
    lines = (_Line(_OLD_NAMES.get(name, name), values, at) for (name, *values), at in split if name[0] != "#")
    for head in lines:
        if head.name in _AFFIXES:
            if (crosses := head.value(1, "a flag, Y or N, and the number of its rules")) not in ("Y", "N"):
                cause = f"needs Y or N after its flag, not {crosses!r}; has the class above more rules than it says?"
                raise TwolevelError(f"the first line of a {head.name} class {cause}", head.position)
            count = head.number(2, "the number of its rules")
        else:
            count = head.number(0, "the number of its rows") if head.name in _TABLES else 0
        rows = list(islice(lines, count))
        found = next((number for number, row in enumerate(rows) if not _belongs(row, head)), len(rows))
        if found < count:
            raise TwolevelError(f"{head.name} announces {count} rows, but {found} follow", head.position)
        yield head, rows


def _belongs(row: _Line, head: _Line) -> bool:
    if head.name in _AFFIXES:
        # Hunspell does not look at the first word of a rule, and published dictionaries misspell it.
        return row.values[:1] == head.values[:1] and (row.name in _AFFIXES or len(row.values) > 2)
    return row.name == head.name


def _learn_notation(directives: dict[str, list[_Line]], notation: Notation) -> None:
    for line in directives["FLAG"]:
        notation.flag_type = line.value(0, "a type")
        if notation.flag_type not in FLAG_TYPES:
            raise TwolevelError(f"FLAG is one of {', '.join(FLAG_TYPES)}, not {notation.flag_type!r}", line.position)
    for role in Role:
        for line in directives[role]:
            notation.roles[role] = notation.flag(line.value(0, "a flag"), line.position)
    for line in directives["IGNORE"]:
        notation.ignored = notation.text(line.value(0, "its characters"), line.position)
    notation.flag_aliases = [notation.listed_flags("".join(row.values[:1]), row.position) for row in directives["AF"]]
    notation.field_aliases = [notation.fields(row.values, row.position) for row in directives["AM"]]


def _read_compounding(directives: dict[str, list[_Line]], affixes: Affixes, notation: Notation) -> None:
    for line in directives["COMPOUNDMIN"]:
        affixes.shortest_part = max(1, line.number(0, "a number of letters"))
    for line in directives["COMPOUNDWORDMAX"]:
        affixes.most_parts = line.number(0, "a number of parts")
    affixes.compound_rules = [_compound_rule(row, notation) for row in directives["COMPOUNDRULE"]]
    for row in filter(_is_plain_joint, directives["CHECKCOMPOUNDPATTERN"]):
        end, start = (notation.text(written, row.position) for written in row.values[:2])
        affixes.bad_joints.append((end, start))


def _is_plain_joint(row: _Line) -> bool:
    end, start = row.value(0, "the end of a part"), row.value(1, "the start of the next part")
    replaced = len(row.values) > 2 and not row.values[2].startswith("#")
    return not (replaced or "/" in end + start or end.startswith("0"))


def _compound_rule(row: _Line, notation: Notation) -> list[tuple[str, str]]:
    pattern = row.value(0, "a pattern of flags")
    # Brackets are flags like any other, unless the pattern opens one.
    item = r"\(([^()]+)\)([*?]?)" if "(" in pattern else r"([^*?])([*?]?)"
    if "(" not in pattern and notation.flag_type in ("long", "num"):
        item = r"(..)([*?]?)" if notation.flag_type == "long" else r"([0-9]+)([*?]?),?"
    items = list(re.finditer(item, pattern))
    if "".join(found[0] for found in items) != pattern:
        raise TwolevelError(f"COMPOUNDRULE needs flags, each with * or ? or neither, not {pattern!r}", row.position)
    return [(notation.flag(found[1], row.position), found[2]) for found in items]


def _affix(head: _Line, row: _Line, notation: Notation, may_strip_all: bool) -> Affix:
    position = row.position
    written, _, flags = row.value(2, "a flag, the letters to strip and the letters to add").partition("/")
    strip = "" if row.values[1] == "0" else notation.text(row.values[1], position)
    pattern = notation.text(row.values[3], position) if len(row.values) > 3 else "."
    condition = _condition(pattern, strip, head.name == "SFX", may_strip_all)
    if condition is None:
        raise TwolevelError(f"the condition {pattern!r} has a [ that is not closed", position)
    fields = list(takewhile(lambda field: field[0] != "#", row.values[4:]))
    return Affix(
        notation.flag(head.values[0], head.position),
        head.values[1] == "Y",
        strip,
        "" if written == "0" else notation.word(written, position),
        condition,
        notation.flags(flags, position),
        notation.fields(fields, position),
    )


@lru_cache(maxsize=4096)
def _condition(pattern: str, strip: str, backwards: bool, may_strip_all: bool) -> tuple[LetterSet, ...] | None:
    found = list(_PLACE.finditer("" if pattern == "." else pattern))
    if pattern != "." and "".join(place[0] for place in found) != pattern:
        return None
    places = [
        _ANY if place[3] == "." else LetterSet(frozenset(place[3] or place[2]), bool(place[1])) for place in found
    ]
    if backwards:
        places, strip = places[::-1], strip[::-1]
    places += [_ANY] * (len(strip) + (not may_strip_all) - len(places))
    for index, letter in enumerate(strip):
        places[index] = LetterSet(frozenset(letter if places[index].admits(letter) else ""), False)
    return tuple(places)


def _not_followed(directives: dict[str, list[_Line]], notation: Notation) -> Iterator[tuple[_Line, str]]:
    for name, consequence in _NOT_FOLLOWED.items():
        for line in directives[name][:1]:
            yield line, consequence
    for line in directives["LANG"][:1]:
        if re.split("[_-]", line.value(0, "a language"))[0] in _LANGUAGES_WITH_OWN_CODE:
            yield line, "Hunspell has rules of its own for this language"
    for row in [row for row in directives["CHECKCOMPOUNDPATTERN"] if not _is_plain_joint(row)][:1]:
        yield row, "rows with a flag, a 0 or a replacement are skipped"
    for row in directives["ICONV"]:
        if tuple(notation.text(written, row.position) for written in row.values[:2]) not in _DONE_BY_LOOKUP:
            yield row, "words are looked up as they are written"
            break
