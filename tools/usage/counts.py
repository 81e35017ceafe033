"""Counts word forms, and shares each count among the form's readings."""

import gzip
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import wordfreq

from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.generation.lexicon import last_part_start

_WORD = re.compile(r"\w+(?:[-:'’]\w+)*")
_LIST_TOKENS = 3e7
"""wordfreq's shares count as if they came from a text of this many words."""
_BEAM = 6.0
_ROUNDS = 4


class Use(NamedTuple):
    """A form under one of its tag forms."""

    form: str
    tags: str
    lemma: str
    pos: str
    feats: str
    last_part: int


def text_counts(paths: Iterable[Path]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for path in paths:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as lines:
            for line in lines:
                counts.update(_WORD.findall(line))
    return counts


def list_counts(language: str, most: int) -> dict[str, float]:
    """The list is in lower case. With a capital, a word is looked up both as a name and as it is."""
    shares = islice(wordfreq.get_frequency_dict(language, "large").items(), most)
    return {word.capitalize(): share * _LIST_TOKENS for word, share in shares if _WORD.fullmatch(word)}


def count_uses(engine: Engine, counts: dict[str, float]) -> dict[Use, float]:
    """Readings are weighed as the grammar weighs them, and then again by how much their stems turn out to be used.

    So `laissa` goes to the stem of `lain`, and is no evidence for the rare word that has `laen`.
    """
    cohorts = []
    for word, count in counts.items():
        readings = engine.analyze(word) if len(word) < 60 and not word[1:].isupper() else []
        cohort = [
            (
                Use(word[0].lower() + word[1:] if r.lemma[:1].islower() else word, *fields, last_part_start(r)),
                (r.parts[-1], r.pos, r.deep.rpartition("#")[2].partition("+")[0]),
                math.exp(readings[0].weight - r.weight),
            )
            for r in readings
            if r.weight <= readings[0].weight + _BEAM and r.parts and (fields := (r.tags, r.lemma, r.pos, r.feats))
        ]
        cohorts.append((count, cohort))
    shares: dict[tuple[str, str, str], float] = {}
    for _ in range(_ROUNDS):
        uses: dict[Use, float] = defaultdict(float)
        stems: dict[tuple[str, str, str], float] = defaultdict(float)
        for count, cohort in cohorts:
            weights = [odds * shares.get(stem, 1) for _, stem, odds in cohort]
            scale = count / (sum(weights) or 1)
            for (use, stem, _), weight in zip(cohort, weights, strict=True):
                uses[use] += weight * scale
                stems[stem] += weight * scale
        # Only stems of the same length are rivals: nainen and nais- are two stems of one word.
        rivals: dict[tuple[str, str, int], float] = defaultdict(float)
        for stem, total in stems.items():
            rivals[_rivals(stem)] = max(rivals[_rivals(stem)], total)
        shares = {stem: (total + 1) / (rivals[_rivals(stem)] + 1) for stem, total in stems.items()}
    return uses


def _rivals(stem: tuple[str, str, str]) -> tuple[str, str, int]:
    return stem[0], stem[1], len(re.sub(r"\{.*?\}", "?", stem[2]))
