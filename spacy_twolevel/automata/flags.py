"""Flag diacritics: symbols such as `@U.Case.Gen@` that set and test features along a path, and spell nothing."""

import re
from typing import NamedTuple

_FLAG = re.compile(r"@([PNRDCU])\.([^.@]+)(?:\.([^@]*))?@")

Setting = tuple[bool, str] | None
"""A feature's state: (True, value), (False, value) for anything but that value, or None when it is not set."""


class Flag(NamedTuple):
    operation: str
    feature: str
    value: str

    @property
    def tests(self) -> bool:
        return self.operation in "RDU"

    def permits(self, setting: Setting) -> bool:
        if self.operation == "U":
            return setting is None or setting[0] == (setting[1] == self.value)
        holds = setting == (True, self.value) if self.value else setting is not None
        return {"R": holds, "D": not holds}.get(self.operation, True)

    def after(self, setting: Setting) -> Setting:
        if self.operation in "RD":
            return setting
        return None if self.operation == "C" else (self.operation != "N", self.value)


def parse_flag(symbol: str) -> Flag | None:
    match = _FLAG.fullmatch(symbol)
    return Flag(*match.groups("")) if match else None


def parse_flags(text: str) -> list[Flag]:
    """The flags of a label, which are written one after another."""
    return [Flag(*match.groups("")) for match in _FLAG.finditer(text)]


def split_flags(text: str) -> list[str]:
    return [match[0] for match in _FLAG.finditer(text)]
