"""Which stems and affixes go together, at each place of a word or a compound."""

from enum import Enum, auto
from typing import NamedTuple

from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Flags, Role


class Place(Enum):
    ALONE = auto()
    FIRST = auto()
    MIDDLE = auto()
    LAST = auto()
    RULED = auto()  # A part of a COMPOUNDRULE before the last. It takes no affix.
    RULED_LAST = auto()


class Slot(NamedTuple):
    """A place for one stem with its affixes."""

    place: Place
    flags: Flags
    """In a compound, the stem or an affix needs one of these."""
    continuation: str
    two_suffixes: bool = True

    def admits(self, stem: Flags) -> bool:
        if self.place is Place.ALONE:
            return Role.ONLYINCOMPOUND not in stem
        return self.place not in (Place.RULED, Place.RULED_LAST) or self.licensed_by(stem)

    def licensed_by(self, flags: Flags) -> bool:
        return self.place is Place.ALONE or not self.flags.isdisjoint(flags)

    def takes(self, prefix: Affix) -> bool:
        if self.place is Place.ALONE:
            return Role.ONLYINCOMPOUND not in prefix.flags
        if self.place is Place.RULED or Role.COMPOUNDFORBIDFLAG in prefix.flags:
            return False
        return self.place in (Place.FIRST, Place.MIDDLE) or Role.COMPOUNDPERMITFLAG in prefix.flags


class Seconds(NamedTuple):
    """Which second suffixes may follow a first one."""

    prefix_flag: str | None
    naming_prefix: bool
    """Those that have the prefix's flag."""
    others: bool

    def admit(self, suffix: Affix) -> bool:
        if self.prefix_flag is None:
            return self.others
        return suffix.crosses and (self.naming_prefix if self.prefix_flag in suffix.flags else self.others)


class Base(NamedTuple):
    """All that a suffix needs to know of what stands before it."""

    slot: Slot
    prefix_flag: str | None
    prefix_flags: Flags
    """The flags that the prefix carries."""
    stem_flags: Flags
    """Only those that can matter: see `base_of`."""

    def is_word(self) -> bool:
        """Whether it needs no suffix."""
        if self.prefix_flag is None:
            return Role.NEEDAFFIX not in self.stem_flags and self.slot.licensed_by(self.stem_flags)
        return (
            self.prefix_flag in self.stem_flags
            and Role.NEEDAFFIX not in self.prefix_flags
            and self._is_licensed(self.prefix_flags)
        )

    def ends_with(self, suffix: Affix) -> bool:
        flags, place = suffix.flags, self.slot.place
        prefixed = self.prefix_flag is not None
        if not self._joins(suffix) or not self._is_licensed(flags):
            return False
        if Role.NEEDAFFIX in flags and (not prefixed or Role.NEEDAFFIX in self.prefix_flags):
            return False
        if place is Place.ALONE:
            return Role.ONLYINCOMPOUND not in flags
        if place in (Place.FIRST, Place.MIDDLE):
            return Role.COMPOUNDPERMITFLAG in flags and Role.COMPOUNDFORBIDFLAG not in flags
        if prefixed:
            return Role.COMPOUNDFORBIDFLAG not in flags
        return place is not Place.RULED and not (Role.ONLYINCOMPOUND in flags and suffix.text)

    def seconds_after(self, suffix: Affix) -> Seconds | None:
        flags = suffix.flags
        if not self.slot.two_suffixes or not self._is_licensed(flags) or Role.ONLYINCOMPOUND in flags | self.stem_flags:
            return None
        if self.slot.place in (Place.FIRST, Place.MIDDLE) and (self.prefix_flag or Role.COMPOUNDFORBIDFLAG in flags):
            return None
        # A prefix that the second suffix brings cannot also be what the first suffix depends on.
        needs_prefix = Role.CIRCUMFIX in flags or suffix.flag in self.prefix_flags - self.stem_flags
        return Seconds(self.prefix_flag, not needs_prefix, self._joins(suffix))

    def _joins(self, suffix: Affix) -> bool:
        """Whether the suffix agrees with the prefix, or with the lack of one."""
        if (Role.CIRCUMFIX in suffix.flags) != (Role.CIRCUMFIX in self.prefix_flags):
            return False
        flag = self.prefix_flag
        return flag is None or (suffix.crosses and (flag in self.stem_flags or flag in suffix.flags))

    def _is_licensed(self, affix: Flags) -> bool:
        """Whether the stem or the affix has a flag for the slot. An affix for a later place cancels COMPOUNDFLAG."""
        flags = self.stem_flags | affix
        too_early = Role.COMPOUNDMIDDLE in affix and self.slot.place is Place.FIRST
        if too_early or (Role.COMPOUNDEND in affix and self.slot.place in (Place.FIRST, Place.MIDDLE)):
            flags -= {Role.COMPOUNDFLAG}
        return self.slot.licensed_by(flags)


def base_of(slot: Slot, prefix: Affix | None, stem: Flags) -> Base:
    """Forgets the flags that cannot matter, so that many stems share a base and the classes built for it."""
    matter = slot.flags | {Role.NEEDAFFIX, Role.ONLYINCOMPOUND}
    if prefix is None:
        return Base(slot, None, frozenset(), stem & matter)
    return Base(slot, prefix.flag, prefix.flags, stem & (matter | prefix.flags | {prefix.flag}))
