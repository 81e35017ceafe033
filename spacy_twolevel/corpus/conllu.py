"""CoNLL-U, read a sentence at a time and written back as it was."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_lines

EMPTY = "_"
_COLUMNS = 10
_NUMBER = "[0-9]{1,9}"
_IDENTIFIER = re.compile(rf"({_NUMBER})(?:([-.])({_NUMBER}))?(?=\s|$)")


@dataclass(slots=True)
class Row:
    """A word, a multiword token (`2-3`) or an empty node (`2.1`). Each column is kept as text."""

    id: str
    form: str
    lemma: str = EMPTY
    upos: str = EMPTY
    xpos: str = EMPTY
    feats: str = EMPTY
    head: str = EMPTY
    deprel: str = EMPTY
    deps: str = EMPTY
    misc: str = EMPTY

    def get(self, name: str) -> str | None:
        """The value of an attribute in MISC."""
        if name in self.misc:
            for item in self.misc.split("|"):
                key, _, value = item.partition("=")
                if key == name:
                    return value
        return None

    def set(self, name: str, value: str | None) -> None:
        """Put an attribute last in MISC, or with None remove it."""
        items = [] if self.misc == EMPTY else [item for item in self.misc.split("|") if item.partition("=")[0] != name]
        if value is not None:
            items.append(f"{name}={value}")
        self.misc = "|".join(items) or EMPTY

    def __str__(self) -> str:
        return (
            f"{self.id}\t{self.form}\t{self.lemma}\t{self.upos}\t{self.xpos}\t{self.feats}\t"
            f"{self.head}\t{self.deprel}\t{self.deps}\t{self.misc}"
        )


@dataclass(slots=True)
class Sentence:
    comments: list[str]
    """Whole lines, each with its `#`."""
    rows: list[Row]

    @property
    def words(self) -> list[Row]:
        return [row for row in self.rows if row.id.isdecimal()]

    @property
    def spaces(self) -> list[bool]:
        """Whether a space follows each word. The words of a multiword token are kept apart."""
        joined = {row.id.rpartition("-")[2] for row in self.rows if row.get("SpaceAfter") == "No"}
        return [word.id not in joined for word in self.words]

    def comment(self, name: str) -> str | None:
        """The value of a comment such as `# sent_id = 12`."""
        for line in self.comments:
            key, _, value = line[1:].partition("=")
            if key.strip() == name:
                return value.strip()
        return None

    def __str__(self) -> str:
        return "\n".join([*self.comments, *map(str, self.rows), "\n"])


@lru_cache(maxsize=4096)
def sort_features(feats: str) -> str:
    """UD puts Number before NumType; spaCy, which minds case, puts it after."""
    return "|".join(sorted(feats.split("|"), key=str.lower))


def read_conllu(path: str | Path) -> Iterator[Sentence]:
    try:
        with open(path, "rb") as stream:
            yield from parse_conllu(stream, str(path))
    except OSError as error:
        raise TwolevelError(f"cannot read: {error.strerror or error}", Position(str(path))) from error


def parse_conllu(stream: IO[bytes], name: str) -> Iterator[Sentence]:
    for line, block in split_sentences(read_lines(stream, name)):
        yield parse_sentence(block, Position(name, line))


def split_sentences(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each sentence's first line number and its text, unparsed, so that a bad sentence spoils no other."""
    block: list[str] = []
    start = blanks = 0
    for number, line in enumerate(lines, 1):
        if not line or line.isspace():
            blanks += 1
            continue
        if blanks and block:
            if _continues(block[-1].lstrip(), line.lstrip()):
                block += [""] * blanks
            else:
                yield start, "\n".join(block)
                block = []
        if not block:
            start = number
        block.append(line)
        blanks = 0
    if block:
        yield start, "\n".join(block)


def _continues(before: str, after: str) -> bool:
    """Whether the blank between two lines is a stray one, inside a sentence."""
    if before.startswith("#"):
        return True
    last, following = _IDENTIFIER.match(before), _IDENTIFIER.match(after)
    if not last or not following:
        return False
    return int(following[1]) == int(last[1]) + (last[2] != "-" and following[2] != ".")


def parse_sentence(block: str, position: Position) -> Sentence:
    sentence = Sentence([], [])
    words = 0
    for number, line in enumerate(block.split("\n"), position.line):
        line = line.strip(" \t")
        if line.startswith("#") and not sentence.rows:
            sentence.comments.append(line)
        elif line:
            row = _parse_row(line, words, position.file, number)
            sentence.rows.append(row)
            words += row.id.isdecimal()
    if not words:
        raise TwolevelError(f"a sentence has no words: {block[:60]!r}", position)
    return sentence


def _parse_row(line: str, words_before: int, file: str, number: int) -> Row:
    cells = line.split("\t")
    if len(cells) != _COLUMNS:
        cause = f"expected {_COLUMNS} columns with tabs between them, found {len(cells)}: {line[:60]!r}"
        raise TwolevelError(cause, Position(file, number))
    if " " in line or "" in cells or cells[1].isspace():
        cells = [EMPTY if cell.isspace() else cell.strip(" ") or EMPTY for cell in cells]
    expected = str(words_before + 1)
    if cells[0] != expected:
        match = _IDENTIFIER.fullmatch(cells[0])
        if not match or not match[2] or int(match[1]) != words_before + (match[2] == "-"):
            raise TwolevelError(f"expected word number {expected}, found {cells[0][:60]!r}", Position(file, number, 1))
    return Row(*cells)


def has_lemma(word: Row) -> bool:
    return word.lemma != EMPTY or word.form == EMPTY


def have_features(words: list[Row]) -> list[bool]:
    """`_` says "none" of a word with a POS, in a sentence that gives features at all; elsewhere it says nothing."""
    any_given = any(word.feats != EMPTY for word in words)
    return [any_given and (word.feats != EMPTY or word.upos != EMPTY) for word in words]
