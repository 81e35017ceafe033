"""Turns stems and affixes into continuation classes.

Stripping and conditions are settled here: a stem is cut where its suffixes strip it, and goes on to a class that has
just the suffixes that fit it. Classes with the same entries are one class.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from spacy_twolevel.grammar.lexicon import Entry
from spacy_twolevel.grammar.readers.hunspell.combination import Base, Place, Seconds, Slot, base_of
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Affixes, Flags, LetterSet, Role, Stem
from spacy_twolevel.grammar.readers.hunspell.fields import CAPITAL_ONLY, affix_tags, lemma_letters, lemma_of, stem_tags
from spacy_twolevel.grammar.readers.hunspell.suffix_matcher import Fit, Group, SuffixMatcher
from spacy_twolevel.grammar.symbols import EMPTY

_AFFIX_WEIGHT = 0.001  # A word that is listed comes before the same word derived.
_TWIN_WEIGHT = 0.01

Ways = tuple[tuple[int, str], ...]
"""The ways on from a word: how many of its letters to strip, and the class to go to. The longest strip is last."""


class Marks(NamedTuple):
    """Deep symbols that realize as nothing. None is a letter of the dictionary."""

    affix: str
    compound: str
    word: str


def entry(tags: Iterable[str], deep: Iterable[str], continuation: str, weight: float = 0.0) -> Entry:
    return Entry(tuple(tags), tuple(deep), continuation, weight)


class ClassBuilder:
    def __init__(self, affixes: Affixes, marks: Marks) -> None:
        self.classes: dict[str, list[Entry]] = {}
        self._names: dict[tuple[Entry, ...], str] = {}
        self._affixes = affixes
        self._mark = marks.affix
        self._may_strip_all = "FULLSTRIP" in affixes.switches
        self._matcher = SuffixMatcher(affixes.suffixes)
        self._flags_after: dict[str, set[str]] = defaultdict(set)
        for suffix in affixes.suffixes:
            self._flags_after[suffix.flag] |= suffix.flags
        # Stems outnumber their answers by far. These caches go when the builder does.
        for name in (
            "_reach",
            "_ways",
            "_first_ways",
            "_second_ways",
            "_suffix_class",
            "_tail_class",
            "_prefixed_class",
        ):
            setattr(self, name, cache(getattr(self, name)))

    def shared_class(self, kind: str, entries: Iterable[Entry]) -> str:
        """The name of the class that has these entries."""
        key = tuple(entries)
        if key not in self._names:
            self._names[key] = name = f"{kind}{len(self._names) + 1}"
            self.classes[name] = list(key)
        return self._names[key]

    def fill(self, slot: Slot, stems: dict[Flags, list[Stem]]) -> list[Entry]:
        """The entries for every form that may stand in a slot."""
        stems = {flags: alike for flags, alike in stems.items() if slot.admits(flags)}
        entries = list(self._stems(slot, None, (), stems))
        groups: dict[tuple[Affix, tuple[str, ...]], list[Affix]] = defaultdict(list)
        for prefix in filter(slot.takes, self._affixes.prefixes):
            groups[prefix._replace(text="", fields=()), affix_tags(prefix)].append(prefix)
        for (pattern, tags), prefixes in groups.items():
            # Tags follow the lemma, so a prefix's tags wait until the stem has been spelled.
            if following := list(self._stems(slot, pattern, tags, stems)):
                name = self.shared_class("Stems", following)
                entries += (
                    entry(lemma_letters(prefix), [*prefix.text, self._mark], name, _AFFIX_WEIGHT) for prefix in prefixes
                )
        return entries

    def _stems(
        self, slot: Slot, prefix: Affix | None, tags: tuple[str, ...], stems: dict[Flags, list[Stem]]
    ) -> Iterator[Entry]:
        for flags, alike in stems.items():
            suffix_flags = self._matcher.flags & flags
            if prefix:
                suffix_flags = self._matcher.flags & (flags | prefix.flags) if prefix.crosses else frozenset()
            reach = flags | self._reach(suffix_flags)
            if (prefix and prefix.flag not in reach) or not slot.licensed_by(reach | prefix.flags if prefix else reach):
                continue
            base = base_of(slot, prefix, flags)
            closes = slot.place in (Place.LAST, Place.RULED_LAST)
            case = (CAPITAL_ONLY,) * (closes and Role.FORCEUCASE in flags)
            for stem in alike:
                # Unless a suffix can strip all, the stem's first letter rules most prefixes out at once.
                if prefix and not self._may_strip_all and not prefix.condition[0].admits(stem.word[0]):
                    continue
                if ways := self._ways(base, self._matcher.fits(stem.word, suffix_flags)):
                    start = self._stem(stem, tags + stem_tags(stem) + case, ways)
                    if prefix is None:
                        yield start
                    else:
                        yield from self._prefixed(start, prefix.condition, len(prefix.strip), slot.continuation)

    def _reach(self, suffix_flags: Flags) -> Flags:
        """The flags that one or two suffixes can bring."""
        first = frozenset().union(*(self._flags_after[flag] for flag in suffix_flags))
        return first.union(*(self._flags_after[flag] for flag in first & self._matcher.flags))

    def _stem(self, stem: Stem, tags: tuple[str, ...], ways: Ways) -> Entry:
        """The stem as far as no suffix strips it. The rest is a class, which stems that end alike share."""
        word, lemma = stem.word, lemma_of(stem)
        kept = len(word) - ways[-1][0]
        tail = self._tail_class(lemma[kept:], word[kept:], tags, ways)
        return Entry(tuple(lemma[:kept]), tuple(word[:kept]), tail, _TWIN_WEIGHT * stem.upper_only, stem.position)

    def _prefixed(self, start: Entry, condition: tuple[LetterSet, ...], strip: int, end: str) -> Iterator[Entry]:
        """The entry, stripped, if it meets a prefix's condition. That may reach past a short stem."""
        first = int(start.deep[:1] == (self._mark,))
        letters = start.deep[first:]
        if not all(map(LetterSet.admits, condition, letters)):
            return
        if strip:
            start = start._replace(deep=(*start.deep[:first], *[EMPTY] * len(letters[:strip]), *letters[strip:]))
        if len(condition) <= len(letters):
            yield start
        elif start.continuation != end:
            rest = condition[len(letters) :]
            if name := self._prefixed_class(start.continuation, rest, max(0, strip - len(letters)), end):
                yield start._replace(continuation=name)

    def _prefixed_class(self, name: str, condition: tuple[LetterSet, ...], strip: int, end: str) -> str | None:
        entries = [found for start in self.classes[name] for found in self._prefixed(start, condition, strip, end)]
        return self.shared_class("Prefixed", entries) if entries else None

    def _tail_class(self, lemma: str, letters: str, tags: tuple[str, ...], ways: Ways) -> str:
        upper = (*lemma, *[EMPTY] * (len(letters) - len(lemma)), *tags)
        return self.shared_class("Tail", (entry(upper, letters[: len(letters) - cut], name) for cut, name in ways))

    def _ways(self, base: Base, fits: tuple[Fit, ...]) -> Ways:
        ways = [way for fit in fits for way in self._first_ways(base, fit)]
        return self._united([(0, base.slot.continuation)] * base.is_word() + ways)

    def _first_ways(self, base: Base, fit: Fit) -> Ways:
        ways = []
        continuation = base.slot.continuation
        for group, second_fit in fit.groups:
            first = group.suffixes[0]
            if base.ends_with(first):
                ways.append((len(first.strip), self._suffix_class(group, 0, continuation)))
            if second_fit and (seconds := base.seconds_after(first)):
                for cut, name in self._second_ways(second_fit, seconds, continuation):
                    beyond = max(0, cut - len(first.text))
                    ways.append((len(first.strip) + beyond, self._suffix_class(group, cut - beyond, name)))
        return self._united(ways)

    def _second_ways(self, fit: Fit, seconds: Seconds, continuation: str) -> Ways:
        groups = (group for group, _ in fit.groups if seconds.admit(group.suffixes[0]))
        return self._united(
            (len(group.suffixes[0].strip), self._suffix_class(group, 0, continuation)) for group in groups
        )

    def _suffix_class(self, group: Group, cut: int, continuation: str) -> str:
        entries = []
        for suffix in group.suffixes:
            deep = (self._mark, *suffix.text[: len(suffix.text) - cut])
            entries.append(Entry((EMPTY,) * len(deep) + affix_tags(suffix), deep, continuation, _AFFIX_WEIGHT))
        return self.shared_class("Suffix", entries)

    def _united(self, ways: Iterable[tuple[int, str]]) -> Ways:
        """One way for each length of strip."""
        by_cut: dict[int, set[str]] = defaultdict(set)
        for cut, name in ways:
            by_cut[cut].add(name)
        return tuple((cut, self._any_of(sorted(names))) for cut, names in sorted(by_cut.items()))

    def _any_of(self, names: list[str]) -> str:
        return names[0] if len(names) == 1 else self.shared_class("Endings", (Entry((), (), name) for name in names))
