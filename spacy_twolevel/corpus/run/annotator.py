"""Turns a shard into finished bytes, the same in whichever process."""

import hashlib
import os
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any, NamedTuple

from spacy_twolevel import __version__
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.compression import compress
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import parse_record
from spacy_twolevel.corpus.read.records import Record
from spacy_twolevel.corpus.run.shards import Shard
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write import cg3, conllu, jsonl, lemmas
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.batch import GUESSED
from spacy_twolevel.tagger.options import Options

RELEASES = f"spacy-twolevel {__version__} with spaCy {version('spacy')}"

_WRITERS = {"conllu": conllu.write, "jsonl": jsonl.write, "cg3": cg3.write, "lemmas": lemmas.write}


class Result(NamedTuple):
    content: bytes
    summary: Summary
    bad: list[Record]
    digest: str


class Annotator:
    """A pipeline with a run's settings. It pickles, to be sent to a worker."""

    def __init__(self, morphology: Engine, settings: RunSettings, options: Options | None = None) -> None:
        self.settings = settings
        self._pipeline = Pipeline(morphology, options)

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotator, (self._pipeline.morphology, self.settings, self._pipeline.options)

    def fingerprint(self) -> str:
        """Differs between two annotators that could write different bytes."""
        limits = sorted(item for item in os.environ.items() if item[0].startswith("TWOLEVEL_MAX_"))
        described = ascii(
            [RELEASES, self._pipeline.morphology.compiled.digest, self.settings, self._pipeline.options, limits]
        )
        return hashlib.sha256(described.encode()).hexdigest()

    def __call__(self, shard: Shard) -> Result:
        self._pipeline.forget_strings()
        passages, faults = [], {}
        for number, record in enumerate(shard.records, shard.first):
            try:
                passages.append(parse_record(record, number, self.settings.text_field, self._pipeline.vocab))
            except TwolevelError as error:
                faults[number] = error
        pieces: list[Any] = []
        summary = Summary()
        for annotated in self._pipeline.annotate(passages, self.settings):
            try:
                pieces += list(self._write(annotated))
            except TwolevelError as error:
                faults[annotated.passage.number] = error
            else:
                self._count(annotated, summary)
        bad = [_at_fault(shard.records[number - shard.first], faults[number]) for number in sorted(faults)]
        summary.set_aside = len(bad)
        return Result(self.encode(pieces), summary, bad, shard.digest)

    def _write(self, annotated: Annotated) -> Iterable[Any]:
        if self.settings.format != "spacy":
            return _WRITERS[self.settings.format](annotated, self.settings)
        from spacy_twolevel.corpus.write import docbin

        return docbin.write(annotated, self.settings, self._pipeline.spacy)

    def _count(self, annotated: Annotated, summary: Summary) -> None:
        summary.sentences += len(annotated.sentences)
        summary.dropped += len(annotated.sentences) - len(annotated.kept)
        summary.tokens += len(annotated)
        summary.doubtful += annotated.count_below(self.settings.doubtful_below)
        summary.guessed += annotated.standings.count(GUESSED)
        summary.count_unknown(annotated.unknown_words())

    def encode(self, pieces: list[Any]) -> bytes:
        if self.settings.format == "spacy":
            from spacy_twolevel.corpus.write import docbin

            return docbin.pack(pieces)
        content = b"".join([piece if isinstance(piece, bytes) else piece.encode(errors="replace") for piece in pieces])
        content = content.replace(b"\0", "\ufffd".encode())  # A Doc may have NUL, but no text file.
        return compress(content, self.settings.compression)


def _at_fault(record: Record, error: TwolevelError) -> Record:
    return record._replace(fault=TwolevelError(error.cause, error.position or record.position))
