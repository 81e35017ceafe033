"""The likely classes of a new lemma, by those of the listed words that end as it does."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache

from spacy_twolevel.compiler.analogy import WordIndex
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import PREFIX, Word

_LONGEST_ENDING = 7
_VOTERS, _MOST_CLASSES = 200, 20
_DOUBT = 3.0
"""The words that share a shorter ending count as this many of those that share one letter more."""
_CAPITALS = "TV"
"""A last figure is read out by name, as these are."""
_LAST = "\U0010ffff"


class ClassVotes:
    def __init__(self, index: WordIndex, settings: Settings) -> None:
        self._index = index
        # Capitals and figures are read out by name, so they stay apart from letters. Vowels in harmony inflect alike.
        groups = settings.guesser.get("harmony", [])
        self._alike = list(zip(groups[-1], groups[0], strict=False)) if groups else []
        self._by_end = cache(self._sorted_by_end)
        self.all_classes = cache(self._find_classes)
        self._shares = lru_cache(100_000)(self._find_shares)

    def shares(self, lemma: str, pos: str) -> Iterator[tuple[Word, float]]:
        """The lemma in each class that it could have, with that class's probability, the likeliest first."""
        spelled = lemma[:-1] + _CAPITALS if lemma[-1].isdigit() else lemma
        shares = self._shares(pos, self._key(spelled)[:_LONGEST_ENDING])
        return ((Word(lemma, pos, inflection, tags=tags), share) for (inflection, tags), share in shares)

    def _find_classes(self, pos: str) -> list[str]:
        return list(dict.fromkeys(word.inflection for word in self._by_end(pos)[1]))

    @property
    def parts_of_speech(self) -> list[str]:
        """The commonest first."""
        return self._index.parts_of_speech

    def _key(self, text: str) -> str:
        for letter, alike in self._alike:
            text = text.replace(letter, alike)
        return text[::-1]

    def _sorted_by_end(self, pos: str) -> tuple[list[str], list[Word]]:
        words = [word for word in self._index.words if word.pos == pos and not word.head and word.inflection != PREFIX]
        # Other tags than those of abbreviations, such as that of spoken words, say nothing of a new word.
        words = [word for word in words if not (word.tags and _is_plain(word.lemma))]
        keys = self._key("\0".join([word.lemma for word in words])).split("\0")[::-1]
        order = sorted(range(len(words)), key=keys.__getitem__)
        return [keys[at] for at in order], [words[at] for at in order]

    def _find_shares(self, pos: str, ending: str) -> list[tuple[tuple[str, str], float]]:
        keys, words = self._by_end(pos)
        start, end = bisect_left(keys, ending), bisect_left(keys, ending + _LAST)
        shorter = self._shares(pos, ending[:-1]) if ending else []
        if start == end:
            return shorter
        voters = words[start : end : (end - start) // _VOTERS + 1]
        votes: dict[tuple[str, str], float] = dict(Counter((word.inflection, word.tags) for word in voters))
        for choice, share in shorter:
            votes[choice] = votes.get(choice, 0) + _DOUBT * share
        total = sum(votes.values())
        ranked = sorted(votes.items(), key=lambda vote: -vote[1])
        return [(choice, count / total) for choice, count in ranked[:_MOST_CLASSES]]


def _is_plain(lemma: str) -> bool:
    return not re.search(r"[\d.]", lemma) and lemma[-1].islower()
