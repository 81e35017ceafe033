"""Reads, checks and changes the features that a caller asks for."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings
from spacy_twolevel.runtime.categories import parse_features

PLACE = "Place"
"""Not a feature of UD: it stands for the local case that a word usually takes."""
NUMBER, SINGULAR, PLURAL = "Number", "Sing", "Plur"

Feats = str | Mapping[str, str]


def read_features(feats: Feats | None) -> Features:
    """From a UD string, a dict, or spaCy's `token.morph`."""
    if isinstance(feats, Mapping):
        return {str(name): str(value) for name, value in feats.items()}
    return parse_features(str(feats or ""))


def changed(features: Features, changes: Features) -> Features:
    return {name: value for name, value in (features | changes).items() if value}


def fits(features: Features, pattern: Features) -> bool:
    """In a pattern, `*` is any value and an empty value is none."""
    return all(name in features if value == "*" else features.get(name, "") == value for name, value in pattern.items())


class Labels:
    """The parts of speech and the features that can be asked of a grammar."""

    def __init__(self, settings: Settings, conventions: GenerationSettings) -> None:
        self._parts_of_speech = {row.pos for row in settings.tag_map} - {""}
        self._values: dict[str, set[str]] = {}
        self._incidental = set(conventions.words.incidental)
        pairs = [feature.partition("=")[::2] for row in settings.tag_map for feature in row.features]
        pairs += [pair for rewrite in conventions.words.fallbacks for pair in rewrite.when.items()]
        pairs += [(PLACE, value) for series in conventions.places.series.values() for value in series]
        for name, values in pairs:
            self._values.setdefault(name.rstrip("+"), set()).update(set(values.split(",")) - {"", "*"})
        self._fault = lru_cache(2_000)(self._find_fault)

    def fault(self, pos: str, feats: Feats) -> str:
        """Names the nearest label and all the choices, if the grammar lacks one that is asked for."""
        return self._fault(pos, feats if isinstance(feats, str) else tuple(read_features(feats).items()))

    def _find_fault(self, pos: str, feats: str | tuple[tuple[str, str], ...]) -> str:
        if pos and pos not in self._parts_of_speech:
            return _advice(f"pos={pos}", str(pos), "", self._parts_of_speech)
        for name, values in read_features(feats).items() if isinstance(feats, str) else feats:
            if name in self._incidental:
                continue
            if name not in self._values:
                if not values:  # A bare value, such as Gen.
                    pairs = [f"{known}={value}" for known, choices in self._values.items() for value in choices]
                    if meant := next((pair for pair in pairs if pair.lower().endswith(f"={name.lower()}")), ""):
                        return f"a feature is a name and a value, not {name!r}; did you mean {meant}?"
                return _advice(f"{name}={values}", name, "", self._values)
            for value in values.split(","):
                if value not in self._values[name]:
                    return _advice(f"{name}={values}", value, f"{name}=", self._values[name])
        return ""


def _advice(label: str, given: str, prefix: str, choices: Iterable[str]) -> str:
    by_lower = {choice.lower(): choice for choice in sorted(choices)}
    if not by_lower:
        return f"the grammar has no {label}; it has no tag map"
    given = given.lower()
    starts = [choice for choice in by_lower if given.startswith(choice)]
    nearest = max(starts, key=len) if starts else get_close_matches(given, by_lower, 1, 0)[0]
    return f"the grammar has no {label}; the nearest is {prefix}{by_lower[nearest]}, of {', '.join(by_lower.values())}"
