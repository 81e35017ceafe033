"""Workers on a Dask cluster. Dask itself does a lost worker's shards again."""

import logging
import secrets
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial

import srsly
from distributed import Client, KilledWorker, Worker, WorkerPlugin, get_worker
from distributed.comm import CommClosedError, get_address_host_port

from spacy_twolevel import __version__
from spacy_twolevel.corpus.shards import Annotator, Result, Shard
from spacy_twolevel.corpus.workers import Workers, in_order
from spacy_twolevel.errors import TwolevelError, warn

_PREFIX = "twolevel-"
_RESUME = "run the same command again to resume"


class _Pipeline(WorkerPlugin):
    """Takes the pipeline once to each worker, also to those that join later."""

    def __init__(self, annotator: Annotator) -> None:
        self.version = __version__
        self.pickled = srsly.pickle_dumps(annotator)

    def setup(self, worker: Worker) -> None:
        if self.version != __version__:
            raise TwolevelError(f"{worker.address} has spacy-twolevel {__version__}, and the client {self.version}")
        self.annotator: Annotator = srsly.pickle_loads(self.pickled)


def _annotate(plugin: str, packed: bytes) -> Result:
    return get_worker().plugins[plugin].annotator(srsly.pickle_loads(packed))  # type: ignore[attr-defined]


@contextmanager
def cluster_workers(annotator: Annotator, address: str) -> Iterator[Workers]:
    # The client would log a traceback for each failure that is reported in one line here.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        get_address_host_port(address)  # A client takes a minute to give up on a malformed address.
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TwolevelError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    plugin = _PREFIX + secrets.token_hex(8)

    def submit(shard: Shard) -> object:
        # Pickled, since Dask would search a tuple for tasks and keys.
        return client.submit(_annotate, plugin, srsly.pickle_dumps(shard), key=f"{plugin}-{shard.first}")

    with client:
        try:
            client.register_plugin(_Pipeline(annotator), name=plugin)
            if not client.nthreads():
                warn(f"the cluster at {address} has no workers yet; waiting for one")
            yield partial(in_order, submit, lambda: max(len(client.nthreads()), 1))
        except ImportError as error:
            raise TwolevelError(f"every machine of the cluster needs spacy-twolevel installed: {error}") from None
        except KilledWorker as error:
            raise TwolevelError(f"{error.allowed_failures + 1} workers died on the same shard; {_RESUME}") from None
        except (CancelledError, CommClosedError):
            raise TwolevelError(f"lost the Dask scheduler at {address}; {_RESUME}") from None
        finally:
            if client.status == "running":
                with suppress(OSError, ValueError):
                    client.unregister_worker_plugin(plugin)
