"""Reads a .dic file."""

import re
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.hunspell.dictionary import Role, Stem
from spacy_twolevel.grammar.readers.hunspell.notation import SPACE, Notation, tokens

# A word may have spaces in it, so after a space only a field's two-letter name tells that the word has ended.
_FIELDS = re.compile(r"\t| (?=[^ \t]{2}:)")
_FLAGS = re.compile(r"(?<=[^\\])/")


def read_dic(path: Path, notation: Notation) -> list[Stem]:
    lines = notation.lines(path)
    first, position = next(lines, ("", Position(str(path), 1)))
    if not re.match(r"[ \t]*[0-9]", first):
        raise TwolevelError(f"a .dic file starts with the number of its words, not {first[:40]!r}", position)
    stems = [stem for line, position in lines if (stem := _stem(line, position, notation)).word]
    return [*stems, *_upper_case_twins(stems)]


def _stem(line: str, position: Position, notation: Notation) -> Stem:
    entry, *description = _FIELDS.split(line.lstrip(" "), maxsplit=1)
    written, *rest = _FLAGS.split(entry, maxsplit=1)
    flags, *fields = tokens(" ".join(rest)) or [""]
    word = notation.word(written.rstrip(SPACE).replace("\\/", "/"), position)
    limits.WORD_LENGTH.check(len(word), "the word", position)
    fields = fields + tokens("".join(description)) if word else []
    return Stem(word, notation.flags(flags if word else "", position), notation.fields(fields, position), position)


def _upper_case_twins(stems: list[Stem]) -> Iterator[Stem]:
    """MCDONALD and NASA'S are looked up as Mcdonald and Nasa's, so like Hunspell we list Mcdonald and Nasa."""
    listed = {stem.word for stem in stems}
    for stem in stems:
        twin = stem.word.capitalize()
        has_inner_capital = stem.word[1:] != stem.word[1:].lower()
        found_as_written = stem.word == stem.word.upper() and not stem.flags
        barred = Role.FORBIDDENWORD in stem.flags or Role.KEEPCASE in stem.flags
        if has_inner_capital and not found_as_written and not barred and twin not in listed:
            listed.add(twin)
            yield stem._replace(word=twin, upper_only=True)
