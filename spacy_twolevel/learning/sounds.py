"""The features of letters: how far apart two sounds are, and which classes they form."""

import re
import unicodedata
from collections.abc import Collection
from functools import cache
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.text.decoding import read_text

VOWEL, CONSONANT = "vowel", "consonant"

_KIND_SHOWN_BY = {VOWEL: {"rounded", "unrounded"}, CONSONANT: {"voiced", "voiceless", "unvoiced"}}
_DEFINITION = re.compile(r"(\S(?:\s+\S)*)\s+=\s*([^\W\d_][\w\s,]*|,[\w\s,]*)|(\S)=([^\W\d_][\w\s,]*)")
_NEVER = 10.0
_UNKNOWN = 0.8

Features = dict[str, frozenset[str]]


def read_alphabet(path: Path) -> Features:
    """Lines like `t d = consonant coronal stop`. The feature lines of twol's alphabets have this shape too."""
    features: Features = {}
    skipped = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        text = re.split(r"[!#]", line)[0].strip()
        if match := _DEFINITION.fullmatch(text):
            names = set(re.findall(r"[^\W_]+", (match[2] or match[4]).lower()))
            if names.isdisjoint(_KIND_SHOWN_BY):
                names |= {kind for kind, signs in _KIND_SHOWN_BY.items() if signs & names}
            features |= dict.fromkeys((match[1] or match[3]).split(), frozenset(names))
        elif text:
            skipped.append((text, Position(str(path), number)))
    if not features:
        text, position = skipped[0] if skipped else ("", Position(str(path)))
        raise TwolevelError(f"expected lines like `t d = consonant coronal stop`, but found {text!r}", position)
    if skipped:
        warn(f"skipped {len(skipped)} lines that give no letter its features, such as {skipped[0][0]!r}", skipped[0][1])
    return features


@cache
def _default_features() -> Features:
    return read_alphabet(Path(__file__).with_name("alphabet.txt"))


class Sounds:
    """The default features, overridden by the user's."""

    def __init__(self, words: Collection[str], own: Features | None = None) -> None:
        self._features = dict(_default_features())
        # Spellings disagree on y: it is a consonant where it always has a vowel beside it.
        places = [word[max(at - 1, 0) : at + 2] for word in words for at, letter in enumerate(word) if letter == "y"]
        if places and all(any(map(self._is_only_vowel, place.replace("y", ""))) for place in places):
            self._features["y"] = self._features["j"]
        self._features |= own or {}
        self._distances: dict[tuple[str, str], float] = {}

    def features(self, letter: str) -> frozenset[str]:
        bare = unicodedata.normalize("NFD", letter.lower())[:1]
        return next(
            (self._features[key] for key in (letter, letter.lower(), bare) if key in self._features), frozenset()
        )

    def distance(self, first: str, second: str) -> float:
        """0 for a letter and itself, at most 1 for two that may alternate, and far more for a vowel and a consonant."""
        if (first, second) not in self._distances:
            self._distances[first, second] = self._distance(first, second)
        return self._distances[first, second]

    def _distance(self, first: str, second: str) -> float:
        if first == second:
            return 0.0
        one, other = self.features(first), self.features(second)
        if not one or not other:
            return _UNKNOWN
        kinds = [features & {VOWEL, CONSONANT} for features in (one, other)]
        if all(kinds) and not kinds[0] & kinds[1]:
            return _NEVER
        # A semivowel is close only to the vowel that has its features.
        if self._is_only_vowel(first) != self._is_only_vowel(second):
            return 0.5 if one <= other or other <= one else 1.3
        return 1.0 - 0.8 * len(one & other) / min(len(one), len(other))

    def classes(self, letters: Collection[str]) -> dict[str, frozenset[str]]:
        """The natural classes among some letters, by name: `Vowel`, `Nasal`, `BackRounded`. The broad come first."""
        groups: dict[tuple[str, ...], set[str]] = {}
        vowel_features = {
            name for letter in self._features if self._is_only_vowel(letter) for name in self.features(letter)
        }
        for letter in sorted(letters):
            features = self.features(letter)
            if {VOWEL, CONSONANT} <= features:
                features -= vowel_features
            finer = sorted(features - {VOWEL, CONSONANT})
            pairs = [(one, other) for one in finer for other in finer if one < other]
            for names in [*((name,) for name in sorted(features)), *pairs]:
                groups.setdefault(names, set()).add(letter)
        classes: dict[frozenset[str], str] = {}
        for names in sorted(groups, key=lambda names: (names not in [(VOWEL,), (CONSONANT,)], len(names), names)):
            name = "".join(map(str.capitalize, names))
            if len(name) > 1 and (len(groups[names]) > 1 or names == (VOWEL,)):
                classes.setdefault(frozenset(groups[names]), name)
        return {name: members for members, name in classes.items()}

    def _is_only_vowel(self, letter: str) -> bool:
        return self.features(letter) & {VOWEL, CONSONANT} == {VOWEL}
