"""What PC-KIMMO's files share: the notation that the rules file declares, and tokens parted by white space."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_text

_TOKEN = re.compile(r"\S+")
_DOS_END_OF_FILE = "\x1a"


@dataclass
class KimmoNotation:
    alphabet: list[str] = field(default_factory=list)
    null: str = "0"
    any: str = "@"
    boundary: str = "#"
    comment: str = ";"


class Token(NamedTuple):
    text: str
    position: Position

    def error(self, cause: str) -> TwolevelError:
        return TwolevelError(cause, self.position)


def read_kimmo_lines(path: Path) -> list[str]:
    return read_text(path).partition(_DOS_END_OF_FILE)[0].split("\n")


def uncommented_lines(path: Path, notation: KimmoNotation) -> Iterator[Token]:
    """Each line without its comment and the space around it."""
    for number, line in enumerate(read_kimmo_lines(path), 1):
        yield Token(line.partition(notation.comment)[0].strip(), Position(str(path), number))


class KimmoTokens:
    """Reads on demand, because a file may change its comment character halfway."""

    def __init__(self, path: Path, notation: KimmoNotation) -> None:
        self._file = str(path)
        self._notation = notation
        self._lines = read_kimmo_lines(path)
        self._row = self._column = 0

    def peek(self) -> Token | None:
        while self._row < len(self._lines):
            if match := _TOKEN.search(self._line(), self._column):
                return Token(match[0], Position(self._file, self._row + 1, match.start() + 1))
            self._row, self._column = self._row + 1, 0
        return None

    def take(self, wanted: str) -> Token:
        token = self.peek()
        if token is None:
            last_line = max(1, len(self._lines) - 1)
            raise TwolevelError(f"the file ends where {wanted} should follow", Position(self._file, last_line))
        self._column = token.position.column - 1 + len(token.text)
        return token

    def take_until(self, keywords: Collection[str]) -> list[Token]:
        taken = []
        while (token := self.peek()) and token.text not in keywords:
            taken.append(self.take(token.text))
        return taken

    def take_delimited(self, wanted: str) -> Token:
        """The text from the next character to its repetition on the same line."""
        opening = self.take(wanted)
        start, delimiter = opening.position.column, opening.text[0]
        end = self._lines[self._row].find(delimiter, start)
        if end < 0 or delimiter.isalnum():
            raise opening.error(f'expected {wanted} in quotes, as in "text", but found {opening.text!r}')
        self._column = end + 1
        return Token(self._lines[self._row][start:end], opening.position)

    def _line(self) -> str:
        line = self._lines[self._row]
        comment = line.find(self._notation.comment, self._column)
        return line if comment < 0 else line[:comment]
