"""The hidden folder in which an output grows, with a note of how far it has come, so that a killed run resumes."""

import json
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from spacy_twolevel.atomic import put_in_place, sync, write_text
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.errors import Position, TwolevelError, warn

_VERSION = 1
_SECONDS_BETWEEN = 1.0


@dataclass
class Checkpoint:
    job: str
    """The fingerprint of the pipeline and settings."""
    shards: int = 0
    digest: str = ""
    """Of the input that those shards were made of."""
    output_bytes: int = 0
    set_aside_bytes: int = 0
    summary: Summary = field(default_factory=Summary)


def read_checkpoint(path: Path) -> Checkpoint | None:
    """None if there is none that this release can use: the run then starts over, and loses only time."""
    try:
        stored = json.loads(path.read_bytes())
        if stored.pop("version") != _VERSION:
            return None
        return Checkpoint(**{**stored, "summary": Summary(**stored["summary"])})
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


class Journal:
    def __init__(self, folder: Path, job: str) -> None:
        folder.mkdir(exist_ok=True)
        self._folder = folder
        self._note = folder / "journal.json"
        self._lock()
        self.output: BinaryIO = (folder / "output").open("a+b")
        self.set_aside: BinaryIO = (folder / "set-aside").open("a+b")
        self._saved_at = time.monotonic()
        stored = read_checkpoint(self._note)
        self.state = stored or Checkpoint(job)
        if self.state.job != job or any(stream.tell() < size for stream, size in self._sizes()):
            self.state = Checkpoint(job)
        self._rewind()

    def _lock(self) -> None:
        from filelock import FileLock, Timeout  # It is slow to import.

        self._file_lock, position = FileLock(self._folder / "lock"), Position(str(self._folder))
        try:
            self._file_lock.acquire(blocking=False)
        except Timeout:
            raise TwolevelError("another run is writing the same output", position) from None
        except (OSError, NotImplementedError) as error:
            warn(f"cannot lock ({error}), so make sure that no other run writes the same output", position)

    def _sizes(self) -> list[tuple[BinaryIO, int]]:
        return [(self.output, self.state.output_bytes), (self.set_aside, self.state.set_aside_bytes)]

    def _rewind(self) -> None:
        if not self.state.shards:
            self._note.unlink(missing_ok=True)
        for stream, size in self._sizes():
            stream.truncate(size)
            stream.seek(size)

    def start_over(self) -> None:
        self.state = Checkpoint(self.state.job)
        self._rewind()

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at >= _SECONDS_BETWEEN:
            sync(self.output)
            sync(self.set_aside)
            self.state.output_bytes, self.state.set_aside_bytes = self.output.tell(), self.set_aside.tell()
            write_text(self._note, json.dumps({"version": _VERSION, **vars(self.state)}, default=vars))
            self._saved_at = time.monotonic()

    def move_output(self, target: Path) -> None:
        sync(self.output)
        self.output.close()
        put_in_place(Path(self.output.name), target)

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        """After a failure, the folder stays if it has anything to resume from."""
        for stream in (self.output, self.set_aside):
            with suppress(OSError):  # A full disk has been reported already.
                stream.close()
        is_spent = not (failure and self._note.exists())
        if is_spent:
            shutil.rmtree(self._folder, ignore_errors=True)
        self._file_lock.release()
        if is_spent:
            with suppress(OSError):  # On Windows the lock's file stays for as long as it is held.
                self._folder.rmdir()
