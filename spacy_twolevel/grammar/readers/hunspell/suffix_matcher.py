"""Finds the suffixes that fit a word, once for each ending that the conditions can tell apart."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Flags, LetterSet

_WORD_START = "\0"


@dataclass(eq=False)
class Group:
    """Suffixes that fit the same words and combine alike. One that can take a second suffix is a group by itself."""

    suffixes: list[Affix]

    @property
    def condition(self) -> tuple[LetterSet, ...]:
        return self.suffixes[0].condition


@dataclass(frozen=True, eq=False)
class Fit:
    """The groups that fit a word. Equal fits are one object, so they are cheap keys."""

    groups: tuple[tuple[Group, "Fit | None"], ...]
    """Each with what fits once it has been added, if anything does."""


class _Ending:
    """A state of the automaton that reads a word backwards through some conditions. Built as words come."""

    def __init__(self, met: list[Group], candidates: list[Group], depth: int) -> None:
        self.met = met + [group for group in candidates if len(group.condition) == depth]
        self.open = [group for group in candidates if len(group.condition) > depth]
        self.depth = depth
        self.longer: dict[str, _Ending] = {}
        self.fit: Fit | None = None

    def read(self, word: str) -> "_Ending":
        """The state at which more letters would change nothing."""
        ending = self
        for letter in reversed(_WORD_START + word):
            if not ending.open:
                break
            if letter not in ending.longer:
                depth = ending.depth
                left = [
                    group for group in ending.open if letter != _WORD_START and group.condition[depth].admits(letter)
                ]
                ending.longer[letter] = _Ending(ending.met, left, depth + 1)
            ending = ending.longer[letter]
        return ending


class SuffixMatcher:
    def __init__(self, suffixes: list[Affix]) -> None:
        self.flags = frozenset(suffix.flag for suffix in suffixes)
        alike: dict[object, list[Affix]] = defaultdict(list)
        for suffix in suffixes:
            continues = not self.flags.isdisjoint(suffix.flags)
            alike[suffix if continues else suffix._replace(text=suffix.text[:1] and "-", fields=())].append(suffix)
        self._groups: dict[str, list[Group]] = defaultdict(list)
        for members in alike.values():
            self._groups[members[0].flag].append(Group(members))
        self._starts: dict[Flags, _Ending] = {}
        self._fits: dict[object, Fit] = {}
        self._answers: dict[str, dict[str, Any]] = defaultdict(dict)
        self._words: dict[tuple[str, Flags], tuple[Fit, ...]] = {}

    def fits(self, word: str, flags: Flags) -> tuple[Fit, ...]:
        """For each flag, which of its suffixes the word takes, and which second suffixes it then takes."""
        if flags and (word, flags) not in self._words:
            self._words[word, flags] = tuple(self._fit(word, flag) for flag in sorted(flags))
        return self._words[word, flags] if flags else ()

    def _fit(self, word: str, flag: str) -> Fit:
        letters = (_WORD_START + word)[::-1]
        answer: Any = self._answers[flag]
        for letter in letters:
            answer = answer.get(letter)
            if not isinstance(answer, dict):
                break
        if answer is None:
            answer, depth = self._match(word, flag)
            branch = self._answers[flag]
            *path, last = list(letters[: max(depth, 1)])
            for letter in path:
                branch = branch.setdefault(letter, {})
            branch[last] = answer
        return answer

    def _match(self, word: str, flag: str) -> tuple[Fit, int]:
        """The fit, and how many of the word's last letters decided it."""
        ending = self._read(word, frozenset([flag]))
        depth = ending.depth
        groups: list[tuple[Group, Fit | None]] = []
        for group in ending.met:
            first = group.suffixes[0]
            second = self._read(word[: len(word) - len(first.strip)] + first.text, first.flags)
            depth = max(depth, len(first.strip) + second.depth - len(first.text))
            if second.met and not second.fit:
                second.fit = self._shared((later, None) for later in second.met)
            groups.append((group, second.fit))
        return self._shared(groups), depth

    def _read(self, word: str, flags: Flags) -> _Ending:
        if flags not in self._starts:
            groups = [group for flag in sorted(flags & self.flags) for group in self._groups[flag]]
            self._starts[flags] = _Ending([], groups, 0)
        return self._starts[flags].read(word)

    def _shared(self, groups: Iterable[tuple[Group, Fit | None]]) -> Fit:
        key = tuple(groups)
        return self._fits.setdefault(key, Fit(key))
