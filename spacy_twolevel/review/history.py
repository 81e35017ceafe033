"""The decisions that can be undone, kept in a hidden file beside the corpus."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_bytes

_VERSION = 1


class Change(NamedTuple):
    sentence: int
    word: int
    before: str
    """The word's whole row."""
    after: str


class History:
    """A line of JSON for each decision, so that making or undoing one touches only the end of the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.decisions: list[list[Change]] = []
        self._ends = [0]
        # What follows the last line end was cut short by a crash, and its decision never reached the corpus.
        lines = read_bytes(path).split(b"\n")[:-1] if path.exists() else []
        for number, line in enumerate(lines, 1):
            self.decisions.append(_parse(line, Position(str(path), number)))
            self._ends.append(self._ends[-1] + len(line) + 1)

    def push(self, changes: list[Change]) -> None:
        line = json.dumps({"version": _VERSION, "changes": changes}, ensure_ascii=False).encode() + b"\n"
        self._write(self._ends[-1], line)
        self.decisions.append(changes)
        self._ends.append(self._ends[-1] + len(line))

    def pop(self) -> None:
        self.decisions.pop()
        self._ends.pop()
        self._write(self._ends[-1], b"")

    def _write(self, offset: int, line: bytes) -> None:
        try:
            with self.path.open("ab") as stream:
                stream.truncate(offset)
                stream.write(line)
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise TwolevelError(f"cannot write: {error.strerror}", Position(str(self.path))) from None


def _parse(line: bytes, position: Position) -> list[Change]:
    try:
        stored = json.loads(line)
        if stored["version"] == _VERSION:
            return [
                Change(int(sentence), int(word), str(old), str(new)) for sentence, word, old, new in stored["changes"]
            ]
        cause = f"the undo history has version {stored['version']}, and this release reads {_VERSION}"
    except (ValueError, LookupError, TypeError, RecursionError):
        cause = "the undo history is damaged"
    raise TwolevelError(f"{cause}; delete this file to go on, as the corpus has every decision", position)
