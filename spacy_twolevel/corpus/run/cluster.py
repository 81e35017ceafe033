"""Workers on a Dask cluster. Dask itself does a lost worker's shards again."""

import asyncio
import logging
import pickle
import secrets
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from distributed.comm import get_address_host_port

from spacy_twolevel.corpus.run.annotator import RELEASES, Annotator, Result
from spacy_twolevel.corpus.run.shards import Shard
from spacy_twolevel.corpus.run.workers import RESUME, Workers, in_order
from spacy_twolevel.errors import TwolevelError, warn

_ONE_AT_A_TIME = threading.Lock()  # A worker may have several threads.


class _Delivery(WorkerPlugin):
    """Takes the annotator once to each worker, also to those that join later.

    It has no `setup`: that would hold up the worker's heartbeat, and a worker does not start if it fails.
    """

    def __init__(self, annotator: Annotator) -> None:
        self.releases, self.pickled = RELEASES, pickle.dumps(annotator)
        self.annotator: Annotator | None = None


def _annotate(plugin: str, pickled_shard: bytes) -> Result:
    worker = get_worker()
    delivery = worker.plugins[plugin]
    assert isinstance(delivery, _Delivery)
    if delivery.releases != RELEASES:
        raise TwolevelError(f"the worker {worker.address} has {RELEASES}, and this command {delivery.releases}")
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
    plugin = f"twolevel_{secrets.token_hex(8)}"

    def submit(shard: Shard) -> object:
        # Pickled, since Dask would search a tuple for tasks and keys.
        return client.submit(_annotate, plugin, pickle.dumps(shard), key=f"{plugin}-{shard.first}")

    def results(shards: Iterable[Shard]) -> Iterator[Result]:
        with _reported(client, address):
            client.register_plugin(_Delivery(annotator), name=plugin)
            if not client.nthreads():
                warn(f"the cluster at {address} has no workers yet; waiting for one")
            yield from in_order(submit, lambda: max(len(client.nthreads()), 1), shards)

    with client:
        try:
            yield results
        finally:
            if client.status == "running":
                with suppress(Exception):  # A worker that could not take the plugin fails again here.
                    client.unregister_worker_plugin(plugin)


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
