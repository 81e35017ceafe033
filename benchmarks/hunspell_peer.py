"""The real Hunspell through its C library, and seeded samples of words to compare with it on."""

import ctypes
import ctypes.util
import random
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel.grammar.readers.folders import beside
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Role, Stem
from spacy_twolevel.grammar.readers.hunspell.reader import read_dictionary

LIBRARY = ctypes.util.find_library("hunspell-1.7")
NAMES = ["sw_TZ", "sv_SE", "en_US", "hu_HU"]

_Strings = ctypes.POINTER(ctypes.c_char_p)


def dic_path(name: str) -> Path:
    """A path, or the name of a dictionary that Debian installs."""
    return Path(name) if name.endswith(".dic") else Path("/usr/share/hunspell", f"{name}.dic")


class Hunspell:
    def __init__(self, path: Path) -> None:
        self._library = library = ctypes.CDLL(LIBRARY)
        library.Hunspell_create.restype = ctypes.c_void_p
        library.Hunspell_get_dic_encoding.restype = ctypes.c_char_p
        self._handle = ctypes.c_void_p(library.Hunspell_create(bytes(beside(path, ".aff")), bytes(path)))
        self._encoding = library.Hunspell_get_dic_encoding(self._handle).decode().removeprefix("microsoft-")

    def __del__(self) -> None:
        self._library.Hunspell_destroy(self._handle)

    def accepts(self, word: str) -> bool:
        return bool(self._library.Hunspell_spell(self._handle, word.encode(self._encoding, "replace")))

    def stems(self, word: str) -> list[str]:
        return self._strings(self._library.Hunspell_stem, word)

    def analyses(self, word: str) -> list[str]:
        return self._strings(self._library.Hunspell_analyze, word)

    def _strings(self, function, word: str) -> list[str]:
        strings = _Strings()
        reference = ctypes.byref(strings)
        count = function(self._handle, reference, word.encode(self._encoding, "replace"))
        found = [string.decode(self._encoding, "replace") for string in strings[:count]] if count else []
        self._library.Hunspell_free_list(self._handle, reference, count)
        return found


class Sampler:
    """Proposes words from the files, heeding few of their rules, and lets Hunspell say which are real."""

    def __init__(self, path: Path, hunspell: Hunspell, seed: int) -> None:
        with warnings.catch_warnings(action="ignore"):
            affixes, stems = read_dictionary(path)
        self._hunspell = hunspell
        self._rng = random.Random(seed)
        self._stems = [stem for stem in stems if not stem.upper_only and " " not in stem.word]
        compounding = {Role.COMPOUNDFLAG, Role.COMPOUNDBEGIN, Role.COMPOUNDMIDDLE, Role.COMPOUNDEND}
        compounding.update(flag for rule in affixes.compound_rules for flag, _ in rule)
        self._parts = [stem for stem in self._stems if stem.flags & compounding]
        self._prefixes, self._suffixes = _by_flag(affixes.prefixes), _by_flag(affixes.suffixes)
        self._letters = "".join(stem.word for stem in self._rng.choices(self._stems, k=2000))

    def sample(self, count: int) -> list[str]:
        """Distinct words. The first half are real; the rest are near misses, of which some are real by chance."""
        words: dict[str, None] = {}
        real = filter(self._hunspell.accepts, self._proposals())
        while len(words) < count // 2:
            words[next(real)] = None
        originals = list(words)
        while len(words) < count:
            if miss := self._near_miss(self._rng.choice(originals)):
                words[miss] = None
        return list(words)

    def _proposals(self) -> Iterator[str]:
        rng = self._rng
        while True:
            parts = rng.choices([1, 2, 3], [85, 12, 3])[0] if self._parts else 1
            word = "".join(self._form(stem) for stem in rng.choices(self._parts if parts > 1 else self._stems, k=parts))
            yield rng.choices([word, word[:1].upper() + word[1:], word.upper()], [90, 7, 3])[0]

    def _form(self, stem: Stem) -> str:
        word, flags, all_flags = stem.word, stem.flags, set(stem.flags)
        for _ in range(2):
            classes = sorted(flags & self._suffixes.keys())
            if not classes or self._rng.random() < 0.25:
                break
            # Tries until one fits, since a class may have hundreds of suffixes for other endings.
            for suffix in self._rng.choices(self._suffixes[self._rng.choice(classes)], k=20):
                if all(place.admits(letter) for place, letter in zip(suffix.condition, word[::-1], strict=False)):
                    word, flags = word.removesuffix(suffix.strip) + suffix.text, suffix.flags
                    all_flags |= flags
                    break
        if (classes := sorted(all_flags & self._prefixes.keys())) and self._rng.random() < 0.4:
            prefix = self._rng.choice(self._prefixes[self._rng.choice(classes)])
            word = prefix.text + word.removeprefix(prefix.strip)
        return word

    def _near_miss(self, word: str) -> str:
        """One letter dropped, added, changed or swapped; the wrong case; or an affix of any class."""
        rng = self._rng
        at, letter = rng.randrange(len(word)), rng.choice(self._letters)
        any_flags = frozenset(rng.choice(sorted(side)) for side in (self._prefixes, self._suffixes) if side)
        return rng.choice(
            [
                word[:at] + word[at + 1 :],
                word[:at] + letter + word[at:],
                word[:at] + letter + word[at + 1 :],
                word[:at] + word[at : at + 2][::-1] + word[at + 2 :],
                word[:at] + word[at].swapcase() + word[at + 1 :],
                self._form(rng.choice(self._stems)._replace(flags=any_flags)),
            ]
        )


def _by_flag(affixes: list[Affix]) -> dict[str, list[Affix]]:
    classes = defaultdict(list)
    for affix in affixes:
        classes[affix.flag].append(affix)
    return dict(classes)
