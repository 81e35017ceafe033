"""What is assumed of a word that is listed with no word on how it inflects. Nothing that it had is taken away."""

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from spacy_twolevel.compiler.analogy import Analogies
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.words import BOUNDARY, PLURAL, PREFIX, Word
from spacy_twolevel.morphology.word_lists.revision import Revision
from spacy_twolevel.runtime.reading import Reading

_MOST_CLASSES, _LEAST_SHARE, _CLASSES_TRIED = 3, 0.08, 8
_SHORT_WORD = 2
"""Each letter beyond these allows one more class: the stems of a very short word turn up in many others."""
_SURE_HEAD, _LIKELY_HEAD = 5, 4
"""The lengths from which a known word at a lemma's end is taken for its last part."""
_DOUBTED = 2.0
"""What a guessed class weighs more where the word seems to be a compound, or is seldom of that part of speech."""
_NOMINALS = ("NOUN", "PROPN", "ADJ")


class Assumption(NamedTuple):
    row: Word
    reason: str
    added: list[Word]
    removed: list[Word] = []  # noqa: RUF012


class BareWords:
    def __init__(self, revision: Revision, analogies: Analogies) -> None:
        self._revision, self._analogies, self._analyze = revision, analogies, revision.composed.analyze
        self._votes = revision.composed.votes

    def assume(self, row: Word, weight: float) -> Assumption:
        """`weight` is that of the list's words."""
        if listed := self._listed(row.lemma, row.pos):
            lightest = min(word.weight for word in listed)
            gain = lightest - (row.weight or min(weight, lightest))
            changed = [
                word._replace(weight=round(word.weight - gain, 2), tags=row.tags or word.tags) for word in listed
            ]
            return Assumption(row, "listed", changed, listed)
        insists = bool(row.weight or row.tags)
        readings = [reading for reading in self._analyze(row.lemma, False) if _is_of(reading.pos, row.pos)]
        own = next((reading for reading in readings if reading.lemma == row.lemma), None)
        if not (own or row.pos or insists) and row.lemma.islower() and readings and len(readings[0].parts) == 1:
            return Assumption(row, f"a form of {readings[0].lemma}", [])
        if own and not insists and own.marked_lemma.split(BOUNDARY) != list(own.parts) and "-" not in row.lemma:
            # An entry would have its first parts as they are spelled, where the grammar gives their lemmas.
            return Assumption(row._replace(pos=own.pos), "made by the grammar", [])
        if own and not insists and not self._listed(own.parts[-1], own.pos):
            return Assumption(row._replace(pos=own.pos), "made by the grammar", [])
        reason, words = self._classes(row._replace(pos=own.pos, weight=0) if own else row._replace(weight=0), own)
        if not words:
            raise TwolevelError(f"no class of the grammar fits {row.lemma!r} as a {row.pos or 'word'}", row.position)
        lightest = min(word.weight for word in words)
        base = (row.weight or weight) - lightest
        return Assumption(row, reason, [word._replace(weight=round(base + word.weight, 1)) for word in words])

    def candidates(self, row: Word) -> Iterator[Word]:
        """The word in every class that fits it, the likeliest first, for example forms to choose among."""
        start, _, last = row.lemma.rpartition(" ")
        likely = [pos for pos, _ in self._parts_of_speech(row._replace(lemma=last))]
        for pos in [row.pos] if row.pos else dict.fromkeys([*likely, *self._votes.parts_of_speech]):
            others = (Word(last, pos, inflection) for inflection in self._votes.all_classes(pos))
            tried = set()
            for model in chain((word for word, _ in self._votes.shares(last, pos)), others):
                word = model._replace(lemma=row.lemma, head=last * bool(start))
                if word.inflection not in tried and self._analogies.fits(word):
                    yield word
                tried.add(word.inflection)

    def _listed(self, lemma: str, pos: str) -> list[Word]:
        words = [word for word in self._revision.words_of(lemma) if word.inflection != PREFIX]
        return [word for word in words if _is_of(word.pos, pos)]

    def _classes(self, row: Word, own: Reading | None) -> tuple[str, list[Word]]:
        """Their weights only rank them."""
        if " " in row.lemma:
            return "by its last word", self._phrase(row)
        later = own.marked_lemma.split(BOUNDARY)[1:] if own else []
        head = BOUNDARY.join(later) or self._analogies.last_part(row)
        last = head.rpartition(BOUNDARY)[2]
        fit = self._analogies.first_part_fit(row.lemma.removesuffix(head.replace(BOUNDARY, "")))
        by_head: list[Word] = []
        if head and (later or len(last) >= _LIKELY_HEAD or fit > 1):
            by_head = self._by_head(row, head, last)
        if by_head and (fit > 3 or (len(last) >= _SURE_HEAD and (fit or later))):
            return f"by its last part, {last}", by_head
        guessed = list(self._guessed(row))
        if not by_head:
            return "guessed", guessed
        more = [word._replace(weight=word.weight + _DOUBTED) for word in guessed]
        return f"by its last part, {last}, or guessed", by_head + more

    def _by_head(self, row: Word, head: str, last: str) -> list[Word]:
        try:
            words = self._analogies.settle(row._replace(head=last))
        except TwolevelError:
            return []
        if not row.pos and row.lemma[0].isupper() and row.lemma[1:].islower() and "-" not in row.lemma:
            words = [word._replace(pos="PROPN") if word.pos == "NOUN" else word for word in words]
        words = [word._replace(head=head) if BOUNDARY in head else word for word in words]
        return [word for word in words if _is_of(word.pos, row.pos) and self._analogies.fits(word)]

    def _phrase(self, row: Word) -> list[Word]:
        """The last word inflects. An adjective before it may agree with it."""
        start, _, last = row.lemma.rpartition(" ")
        models = self._listed(last, row.pos) or self._listed(last, "") or self._listed(last.lower(), "")
        models = [model for model in models if model.pos in (row.pos, *_NOMINALS)]
        is_name = last[0].isupper() or start[0].isupper()
        pos = row.pos or ("PROPN" if is_name else "")
        if models:
            likeliest = min(models, key=lambda model: (model.pos != pos, model.weight)).pos
            models = [model for model in models if model.pos == likeliest]
        else:
            alone = row._replace(lemma=last, pos="NOUN" if pos == "PROPN" and last.islower() else pos)
            models = self._by_head(alone, last, last) or self._classes(alone, None)[1]
        first = self._agreeing_class(start.rpartition(" ")[2].lower())
        words = [
            row._replace(pos=pos or model.pos, inflection=model.inflection, weight=model.weight, head=last, first=first)
            for model in models
        ]
        return [word for each in words if (word := self._fitting(each, each._replace(first="")))]

    def _agreeing_class(self, text: str) -> str:
        """That of an adjective in its dictionary form, or in the plural of that."""
        if listed := self._listed(text, "ADJ"):
            return listed[0].inflection
        for reading in self._analyze(text, False):
            if reading.pos == "ADJ" and "Case=Nom" in reading.feats:
                for word in self._listed(reading.lemma, "ADJ") or self._guessed(Word(reading.lemma, "ADJ", "")):
                    inflection = word.inflection + f" {PLURAL}" * (reading.lemma != text)
                    if self._analogies.fits(Word(text, "ADJ", inflection)):
                        return inflection
        return ""

    def _fitting(self, *words: Word) -> Word | None:
        return next(filter(self._analogies.fits, words), None)

    def _guessed(self, row: Word) -> Iterator[Word]:
        for pos, doubt in self._parts_of_speech(row):
            tried = islice(self._votes.shares(row.lemma, pos), _CLASSES_TRIED)
            best, kept = 0.0, 0
            for model, share in tried:
                if kept == min(_MOST_CLASSES, max(1, len(row.lemma) - _SHORT_WORD)) or share < _LEAST_SHARE * best:
                    break
                word = row._replace(pos=pos, inflection=model.inflection, tags=row.tags or model.tags)
                if self._analogies.fits(word):
                    best, kept = best or share, kept + 1
                    yield word._replace(weight=doubt + math.log(best / share))

    def _parts_of_speech(self, row: Word) -> list[tuple[str, float]]:
        """Each with what it weighs more than the likeliest. Most new words are nouns, so that is always one."""
        known = self._votes.parts_of_speech
        if row.pos or "NOUN" not in known:
            return [(row.pos or next(iter(known), ""), 0.0)]
        if not row.lemma.islower() and "PROPN" in known:
            return [("PROPN", 0.0)]
        guesses = (reading.pos for reading in self._analyze(row.lemma, True) if reading.lemma == row.lemma)
        likeliest = next((pos for pos in guesses if pos in ("NOUN", "ADJ", "VERB")), "NOUN")
        return [(likeliest, 0.0)] + [("NOUN", _DOUBTED)] * (likeliest != "NOUN")


def _is_of(pos: str, wanted: str) -> bool:
    """Whoever lists a word that the grammar has only as a foreign one wants it to inflect."""
    return pos == wanted if wanted else pos != "X"
