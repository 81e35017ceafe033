"""One annotation run, from inputs to finished outputs."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from spacy_twolevel.atomic import atomic_writer, is_stream, writing
from spacy_twolevel.corpus.read.records import Record, Records
from spacy_twolevel.corpus.run.annotator import Annotator
from spacy_twolevel.corpus.run.journal import Journal
from spacy_twolevel.corpus.run.shards import Shard, cut_shards
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.corpus.run.workers import Workers
from spacy_twolevel.corpus.write.lines import json_line
from spacy_twolevel.errors import Position, TwolevelError, warn

_WARNINGS = 10


def run_annotation(
    records: Records,
    annotator: Annotator,
    workers: Workers,
    output: str,
    set_aside: str | None,
    watch: Callable[[Summary], None],
) -> Summary:
    """Without `set_aside`, a bad record stops the run."""
    as_docbin = annotator.settings.format == "spacy"
    if as_docbin:
        from spacy_twolevel.corpus.write import docbin  # Only this format needs spaCy.
    with writing(output), ExitStack() as stack:
        if is_stream(output):
            stream = stack.enter_context(atomic_writer(output))
            folder = Path(stack.enter_context(TemporaryDirectory()))
        else:
            stream, target = None, Path(os.path.realpath(output))
            folder = target.with_name(f".{target.name}.resume")
        journal = stack.enter_context(Journal(folder, annotator.fingerprint()))
        # What cannot be taken back or resumed is written as it comes.
        sink = stream if stream and not as_docbin else journal.output
        if journal.state.summary.set_aside and not set_aside:
            journal.start_over()
        shards = _shards_left(records, journal)
        state = journal.state
        for result in workers(shards):
            for count, record in enumerate(result.bad, state.summary.set_aside):
                _set_aside(record, journal.set_aside if set_aside else None, quiet=count >= _WARNINGS)
            sink.write(result.content)
            state.shards, state.digest = state.shards + 1, result.digest
            state.summary.add(result.summary)
            if as_docbin:
                docbin.check_size(state.summary.tokens)
            if not stream:
                journal.save_if_due()
            watch(state.summary)
        if not state.shards:
            sink.write(annotator.encode([]))  # No bytes at all are not a compressed file.
        if set_aside:
            journal.set_aside.seek(0)
            with atomic_writer(set_aside) as rejects:
                shutil.copyfileobj(journal.set_aside, rejects)
        if as_docbin:
            journal.output.seek(0)
            docbin.join(journal.output, stream or stack.enter_context(atomic_writer(output)), folder)
        elif not stream:
            journal.move_output(target)
        return state.summary


def lemma_cells(
    texts: Iterable[tuple[str, Position]], workers: Workers, summary: Summary, watch: Callable[[Summary], None]
) -> Iterator[str]:
    """A line of lemmas for each text, from workers whose format is "lemmas". This does not resume."""
    for result in workers(cut_shards(Record("text", text, position) for text, position in texts)):
        for record in result.bad:
            assert record.fault
            raise record.fault
        summary.add(result.summary)
        watch(summary)
        yield from result.content.decode().split("\n")[:-1]


def _shards_left(records: Records, journal: Journal) -> Iterator[Shard]:
    shards = cut_shards(records)
    if not journal.state.shards:
        return shards
    last = next(islice(shards, journal.state.shards - 1, None), None)
    if last and last.digest == journal.state.digest:
        warn(f"resuming an unfinished run after {journal.state.summary.tokens:,} tokens")
        return shards
    journal.start_over()
    if records.size is None:
        raise TwolevelError(
            "the input is not that of the unfinished run, which is now discarded; run the command again"
        )
    return cut_shards(records)


def _set_aside(record: Record, rejects: IO[bytes] | None, quiet: bool) -> None:
    assert record.fault and record.fault.position
    cause, position = record.fault.cause, record.fault.position
    if rejects is None:
        raise TwolevelError(f"{cause} (--set-aside FILE goes on past bad records)", position)
    if not quiet:
        warn(f"set aside: {cause}", position)
    content = record.content if isinstance(record.content, str) else None
    described = {"file": position.file, "line": position.line, "error": cause, "record": content}
    rejects.write(json_line(described).encode(errors="replace") + b"\n")
