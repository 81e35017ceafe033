"""One annotation run, from inputs to finished outputs."""

import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from spacy_twolevel.atomic import atomic_writer
from spacy_twolevel.corpus.journal import Journal
from spacy_twolevel.corpus.records import Inputs, Record
from spacy_twolevel.corpus.settings import STANDARD_STREAM
from spacy_twolevel.corpus.shards import Annotator, Shard, cut_shards
from spacy_twolevel.corpus.summary import Summary
from spacy_twolevel.corpus.workers import Workers
from spacy_twolevel.corpus.writers import docbin
from spacy_twolevel.corpus.writers.conllu import json_line
from spacy_twolevel.errors import Position, TwolevelError, warn

_WARNINGS = 10


def run_annotation(
    inputs: Inputs,
    annotator: Annotator,
    workers: Workers,
    output: str,
    set_aside: str | None,
    watch: Callable[[Summary], None],
) -> Summary:
    """Without `set_aside`, a bad record stops the run."""
    as_docbin = annotator.settings.format == "spacy"
    with ExitStack() as stack:
        if output == STANDARD_STREAM or (os.path.exists(output) and not os.path.isfile(output)):
            stream = sys.stdout.buffer if output == STANDARD_STREAM else stack.enter_context(atomic_writer(output))
            folder = Path(stack.enter_context(TemporaryDirectory()))
        else:
            stream, target = None, Path(os.path.realpath(output))
            folder = target.with_name(f".{target.name}.resume")
        journal = stack.enter_context(_journal(folder, annotator.fingerprint(), output))
        # What cannot be taken back or resumed is written as it comes.
        sink = stream if stream and not as_docbin else journal.output
        if journal.state.summary.set_aside and not set_aside:
            journal.start_over()
        shards = _shards_left(inputs, journal)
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


@contextmanager
def _journal(folder: Path, job: str, output: str) -> Iterator[Journal]:
    try:
        journal = Journal(folder, job)
    except OSError as error:
        raise TwolevelError(f"cannot write: {error.strerror}", Position(output)) from None
    finished = False
    try:
        yield journal
        finished = True
    finally:
        journal.close(keep=not finished)


def _shards_left(inputs: Inputs, journal: Journal) -> Iterator[Shard]:
    shards = cut_shards(inputs)
    if not journal.state.shards:
        return shards
    last = next(islice(shards, journal.state.shards - 1, None), None)
    if last and last.digest == journal.state.digest:
        warn(f"resuming an unfinished run after {journal.state.summary.tokens:,} tokens")
        return shards
    journal.start_over()
    if inputs.size is None:
        raise TwolevelError(
            "the input is not that of the unfinished run, which is now discarded; run the command again"
        )
    return cut_shards(inputs)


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


def refuse_overwriting(inputs: list[str], outputs: list[str]) -> None:
    """Compares the files themselves, so that neither a link nor a redirection hides that two are one."""
    taken = {_identity(name, sys.stdin): "<stdin>" if name == STANDARD_STREAM else name for name in inputs}
    for name in outputs:
        identity, shown = _identity(name, sys.stdout), "<stdout>" if name == STANDARD_STREAM else name
        if identity and identity in taken:
            raise TwolevelError(f"would write over {taken[identity]}; name another output", Position(shown))
        taken[identity] = shown


def _identity(name: str, standard: IO[str]) -> object:
    try:
        status = os.stat(standard.fileno() if name == STANDARD_STREAM else name)
    except (OSError, ValueError):
        return None if name == STANDARD_STREAM else os.path.realpath(name)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
