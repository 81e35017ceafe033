"""Keeps the corpus file in step with the journal."""

import hashlib
import os
import threading
import time
from collections.abc import Iterable
from pathlib import Path

from spacy_twolevel.atomic import atomic_writer, write_bytes
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.review.history import History
from spacy_twolevel.text.decoding import read_bytes

_PAUSE, _LONGEST_WAIT = 3, 60  # seconds
_SENTENCES_IN_CHUNK = 200  # So few that the thread which answers the page never waits long for its turn.


class Saver:
    """Writes the file whole and atomically: at once, or in a thread of its own when the reviewer pauses."""

    def __init__(self, path: Path, history: History, content: bytes, sentences: list[str]) -> None:
        """`content` is what `sentences` were read from."""
        self._path, self._history = path, history
        self._stamp, self._writing = self._read_stamp(), threading.Lock()
        self._timer: threading.Timer | None = None
        self._waiting_since: float | None = None
        self.failed = False
        """Whether the thread could not write."""
        as_read, as_written = _digest([content]), _digest(_encoded(sentences))
        self._on_disk = self._stamp and as_read
        # Writing tidies line ends, the encoding and stray spaces, so the untidy bytes are kept for the last undo.
        self._untidy = (self._original(as_written), content) if as_read != as_written else None
        if history.draft[0] > history.saved and history.draft[1] == as_read:
            history.saved = history.draft[0]  # The server was killed just after it had replaced the file.

    def check_untouched(self) -> None:
        if self._writing.acquire(blocking=False):  # Otherwise the writer is about to check.
            try:
                if self._read_stamp() != self._stamp:
                    self._check_content()
            finally:
                self._writing.release()

    def save_later(self, sentences: list[str]) -> None:
        self._cancel()
        self._waiting_since = self._waiting_since or time.monotonic()
        pause = _PAUSE if time.monotonic() < self._waiting_since + _LONGEST_WAIT else 0
        self._timer = threading.Timer(pause, self._save_quietly, [list(sentences), len(self._history.steps)])
        self._timer.daemon = True
        self._timer.start()

    def save(self, sentences: list[str]) -> None:
        self._cancel()
        self._write(sentences, len(self._history.steps))
        self.failed = False

    def _cancel(self) -> None:
        if self._timer:
            self._timer.cancel()

    def _save_quietly(self, sentences: list[str], steps: int) -> None:
        self._waiting_since = None
        try:
            self._write(sentences, steps)
        except TwolevelError:
            self.failed = True  # The next edit tries again, and tells the reviewer.

    def _write(self, sentences: list[str], steps: int) -> None:
        with self._writing:
            if steps <= self._history.saved:
                return
            if self._untidy:
                write_bytes(*self._untidy)
                self._untidy = None
            chunks = _encoded(sentences)
            written = _digest(chunks)
            if self._original(written).exists():
                chunks = [read_bytes(self._original(written))]
                written = _digest(chunks)
            with atomic_writer(self._path) as stream:
                stream.writelines(chunks)
                self._history.record(draft=steps, digest=written)
                self._check_content()
            self._stamp, self._on_disk = self._read_stamp(), written
            self._history.record(saved=steps)

    def _original(self, tidy_digest: str) -> Path:
        return self._path.with_name(f".{self._path.name}.{tidy_digest}.original")

    def _check_content(self) -> None:
        stamp = self._read_stamp()
        if (stamp and _digest([read_bytes(self._path)])) != self._on_disk:
            cause = "another program has changed this file; start twolevel review again"
            raise TwolevelError(cause, Position(str(self._path)))
        self._stamp = stamp

    def _read_stamp(self) -> tuple[int, int, int] | None:
        try:
            status = os.stat(self._path)
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _digest(chunks: Iterable[bytes]) -> str:
    total = hashlib.sha1(usedforsecurity=False)
    for chunk in chunks:
        total.update(chunk)
    return total.hexdigest()[:16]


def _encoded(sentences: list[str]) -> list[bytes]:
    starts = range(0, len(sentences), _SENTENCES_IN_CHUNK)
    return ["".join(sentences[start : start + _SENTENCES_IN_CHUNK]).encode() for start in starts]
