"""Tells nouns, adjectives and names apart, which wordfreq's lower case hides.

A logistic regression is trained on the listed words. Each is also shown as it would look if it were rare, with its
frequencies scaled down and cut off where wordfreq's are.
"""

import zlib
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from tools.vocabulary.corpus import foreign_frequencies
from tools.vocabulary.regression import BUCKETS, Regression
from tools.vocabulary.usage import Cells

KINDS = ("NOUN", "ADJ", "PROPN")

_LEAST = 1e-8
_LANGUAGES = ("en", "sv", "de", "es")
_CASES = ("Nom", "Gen", "Par", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Ess", "Tra")
_COLUMNS = [f"+{number}+{case}" for number in ("Sg", "Pl") for case in _CASES]
_POSSESSED, _OTHER = len(_COLUMNS), len(_COLUMNS) + 1
_COPIES = 3


def classify(
    lemmas: dict[int, str],
    labels: dict[int, str],
    cells: Cells,
    cell_names: list[str],
    frequencies: Mapping[str, float],
) -> dict[int, dict[str, float]]:
    """For each unit in `lemmas`, the probability of each part of speech. `labels` has those of the listed words."""
    units = list(lemmas)
    rows = {unit: row for row, unit in enumerate(units)}
    own, genitives = _paradigms(rows, cells, cell_names, list(frequencies))
    counts = np.hstack([own, _relatives(list(lemmas.values()), genitives, frequencies)])
    # Names are spelled alike in other languages.
    abroad = [foreign_frequencies(language, set(lemmas.values())) for language in _LANGUAGES]
    foreign = np.array([[found.get(lemma, 0.0) for found in abroad] for lemma in lemmas.values()])
    letters = [_letter_features(lemma) for lemma in lemmas.values()]

    known = np.array([rows[unit] for unit in labels])
    random = np.random.default_rng(0)
    sizes = own.sum(axis=1) + _LEAST
    unlisted = np.delete(sizes, known)
    training = np.tile(known, _COPIES)
    scales = np.minimum(1, random.choice(unlisted, len(training)) / sizes[training])[:, None]
    scales[: len(known)] = 1
    dense = _features(counts[training] * scales, foreign[training] * scales)
    targets = np.eye(len(KINDS))[[KINDS.index(pos) for pos in labels.values()] * _COPIES]
    model = Regression(dense, [letters[row] for row in known], targets)
    found = model.predict(_features(counts, foreign), letters)
    return {unit: dict(zip(KINDS, row, strict=True)) for unit, row in zip(units, found.tolist(), strict=True)}


def _paradigms(rows: dict[int, int], cells: Cells, names: list[str], forms: list[str]) -> tuple[np.ndarray, list[str]]:
    """The frequency of each case, and the genitive."""
    columns = [_COLUMNS.index(name) if name in _COLUMNS else _POSSESSED if "+Px" in name else _OTHER for name in names]
    counts, genitives = np.zeros((len(rows), _OTHER + 1)), [""] * len(rows)
    for unit, cell, form, frequency in zip(*(column.tolist() for column in cells), strict=True):
        if unit in rows and "+Cmp" not in names[cell] and "+Sup" not in names[cell]:
            counts[rows[unit], columns[cell]] += frequency
            if names[cell] == "+Sg+Gen":
                genitives[rows[unit]] = genitives[rows[unit]] or forms[form]
    return counts, genitives


def _relatives(lemmas: list[str], genitives: list[str], frequencies: Mapping[str, float]) -> np.ndarray:
    """The frequencies of a word's adverb, comparative and other derivatives, and of its compounds."""
    wanted = {*lemmas, *genitives}
    starts: dict[str, float] = defaultdict(float)
    ends: dict[str, float] = defaultdict(float)
    for form, frequency in frequencies.items():
        for cut in range(4, len(form) - 3):
            start, end = form[:cut], form[cut:]
            if start in wanted and frequencies.get(end, 0) > 1e-6 and len(end) > 4:
                starts[start] += frequency
            if end in wanted and frequencies.get(start, 0) > 1e-6:
                ends[end] += frequency

    def made(stem: str, *endings: str) -> float:
        return sum(frequencies.get(stem + ending, 0) for ending in endings) if stem else 0

    return np.array(
        [
            [
                made(genitive[:-1], "sti"),
                made(genitive[:-1], "mpi", "mpaa", "mpää", "mmin", "mpia"),
                made(genitive[:-2], "uus", "yys", "uutta", "yyttä"),
                made(genitive[:-1], "lainen", "läinen", "laiset", "läiset"),
                starts[lemma],
                ends[lemma] + ends[genitive],
            ]
            for lemma, genitive in zip(lemmas, genitives, strict=True)
        ]
    )


def _features(counts: np.ndarray, foreign: np.ndarray) -> np.ndarray:
    seen = np.hstack([counts, foreign])
    seen = np.where(seen >= _LEAST * 0.7, seen, 0)
    total = seen[:, : _OTHER + 1].sum(axis=1, keepdims=True) + _LEAST
    size = np.log(total / _LEAST) / 4
    shares = np.sqrt(np.minimum(seen / total, 4))
    return np.hstack([seen > 0, shares, shares * size, (seen == 0) * size, size, np.ones_like(size)]).astype(float)


def _letter_features(lemma: str) -> list[int]:
    text = f"<{lemma}>"
    grams = [text[start : start + length] for length in (1, 2, 3) for start in range(len(text) - length + 1)]
    grams += [*(text[-length:] for length in range(4, 8)), text[:4], f"length {min(len(lemma), 12)}"]
    return [zlib.crc32(gram.encode()) % BUCKETS for gram in dict.fromkeys(grams)]
