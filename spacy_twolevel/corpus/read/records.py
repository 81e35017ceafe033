"""Cuts the inputs into records, without parsing them: that is left to the workers."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from spacy_twolevel.atomic import is_stream
from spacy_twolevel.corpus.compression import split_suffix
from spacy_twolevel.corpus.conllu import split_sentences
from spacy_twolevel.corpus.read.inputs import Opened, list_files, open_input
from spacy_twolevel.corpus.read.paragraphs import UNREADABLE, split_paragraphs
from spacy_twolevel.corpus.settings import INPUT_FORMATS, TABLE_FORMATS, TEXT_FIELD
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.text.decoding import LinePart, read_lines

_NOT_PROSE = re.compile(r"\.(json|html?|xml|vrt|cg3|rtf|pdf)$")
_FIRST_LINES = {
    "jsonl": re.compile(r'\s*(\[\s*)?\{\s*"|[\[{]\s*$'),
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


class Records:
    """Those of the files that users name, and of the files in the folders that they name."""

    def __init__(self, names: Sequence[str], format: str | None = None, text_field: str | None = None) -> None:
        self.format, self.text_field = format, text_field
        self.files = [file for name in names for file in list_files(name, format)]
        self.bytes_read = 0

    @property
    def size(self) -> int | None:
        """The number of bytes to read; None when there is a stream, which can be read only once."""
        return None if any(map(is_stream, self.files)) else sum(map(os.path.getsize, self.files))

    def __iter__(self) -> Iterator[Record]:
        self.bytes_read = 0
        for file in self.files:
            before, line = self.bytes_read, 0
            try:
                with open_input(file) as opened:
                    seekable = opened.raw.seekable()
                    for record in self._read(opened):
                        line = record.position.line
                        self.bytes_read = (
                            before + opened.raw.tell() if seekable else self.bytes_read + len(record.content)
                        )
                        yield record
            except TwolevelError as error:
                position = error.position or Position(file)
                position = position._replace(line=position.line or line)
                yield Record("text", "", position, fault=TwolevelError(error.cause, position))

    def _read(self, opened: Opened) -> Iterator[Record]:
        format = self.format or opened.format
        title = f"# newdoc id = {' '.join(opened.name.split())}" if len(self.files) > 1 else "# newdoc"
        if (table_format := format or opened.table_format) in TABLE_FORMATS:
            return self._rows(opened, table_format, title)
        return _docs(opened) if format == "spacy" else _text_records(opened, format, title)

    def _rows(self, opened: Opened, format: str, title: str) -> Iterator[Record]:
        from spacy_twolevel.corpus.tables.records import table_records
        from spacy_twolevel.corpus.tables.table import NoColumnError

        try:
            yield from table_records(opened, format, self.text_field or TEXT_FIELD)
        except NoColumnError as error:
            if self.format or self.text_field or format not in ("csv", "tsv") or is_stream(opened.name):
                raise
            # Nothing but its name says that this is a table.
            warn(f"read as running text, as --from text would, since it has {error.cause}", error.position)
            with open_input(opened.name) as again:
                yield from _text_records(again, None, title)


def _docs(opened: Opened) -> Iterator[Record]:
    from spacy_twolevel.corpus.read.docbin import split_docbin  # Only this format needs spaCy.

    for number, content in enumerate(split_docbin(opened.stream.read(), opened.name), 1):
        yield Record("spacy", content, Position(opened.name, number), ("# newdoc",))


def _text_records(opened: Opened, format: str | None, title: str) -> Iterator[Record]:
    faults: list[TwolevelError] = []

    def note(fault: TwolevelError) -> str:
        faults.append(fault)
        return UNREADABLE

    lines = read_lines(opened.stream, opened.name, note, in_parts=True)
    if format not in INPUT_FORMATS:
        format, lines = _recognize(lines)
        if format == "text" and _NOT_PROSE.search(split_suffix(opened.name)[0]):
            warn("this is read as running text, markup and all; --from text says that it is", Position(opened.name))
    for record in _split(lines, opened.name, format, title):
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


def _joined(lines: Iterable[str]) -> Iterator[str]:
    parts = []
    for line in lines:
        parts.append(line)
        if not isinstance(line, LinePart):
            yield "".join(parts)
            parts.clear()


def _split(lines: Iterable[str], name: str, format: str, title: str) -> Iterator[Record]:
    if format == "conllu":
        for number, block in split_sentences(_joined(lines)):
            yield Record(format, block, Position(name, number))
    elif format == "jsonl":
        for number, line in enumerate(_joined(lines), 1):
            if line.strip():
                yield Record(format, line, Position(name, number), ("# newdoc",))
    else:
        document: tuple[str, ...] = (title,)
        for number, text, opens in split_paragraphs(lines):
            yield Record(format, text, Position(name, number), (*document, "# newpar") if opens else ())
            document = ()
