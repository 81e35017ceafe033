"""Shares shards among workers, and gives the results back in order."""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from spacy_twolevel.corpus.run.annotator import Annotator, Result
from spacy_twolevel.corpus.run.shards import Shard
from spacy_twolevel.errors import TwolevelError

Workers = Callable[[Iterable[Shard]], Iterator[Result]]

RESUME = "run the same command again to resume"
_AHEAD = 3


def in_order(submit: Callable[[Shard], Any], workers: Callable[[], int], shards: Iterable[Shard]) -> Iterator[Result]:
    """Keep a few shards under way for each worker, and no more, so that memory does not grow with the input."""
    futures: deque[Any] = deque()
    for shard in shards:
        futures.append(submit(shard))
        while futures and (futures[0].done() or len(futures) > _AHEAD * workers()):
            yield futures.popleft().result()
    while futures:
        yield futures.popleft().result()


@contextmanager
def local_workers(annotator: Annotator, jobs: int) -> Iterator[Workers]:
    """Each has its own pipe. A ProcessPoolExecutor's share one, and it hangs if a worker is killed while it writes."""
    if jobs == 1:
        yield partial(map, annotator)
        return
    idle: SimpleQueue[Connection] = SimpleQueue()
    with ExitStack() as stack:
        threads = stack.enter_context(ThreadPoolExecutor(jobs))
        for _ in range(jobs):
            ours, theirs = multiprocessing.Pipe()
            process = multiprocessing.Process(target=_serve, args=(annotator, theirs, ours), daemon=True)
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
            theirs.close()
            idle.put(ours)
        yield partial(in_order, lambda shard: threads.submit(_ask, idle, shard), lambda: jobs)


def _ask(idle: SimpleQueue[Connection], shard: Shard) -> Result:
    worker = idle.get()
    try:
        worker.send(shard)
        return worker.recv()
    except (EOFError, OSError):
        raise TwolevelError(f"a worker process was killed; {RESUME}") from None
    finally:
        idle.put(worker)


def _serve(annotator: Annotator, parent: Connection, parents_end: Connection) -> None:
    parents_end.close()  # Or the worker would not notice that its parent is killed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    with suppress(EOFError, OSError):
        while True:
            parent.send(annotator(parent.recv()))
