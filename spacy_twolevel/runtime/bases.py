"""Lets a reading ask its grammar, when someone wants to know, what its lemma is derived from."""

from collections.abc import Callable
from typing import Any

BaseFinder = Callable[[Any], tuple[str, ...]]

_latest: list[BaseFinder] = []


def use_for_stored_readings(finder: BaseFinder) -> None:
    _latest[:] = [finder]


class HasBases:
    """The link is no field, so that readings compare, print and pickle without it."""

    __slots__ = ("_find_bases",)

    @property
    def bases(self) -> tuple[str, ...]:
        """The words that the lemma is derived from, nearest first: `("työtön", "työ")` for `työttömyys`.

        A reading that was stored has lost its grammar, and asks the last one loaded that has derivatives.
        """
        finder = getattr(self, "_find_bases", None) or next(iter(_latest), None)
        return finder(self) if finder else ()
