"""Turns a shard into finished bytes, the same in whichever process."""

import gc
import gzip
import hashlib
import io
import os
from typing import Any, NamedTuple

import spacy

from spacy_twolevel import __version__
from spacy_twolevel.corpus.annotation import Annotated, annotate
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import by_sentence, parse_record
from spacy_twolevel.corpus.read.records import Record
from spacy_twolevel.corpus.run.shards import Shard
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write import cg3, conllu, docbin, jsonl
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.engine import Engine

RELEASES = f"spacy-twolevel {__version__} with spaCy {spacy.__version__}"

_MOST_STRINGS = 120_000
_WRITERS = {"conllu": conllu.write, "jsonl": jsonl.write, "cg3": cg3.write, "spacy": docbin.write}


class Result(NamedTuple):
    content: bytes
    summary: Summary
    bad: list[Record]
    digest: str


class Annotator:
    """A pipeline with a run's settings. It pickles, to be sent to a worker."""

    def __init__(self, morphology: Engine, settings: RunSettings) -> None:
        self.settings = settings
        self._pipeline = Pipeline(morphology)

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotator, (self._pipeline.morphology, self.settings)

    def fingerprint(self) -> str:
        """Differs between two annotators that could write different bytes."""
        limits = sorted(item for item in os.environ.items() if item[0].startswith("TWOLEVEL_MAX_"))
        described = ascii([RELEASES, self._pipeline.morphology.compiled.digest, self.settings, limits])
        return hashlib.sha256(described.encode()).hexdigest()

    def __call__(self, shard: Shard) -> Result:
        if len(self._pipeline.vocab.strings) > _MOST_STRINGS:  # spaCy keeps every word that it has seen.
            self._pipeline = Pipeline(self._pipeline.morphology)
            gc.collect()
        write = _WRITERS[self.settings.format]
        pieces: list[Any] = []
        summary, bad = Summary(), []
        for number, record in enumerate(shard.records, shard.first):
            try:
                annotated = self._annotate(record, number)
                pieces += [piece for passage in annotated for piece in write(passage, self.settings)]
            except TwolevelError as error:
                bad.append(record._replace(fault=TwolevelError(error.cause, error.position or record.position)))
            else:
                for passage in annotated:
                    self._count(passage, summary)
        summary.set_aside = len(bad)
        return Result(self.encode(pieces), summary, bad, shard.digest)

    def _annotate(self, record: Record, number: int) -> list[Annotated]:
        passage = parse_record(record, number, self._pipeline, self.settings)
        # A Doc cannot have a sentence left out of its middle.
        apart = self.settings.format == "spacy" and self.settings.min_confidence
        parts = by_sentence(passage) if apart else [passage]
        return [annotate(part, self._pipeline, self.settings) for part in parts]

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

    def encode(self, pieces: list[Any]) -> bytes:
        if self.settings.format == "spacy":
            return docbin.pack(pieces)
        encoded = io.BytesIO()
        encoded.writelines(piece.encode(errors="replace") for piece in pieces)
        content = encoded.getvalue()
        # Gzip files can be joined end to end, so each worker compresses its own shards.
        return gzip.compress(content, compresslevel=6, mtime=0) if self.settings.compress else content
