"""Gathers the evidence for each question that generation asks of usage."""

import math
from collections import Counter, defaultdict
from itertools import combinations

from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.generation.conventions import GenerationSettings
from spacy_twolevel.morphology.generation.features import NUMBER, PLURAL, SINGULAR, fits
from spacy_twolevel.morphology.generation.usage import CLOSE, Rivalry
from spacy_twolevel.runtime.categories import parse_features
from tools.usage.counts import Use
from tools.usage.decisions import Evidence

_PLACE_SHARE = 0.12
"""A name that stands this often in the case of `In` is a place."""
_LEAST_PLACE_USES = 6
_PLURAL_SHARE = 0.75
_LEAST_PLURAL_USES = 10


def parallel_forms(engine: Engine, uses: dict[Use, float]) -> dict[str, list[Evidence]]:
    cells: dict[str, dict[str, float]] = defaultdict(dict)
    last_parts = {}
    for use, count in uses.items():
        if count >= 0.2 and use.lemma[-1].isalpha():
            cells[use.tags][use.form], last_parts[use.tags] = count, use.last_part
    questions = defaultdict(list)
    for (tags, counts), forms in zip(cells.items(), engine.run("t2s", list(cells), weighted=True), strict=True):
        for (lighter, weight), (heavier, other_weight) in combinations(forms[:6], 2):
            if lighter in counts or heavier in counts:
                rivalry = Rivalry.of(lighter, heavier)
                seen = {rivalry.first: counts.get(lighter, 0), rivalry.second: counts.get(heavier, 0)}
                close = other_weight - weight <= CLOSE
                each = Evidence(rivalry.start, last_parts[tags], seen, rivalry.first, by_ending=close)
                questions[rivalry.question].append(each)
    return questions


def noun_cells(uses: dict[Use, float]) -> dict[tuple[str, str], tuple[int, Counter[str]]]:
    """For each noun and name: where its last part starts, and the counts of its features."""
    nouns: dict[tuple[str, str], tuple[int, Counter[str]]] = {}
    for use, count in uses.items():
        if use.pos in ("NOUN", "PROPN") and use.lemma[-1].isalpha():
            nouns.setdefault((use.lemma, use.pos), (use.last_part, Counter()))[1].update({use.feats: count})
    return nouns


def local_cases(uses: dict[Use, float], conventions: GenerationSettings) -> list[Evidence]:
    """The cases of `From` and `To` have other work too (about, for), and a common noun's `In` too (with, by).

    A place name is therefore judged by `In`. A common noun takes the second series only if all its cases favour it.
    """
    if len(conventions.places.series) != 2:
        return []
    (usual, usual_cases), (other, other_cases) = conventions.places.series.items()
    evidence = []
    for (lemma, pos), (last_part, cells) in noun_cells(uses).items():
        parsed = [(parse_features(feats), count) for feats, count in cells.items()]
        pairs = [
            [
                sum(count for features, count in parsed if fits(features, cases[role]))
                for cases in (usual_cases, other_cases)
            ]
            for role in usual_cases
        ]
        total = sum(map(sum, pairs))
        is_place = pos == "PROPN" and sum(pairs[0]) >= _PLACE_SHARE * cells.total()
        if total < _LEAST_PLACE_USES or sum(pairs[0]) < _LEAST_PLACE_USES / 2:
            continue
        odds = [math.log((second + 0.5) / (first + 0.5)) for first, second in pairs]
        lead = odds[0] + sum(odds[1:]) / 4 if pos == "PROPN" else min(odds[0], sum(odds[1:]) / 2 + 0.7)
        share = 1 / (1 + math.exp(-lead))
        counts = {usual: total * (1 - share), other: total * share}
        evidence.append(Evidence(lemma, last_part, counts, usual, typical=is_place, by_ending=pos == "PROPN"))
    return evidence


def plural_names(uses: dict[Use, float], conventions: GenerationSettings) -> dict[str, str]:
    """Places that are singular in their dictionary form and plural in their local cases."""
    local = [cases for series in conventions.places.series.values() for cases in series.values()]
    endings = tuple(name[1:] for name in conventions.places.plural if name[0] == "-")
    answers = {}
    for (lemma, pos), (_, cells) in noun_cells(uses).items():
        if pos == "PROPN" and lemma.endswith(endings):
            inflected: Counter[str] = Counter()
            dictionary_form: Counter[str] = Counter()
            for feats, count in cells.items():
                features = parse_features(feats)
                if any(fits(features, cases) for cases in local):
                    inflected.update({features.get(NUMBER, ""): count})
                elif fits(features, conventions.words.base):
                    dictionary_form.update({features.get(NUMBER, ""): count})
            often = inflected[PLURAL] >= max(_LEAST_PLURAL_USES, _PLURAL_SHARE * inflected.total())
            if often and dictionary_form[SINGULAR] > 2 * dictionary_form[PLURAL]:
                answers[f"^{lemma}"] = PLURAL
    return answers
