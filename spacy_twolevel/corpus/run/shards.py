"""The unit of work and of resuming: a run of records."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spacy_twolevel.corpus.read.records import Record

_SHARD_LENGTH = 60_000
_RECORD_COST = 20


class Shard(NamedTuple):
    first: int
    """The number of its first record."""
    records: list[Record]
    digest: str
    """Of all the input up to its end."""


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
