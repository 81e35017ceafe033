"""The journal of a review: a hidden file beside the corpus, from which undo, redo and recovery after a crash work."""

import json
import os
import threading
from pathlib import Path
from typing import Any, NamedTuple

from spacy_twolevel.atomic import write_bytes, writing
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_bytes

_VERSION = 2


class Splice(NamedTuple):
    """Puts `after` in the place of `before`, in a list of sentences or of lines."""

    at: int
    before: list[str]
    after: list[str]

    def inverse(self) -> "Splice":
        return Splice(self.at, self.after, self.before)

    def found_in(self, items: list[str]) -> "Splice | None":
        """With `at` corrected, as another program may have added or removed items above it."""
        size = len(self.before)
        if items[self.at : self.at + size] == self.before:
            return self
        starts = (at for at, item in enumerate(items) if item == self.before[0])
        return next((self._replace(at=at) for at in starts if items[at : at + size] == self.before), None)

    def apply(self, items: list[Any]) -> None:
        items[self.at : self.at + len(self.before)] = self.after


class Edit(NamedTuple):
    """What one undo takes back."""

    title: str
    splices: list[Splice]
    word: int = 0
    """The word to show, in the first of the sentences."""
    changed: int = 1
    """How many words it is about."""
    word_list: Splice | None = None

    def inverse(self) -> "Edit":
        splices = [splice.inverse() for splice in self.splices]
        return self._replace(splices=splices, word_list=self.word_list and self.word_list.inverse())


class History:
    """A line of JSON for each event, only ever appended to. docs/review.md describes the format."""

    def __init__(self, path: Path, sentences: list[str]) -> None:
        """`sentences` are the corpus's, which the first version's lines need to be understood."""
        self.path, self._lock = path, threading.Lock()
        self.clear()
        content = read_bytes(path) if path.exists() else b""
        self._size = len(content)
        # What follows the last line end was cut short by a crash, and was never confirmed.
        self._end = content.rfind(b"\n") + 1
        first_version = []
        for number, line in enumerate(content.split(b"\n")[:-1], 1):
            try:
                event = json.loads(line)
                if event["version"] == 1:
                    first_version.append([(int(at), str(old), str(new)) for at, _, old, new in event["changes"]])
                elif event["version"] == _VERSION:
                    self._follow(event)
                else:
                    cause = f"the undo history has version {event['version']}, and this release reads {_VERSION}"
                    raise TwolevelError(f"{cause}; upgrade it", Position(str(path), number))
            except TwolevelError:
                raise
            except (ValueError, LookupError, TypeError, RecursionError):
                cause = "the undo history is damaged; delete this file to go on from what the corpus has"
                raise TwolevelError(cause, Position(str(path), number)) from None
        if first_version:
            events: list[dict[str, Any]] = [
                {"edit": edit._asdict()} for edit in _upgraded(first_version, list(sentences))
            ]
            for event in [*events, {"saved": len(events)}]:
                self._follow(event)
                self._replacement += _line(event)

    def clear(self) -> None:
        """The file itself is replaced at the next event."""
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self.steps: list[Edit] = []
        """Every edit, undo and redo, as what it did to the corpus."""
        self.saved = 0
        """How many of the steps the corpus file is known to have."""
        self.draft = (0, "")
        """The number of steps and the digest of the last corpus file that was about to be put in place."""
        self._end, self._replacement = 0, b""

    def record(self, **event: Any) -> None:
        """Returns only when the event is on the disk."""
        line = _line(event)
        with self._lock, writing(self.path):
            if (self.path.stat().st_size if self.path.exists() else 0) != self._size:
                cause = "another review of this corpus has written here; start twolevel review again"
                raise TwolevelError(cause, Position(str(self.path)))
            if self._replacement:
                write_bytes(self.path, self._replacement)
                self._end, self._replacement = len(self._replacement), b""
            try:
                with self.path.open("ab") as stream:
                    stream.truncate(self._end)
                    stream.write(line)
                    stream.flush()
                    os.fsync(stream.fileno())
            finally:
                self._size = self.path.stat().st_size
            self._end += len(line)
            self._follow(event)

    def _follow(self, event: dict[str, Any]) -> None:
        if "edit" in event:
            self.done.append(_parse_edit(**event["edit"]))
            self.undone.clear()
            self.steps.append(self.done[-1])
        elif "undo" in event:
            self.undone.append(self.done.pop())
            self.steps.append(self.undone[-1].inverse())
        elif "redo" in event:
            self.done.append(self.undone.pop())
            self.steps.append(self.done[-1])
        elif "forget" in event:
            self.done.pop()
        elif "draft" in event:
            self.draft = int(event["draft"]), str(event["digest"])
        else:
            self.saved = int(event["saved"])


def _line(event: dict[str, Any]) -> bytes:
    return json.dumps({"version": _VERSION, **event}, ensure_ascii=False).encode() + b"\n"


def _parse_edit(title: str, splices: list[Any], word: int, changed: int, word_list: Any) -> Edit:
    def splice(at: int, before: list[str], after: list[str]) -> Splice:
        return Splice(int(at), list(map(str, before)), list(map(str, after)))

    parsed = [splice(*stored) for stored in splices]
    return Edit(str(title), parsed, int(word), int(changed), word_list and splice(*word_list))


def _upgraded(decisions: list[list[tuple[int, str, str]]], sentences: list[str]) -> list[Edit]:
    """Version 1 kept rows. A decision whose rows are not in the file was cut short by a crash, or edited over."""
    edits = []
    for rows in reversed(decisions):
        if rows and all(0 <= at < len(sentences) and f"\n{new}\n" in f"\n{sentences[at]}" for at, _, new in rows):
            after = {at: sentences[at] for at, _, _ in rows}
            for at, old, new in rows:
                sentences[at] = f"\n{sentences[at]}".replace(f"\n{new}\n", f"\n{old}\n")[1:]
            splices = [Splice(at, [sentences[at]], [text]) for at, text in after.items()]
            number, form, *_ = rows[0][2].split("\t")
            edits.append(Edit(f"the reading of {form}", splices, int(number) - 1, len(rows)))
    return edits[::-1]
