"""The unit of work: a run of records in, finished bytes out, the same in whichever process."""

import gc
import gzip
import hashlib
import threading
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import spacy
import srsly
from spacy.language import Language

from spacy_twolevel import __version__
from spacy_twolevel.corpus.annotation import Annotated, annotate
from spacy_twolevel.corpus.passages import by_sentence, parse_record
from spacy_twolevel.corpus.records import Record
from spacy_twolevel.corpus.settings import Settings
from spacy_twolevel.corpus.summary import Summary
from spacy_twolevel.corpus.writers import cg3, conllu, docbin, jsonl
from spacy_twolevel.errors import TwolevelError

_SHARD_LENGTH = 60_000
_RECORD_COST = 20
_NEW_STRINGS = 300_000
_WRITERS = {"conllu": conllu.write, "jsonl": jsonl.write, "cg3": cg3.write, "spacy": docbin.write}


class Shard(NamedTuple):
    first: int
    """The number of its first record."""
    records: list[Record]
    digest: str
    """Of all the input up to its end."""


class Result(NamedTuple):
    content: bytes
    summary: Summary
    bad: list[Record]
    digest: str


def cut_shards(records: Iterable[Record]) -> Iterator[Shard]:
    digest = hashlib.sha256()
    batch: list[Record] = []
    first, length = 1, 0
    for record in records:
        content = record.content
        digest.update(f"{record.format} {len(content)} {record.position} {record.heading}".encode(errors="replace"))
        digest.update(content if isinstance(content, bytes) else content.encode())
        batch.append(record)
        length += len(content) + _RECORD_COST
        if length >= _SHARD_LENGTH:
            yield Shard(first, batch, digest.hexdigest())
            first, batch, length = first + len(batch), [], 0
    if batch:
        yield Shard(first, batch, digest.hexdigest())


class Annotator:
    """A pipeline with a run's settings. It pickles, to be sent to a worker."""

    def __init__(self, nlp: Language, settings: Settings) -> None:
        self.settings = settings
        self._nlp = nlp
        self._unused: bytes | None = None
        self._most_strings = len(nlp.vocab.strings) + _NEW_STRINGS
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotator, (self._nlp, self.settings)

    def fingerprint(self) -> str:
        """Differs between two annotators that could write different bytes."""
        components = [component.to_bytes() for _, component in self._nlp.pipeline]  # type: ignore[attr-defined]
        described = [__version__, spacy.__version__, repr(self.settings), self._nlp.config.to_str()]
        return hashlib.sha256(srsly.msgpack_dumps([described, components])).hexdigest()

    def __call__(self, shard: Shard) -> Result:
        with self._lock:
            self._bound_vocabulary()
            pieces: list[Any] = []
            summary, bad = Summary(), []
            for number, record in enumerate(shard.records, shard.first):
                try:
                    annotated = self._annotate(record, number)
                    pieces += [_WRITERS[self.settings.format](passage, self.settings) for passage in annotated]
                except TwolevelError as error:
                    bad.append(record._replace(fault=TwolevelError(error.cause, error.position or record.position)))
                else:
                    for passage in annotated:
                        self._count(passage, summary)
            summary.set_aside = len(bad)
            return Result(self._encode(pieces), summary, bad, shard.digest)

    def _annotate(self, record: Record, number: int) -> list[Annotated]:
        passage = parse_record(record, number, self._nlp, self.settings)
        # A Doc cannot have a sentence left out of its middle.
        apart = self.settings.format == "spacy" and self.settings.min_confidence
        return [annotate(part, self._nlp, self.settings) for part in (by_sentence(passage) if apart else [passage])]

    def _bound_vocabulary(self) -> None:
        """spaCy keeps every word that it has seen, so a long run goes back to an unused copy of the pipeline."""
        if len(self._nlp.vocab.strings) > self._most_strings:
            self._nlp = srsly.pickle_loads(self._unused)
            gc.collect()
        elif self._unused is None:
            self._unused = srsly.pickle_dumps(self._nlp)

    def _count(self, annotated: Annotated, summary: Summary) -> None:
        summary.sentences += len(annotated.sentences)
        summary.dropped += len(annotated.sentences) - len(annotated.kept)
        for sentence in annotated.sentences:
            summary.tokens += len(sentence)
            for word in sentence:
                summary.doubtful += word.confidence < self.settings.doubtful_below
                if not word.known:
                    summary.guessed += word.guessed
                    summary.count_unknown(word.text)

    def _encode(self, pieces: list[Any]) -> bytes:
        if self.settings.format == "spacy":
            return docbin.pack([doc for doc in pieces if doc is not None])
        content = "".join(pieces).encode(errors="replace")
        # Gzip files can be joined end to end, so each worker compresses its own shards.
        return gzip.compress(content, compresslevel=6, mtime=0) if self.settings.compress else content
