"""Lets a reading ask its grammar, when someone wants to know, what its lemma is derived from."""

from collections.abc import Callable
from typing import Any
from weakref import WeakMethod

BaseFinder = Callable[[Any], tuple[str, ...]]

_loaded: list[WeakMethod[BaseFinder]] = []


def use_for_stored_readings(finder: BaseFinder) -> None:
    _loaded[:] = [WeakMethod(finder), *(other for other in _loaded if other())]


class HasBases:
    """The link is no field, so that readings compare, print and pickle without it."""

    __slots__ = ("_find_bases",)

    @property
    def bases(self) -> tuple[str, ...]:
        """The words that the lemma is derived from, nearest first: `("työtön", "työ")` for `työttömyys`.

        A reading that was stored has lost its grammar, and asks those that are loaded, the latest first.
        """
        own = getattr(self, "_find_bases", None)
        finders = [own] if own else [finder for link in _loaded if (finder := link())]
        return next(filter(None, (finder(self) for finder in finders)), ())
