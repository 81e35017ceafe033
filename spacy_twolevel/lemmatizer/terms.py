"""The terms under which a search engine should index a text's words, and look for a query's."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from spacy_twolevel.grammar.words import BOUNDARY
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.decoder import Cohorts

LEMMA, ALTERNATIVE, PART, BASE = "lemma", "alternative", "part", "base"

LIKELY_ENOUGH = 0.1
_LIKELY_ALONE = 0.01
"""A query of one word is far more often a dictionary form than a word of running text is."""
_LONGEST_QUERY = 3
_LONGEST_RUN = 6
_DOUBT_OF_GUESSES = 4
"""A guessed word's lemmas need only this fraction of the probability: no list says which of them is right."""


class Term(NamedTuple):
    """A key for a search index, in lower case. It stands for the word `text[start:end]`."""

    term: str
    start: int
    end: int
    position: int
    """The word's number in the text, from 0. Punctuation is not counted, and all of a word's terms share one."""
    kind: str
    """`lemma`, `alternative`, `part` or `base`."""


class TermFinder:
    """Serves the batches of one decoder."""

    def __init__(self, decoder: Any) -> None:
        self.decoder = decoder
        self._parts = lru_cache(50_000)(self._find_parts)

    def terms(self, batch: Batch, text: int, parts: bool, bases: bool, least: float) -> list[Term]:
        cohorts, forms, starts = Cohorts(batch.decoder, *batch.undecoded(text)), batch.forms(text), batch.starts(text)
        words, terms = _words(forms), []
        for position, token in enumerate(words):
            form = forms[token]
            readings = _likely(form, cohorts, token, least, len(words) <= _LONGEST_QUERY)
            kinds = _lemmas(form, readings)
            for reading in readings if parts else ():
                for part in self._parts(reading.lemma, reading.marked_lemma, reading.parts):
                    kinds.setdefault(part, PART)
            for reading in readings if bases else ():
                for base in reading.bases:
                    kinds.setdefault(base.lower(), BASE)
            terms += [Term(term, starts[token], starts[token] + len(form), position, kinds[term]) for term in kinds]
        return terms

    def _find_parts(self, lemma: str, marked_lemma: str, parts: tuple[str, ...]) -> list[str]:
        """Each part, and each run of parts as a lemma of its own: teko, tekoäly, äly, älyasetus, asetus."""
        pieces = marked_lemma.split(BOUNDARY)
        if len(pieces) != len(parts) or len(parts) == 1:
            pieces = list(parts := tuple(lemma.split("-")))  # A name has no parts of its own.
        pieces = [piece.strip() for piece in pieces]
        lemmas = [self._lemma_of(piece) if piece == part else part for piece, part in zip(pieces, parts, strict=True)]
        lemmas[-1] = parts[-1]
        starts = list(_starts(lemma, pieces))
        runs = [
            lemma[starts[first] : starts[last]] + lemmas[last]
            for first in range(len(pieces))
            for last in range(first, min(len(pieces), first + _LONGEST_RUN))
            if last - first < len(pieces) - 1
        ]
        return [run.strip().lower() for run in runs if any(map(str.isalnum, run))]

    def _lemma_of(self, piece: str) -> str:
        """A listed compound has its first parts as they are spelled, which may be inflected or bound."""
        known = [each for word in (piece, piece + "-") for each in self.decoder.readings(word) if not each.guessed]
        nouns = [reading for reading in known if reading.pos == "NOUN"]
        likeliest = min(nouns, key=lambda reading: reading.weight - 3 * (reading.lemma == piece), default=None)
        return likeliest.lemma.rstrip("-") if likeliest else piece


def query_terms(batch: Batch, text: int) -> list[list[str]]:
    """A word that is likely enough to be in its dictionary form means that word alone: tehtävä is not tehdä."""
    cohorts, forms, words = Cohorts(batch.decoder, *batch.undecoded(text)), batch.forms(text), []
    tokens = _words(forms)
    for token in tokens:
        form = forms[token].lower()
        likely = _likely(form, cohorts, token, LIKELY_ENOUGH if len(tokens) > 1 else _LIKELY_ALONE, False)
        if any(reading.lemma.lower() == form and not reading.guessed for reading in likely):
            words.append([form])
        else:
            words.append(list(_lemmas(form, _likely(form, cohorts, token, LIKELY_ENOUGH, True))))
    return words


def _words(forms: list[str]) -> list[int]:
    return [token for token, form in enumerate(forms) if form.isalpha() or any(map(str.isalnum, form))]


def _lemmas(form: str, readings: list[Reading]) -> dict[str, str]:
    """Each with its kind."""
    kinds = {} if readings else {form.lower(): LEMMA}
    for reading in readings:
        kinds.setdefault(reading.lemma.lower(), ALTERNATIVE if kinds else LEMMA)
    if readings and readings[0].guessed:
        kinds.setdefault(form.lower(), ALTERNATIVE)  # It may not be inflected at all.
    return kinds


def _starts(lemma: str, pieces: list[str]) -> Iterator[int]:
    end = 0
    for piece in pieces:
        start = max(lemma.find(piece, end), end)
        end = start + len(piece)
        yield start


def _likely(form: str, cohorts: Cohorts, token: int, least: float, is_query: bool) -> list[Reading]:
    """The best reading of each lemma that is likely enough, the chosen one first."""
    readings, shares = cohorts.decoder.readings(cohorts.words[token]), cohorts.shares(token)
    if len(shares) < 2:
        return readings[: len(shares)]
    best: dict[str, Reading] = {}
    totals: dict[str, float] = {}
    for rank in sorted(range(len(shares)), key=shares.__getitem__, reverse=True):
        lemma = readings[rank].lemma.lower()
        best.setdefault(lemma, readings[rank])
        totals[lemma] = totals.get(lemma, 0.0) + shares[rank]
    chosen = next(iter(best.values()))
    enough = least * sum(shares) / (_DOUBT_OF_GUESSES if chosen.guessed else 1)
    # People search by dictionary forms, however rare those are in running text.
    asked = form.lower() if is_query else ""
    return [each for lemma, each in best.items() if each is chosen or totals[lemma] >= enough or lemma == asked]
