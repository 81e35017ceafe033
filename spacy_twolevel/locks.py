"""A lock that a forked process does not inherit in its locked state."""

import os
import threading
from weakref import WeakSet


class ForkSafeLock:
    """Re-entrant. The thread that held it does not exist in a forked child, so the child gets it unlocked.

    What it guards must therefore be whole at every moment, or be taken out of its place while it is changed.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        _LOCKS.add(self)

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def renew_unless_ours(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._lock = threading.RLock()


def _after_fork() -> None:
    for lock in _LOCKS:
        lock.renew_unless_ours()


_LOCKS: WeakSet[ForkSafeLock] = WeakSet()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
