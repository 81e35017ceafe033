"""Cuts the inputs into records, without parsing them: that is left to the workers."""

import gzip
import io
import re
import sys
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_twolevel.corpus.gold import read_docbin
from spacy_twolevel.corpus.paragraphs import UNREADABLE, split_paragraphs
from spacy_twolevel.corpus.settings import INPUT_FORMATS, STANDARD_STREAM, format_of
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.formats.conllu import split_sentences
from spacy_twolevel.formats.text import read_lines

_GZIP_MARK = b"\x1f\x8b"
_FIRST_LINES = {
    "jsonl": re.compile(r'\s*\{\s*"'),
    "conllu": re.compile(r"#\s*(sent_id\s*=|text\s*=|newdoc\b|newpar\b|global\.columns)|1(-\d+)?(\t[^\t]*){9}$"),
}


class Record(NamedTuple):
    """A paragraph, a JSON line, a CoNLL-U sentence or a Doc: what is annotated, or set aside, as one."""

    format: str
    content: str | bytes
    position: Position
    """In a DocBin, the line is the number of the Doc."""
    heading: tuple[str, ...] = ()
    """CoNLL-U comments that say which document or paragraph starts here."""
    fault: TwolevelError | None = None


class Inputs:
    """The files that users name, with those in the folders that they name."""

    def __init__(self, names: Sequence[str], format: str | None = None) -> None:
        self.format = format
        self.files = [file for name in names for file in self._expand(name)]
        self.bytes_read = 0

    @property
    def size(self) -> int | None:
        """The number of bytes to read; None when there is a stream, which can be read only once."""
        if all(name != STANDARD_STREAM and Path(name).is_file() for name in self.files):
            return sum(Path(name).stat().st_size for name in self.files)
        return None

    def _expand(self, name: str) -> list[str]:
        if name != STANDARD_STREAM and not Path(name).exists():
            raise TwolevelError("cannot read: no such file or folder", Position(name))
        if name == STANDARD_STREAM or not Path(name).is_dir():
            return [name]
        files = [
            path
            for path in sorted(Path(name).rglob("*"))
            if path.is_file() and not any(part.startswith(".") for part in path.relative_to(name).parts)
        ]
        wanted = (self.format, None) if self.format else INPUT_FORMATS
        taken = [str(path) for path in files if format_of(path) in wanted]
        if not taken:
            raise TwolevelError("has no .txt, .jsonl, .conllu or .spacy file; --from reads others", Position(name))
        if left := [path for path in files if format_of(path) not in wanted]:
            warn(
                f"{len(left)} of {len(files)} files left out by their extension, such as {left[0].name}", Position(name)
            )
        return taken

    def __iter__(self) -> Iterator[Record]:
        self.bytes_read = 0
        for file in self.files:
            before = self.bytes_read
            with ExitStack() as stack:
                raw: Any = sys.stdin.buffer if file == STANDARD_STREAM else stack.enter_context(open(file, "rb"))
                if not hasattr(raw, "peek"):
                    raw = stack.enter_context(io.BufferedReader(raw))
                stream: Any = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(_GZIP_MARK) else raw
                seekable = raw.seekable()
                for record in self._read(stream, "<stdin>" if file == STANDARD_STREAM else file):
                    self.bytes_read = before + raw.tell() if seekable else self.bytes_read + len(record.content)
                    yield record

    def _read(self, stream: IO[bytes], name: str) -> Iterator[Record]:
        format = self.format or format_of(name)
        title = f"# newdoc id = {' '.join(name.split())}" if len(self.files) > 1 else "# newdoc"
        last = Position(name)
        try:
            records = _docs(stream, name) if format == "spacy" else _text_records(stream, name, format, title)
            for record in records:
                last = record.position
                yield record
        except TwolevelError as error:
            yield Record("text", "", error.position or last, fault=error)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            fault = TwolevelError(f"the rest of the file cannot be unzipped: {error}", last)
            yield Record("text", "", last, fault=fault)


def _docs(stream: IO[bytes], name: str) -> Iterator[Record]:
    for number, doc in enumerate(read_docbin(stream.read(), Vocab(), Position(name)), 1):
        yield Record(
            "spacy", DocBin(docs=[doc], store_user_data=True).to_bytes(), Position(name, number), ("# newdoc",)
        )


def _text_records(stream: IO[bytes], name: str, format: str | None, title: str) -> Iterator[Record]:
    faults: list[TwolevelError] = []

    def note(fault: TwolevelError) -> str:
        faults.append(fault)
        return UNREADABLE

    lines = read_lines(stream, name, on_error=note)
    if format not in INPUT_FORMATS:
        format, lines = _recognize(lines)
    for record in _split(lines, name, format, title):
        if count := str(record.content).count(UNREADABLE):
            record = record._replace(fault=faults[0])
            del faults[:count]
        yield record


def _recognize(lines: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Tell the format from the first line that is not blank, and give all the lines back."""
    seen = []
    for line in lines:
        seen.append(line)
        if line.strip():
            break
    format = next((format for format, start in _FIRST_LINES.items() if seen and start.match(seen[-1])), "text")
    return format, chain(seen, lines)


def _split(lines: Iterable[str], name: str, format: str, title: str) -> Iterator[Record]:
    if format == "conllu":
        for number, block in split_sentences(lines):
            yield Record(format, block, Position(name, number))
    elif format == "jsonl":
        for number, line in enumerate(lines, 1):
            if line.strip():
                yield Record(format, line, Position(name, number), ("# newdoc",))
    else:
        document: tuple[str, ...] = (title,)
        for number, text, opens in split_paragraphs(lines):
            yield Record(format, text, Position(name, number), (*document, "# newpar") if opens else ())
            document = ()
