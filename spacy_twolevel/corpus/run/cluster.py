"""Workers on a Dask cluster. Dask itself does a lost worker's shards again."""

import asyncio
import logging
import pickle
import secrets
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from distributed import Client, KilledWorker, get_worker
from distributed.comm import get_address_host_port

from spacy_twolevel.corpus.run.annotator import RELEASES, Annotator, Result
from spacy_twolevel.corpus.run.shards import Shard
from spacy_twolevel.corpus.run.workers import RESUME, Workers, in_order
from spacy_twolevel.errors import TwolevelError, warn

_ONE_AT_A_TIME = threading.Lock()  # A worker may have several threads.


class _Delivery:
    """Takes the annotator once to each worker, as the result of a task that every shard depends on.

    Dask forgets a task when its client is gone, however the run ended. A worker plugin would stay.
    """

    def __init__(self, releases: str, pickled: bytes) -> None:
        self.releases, self.pickled = releases, pickled
        self.annotator: Annotator | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Delivery, (self.releases, self.pickled)


def _annotate(delivery: _Delivery, pickled_shard: bytes) -> Result:
    if delivery.releases != RELEASES:
        raise TwolevelError(f"the worker {get_worker().address} has {RELEASES}, and this command {delivery.releases}")
    with _ONE_AT_A_TIME:
        delivery.annotator = delivery.annotator or pickle.loads(delivery.pickled)
        return delivery.annotator(pickle.loads(pickled_shard))


@contextmanager
def cluster_workers(annotator: Annotator, address: str) -> Iterator[Workers]:
    # The client would log a traceback for each failure that is reported in one line here.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        get_address_host_port(address)  # A client takes a minute to give up on a malformed address.
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TwolevelError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    run = f"twolevel_{secrets.token_hex(8)}"

    def results(shards: Iterable[Shard]) -> Iterator[Result]:
        def submit(shard: Shard) -> object:
            # Pickled, since Dask would search a tuple for tasks and keys.
            return client.submit(_annotate, delivery, pickle.dumps(shard), key=f"{run}-{shard.first}")

        with _reported(client, address):
            with warnings.catch_warnings():
                # Dask advises scattering, but what is scattered is lost with its workers.
                warnings.filterwarnings("ignore", "Sending large graph")
                delivery = client.submit(_Delivery, RELEASES, pickle.dumps(annotator), key=f"{run}_grammar")
            if not client.nthreads():
                warn(f"the cluster at {address} has no workers yet; waiting for one")
            yield from in_order(submit, lambda: max(len(client.nthreads()), 1), shards)

    with client:
        yield results


@contextmanager
def _reported(client: Client, address: str) -> Iterator[None]:
    """Dask's failures share no class: it raises whatever a worker, the scheduler or a closed client did."""
    try:
        yield
    except TwolevelError:
        raise
    except KilledWorker as error:
        raise TwolevelError(f"{error.allowed_failures + 1} workers died on the same shard; {RESUME}") from None
    except (Exception, asyncio.CancelledError) as error:
        cause = error.__cause__ or error
        if "No module named" in str(cause):  # A worker's error comes as text.
            raise TwolevelError(f"the scheduler and every worker need spacy-twolevel installed: {cause}") from None
        what = " ".join(repr(error).split()) if client.status == "running" else "the scheduler is gone"
        raise TwolevelError(f"the Dask cluster at {address} failed: {what}; {RESUME}") from None
