"""Shares shards among workers, and gives the results back in order."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from spacy_twolevel.corpus.shards import Annotator, Result, Shard
from spacy_twolevel.errors import TwolevelError

Workers = Callable[[Iterable[Shard]], Iterator[Result]]

_AHEAD = 3
_annotator: Annotator  # Of this process, if it is a worker.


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
    if jobs == 1:
        yield partial(map, annotator)
        return
    pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(annotator,))
    try:
        yield partial(in_order, lambda shard: pool.submit(_annotate, shard), lambda: jobs)
    except BrokenProcessPool:
        raise TwolevelError("a worker process was killed; run the same command again to resume") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(annotator: Annotator) -> None:
    global _annotator
    _annotator = annotator
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A pool's workers would otherwise wait for ever after their parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _annotate(shard: Shard) -> Result:
    return _annotator(shard)
