"""What the review tab shows and does: the order of work, a sentence's cohorts, and decisions."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from spacy_twolevel import progress
from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Row, sort_features
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline.render import cohort_table
from spacy_twolevel.review.choices import Decision
from spacy_twolevel.review.corpus_file import CorpusFile, Place
from spacy_twolevel.runtime.reading import Reading

_LISTED = 50
_EXCERPT = 120
_MARK = "#"
_UNMARKED = str.maketrans("", "", "#-")  # A compound mark can stand for a hyphen.


class Desk:
    def __init__(self, corpus: CorpusFile, pipeline: Pipeline, doubtful_below: float) -> None:
        self.corpus = corpus
        self.pipeline = pipeline
        self.doubtful_below = doubtful_below
        self._confidences = [self._assess(index) for index in range(len(corpus.words))]
        self._open = [self._open_words(index) for index in range(len(corpus.words))]
        # The order is settled once, so that the list does not shift under the reviewer.
        self._order = sorted(range(len(corpus.words)), key=lambda index: min(self._confidences[index]))
        self._rank = {index: rank for rank, index in enumerate(self._order)}
        self._places: dict[str, list[Place]] = defaultdict(list)
        self._reviewed = 0
        self._marks_compounds = False
        for index, words in enumerate(corpus.words):
            for number, word in enumerate(words):
                self._places[word.form.lower()].append((index, number))
                self._reviewed += _is_reviewed(word)
                self._marks_compounds |= _MARK in word.lemma and _MARK not in word.form

    def _analyze(self, index: int) -> Annotated:
        passage = Passage.of_sentence(self.corpus.sentences[index])
        return self.pipeline.annotate([passage], RunSettings(overwrite=True))[0]

    def _assess(self, index: int) -> list[float]:
        """The confidences that the file gives; or else the pipeline's, and 0 where it disagrees with the file."""
        progress.report("finding the doubtful tokens", index, len(self.corpus.words))
        words = self.corpus.words[index]
        stored = [_stored_confidence(word) for word in words]
        if None not in stored:
            return [confidence or 0.0 for confidence in stored]
        found = self._analyze(index)
        return [
            confidence if row.upos == EMPTY or _says(row, lemma, pos, feats or "") else 0.0
            for row, confidence, lemma, pos, feats in zip(
                words, found.confidences, found.lemmas, found.pos, found.feats, strict=True
            )
        ]

    def _open_words(self, index: int) -> list[int]:
        """The doubtful or unannotated words that await a decision, least certain first."""
        confidences = self._confidences[index]
        waiting = [
            number
            for number, word in enumerate(self.corpus.words[index])
            if (confidences[number] < self.doubtful_below or word.upos == EMPTY) and not _is_reviewed(word)
        ]
        return sorted(waiting, key=confidences.__getitem__)

    def view(self, rank: int | None = None, word: int | None = None) -> dict[str, Any]:
        """The sentence at `rank` in the order of work, or the first that awaits a decision, with all around it."""
        rank = self._next_open(0) if rank is None else max(0, min(rank, len(self._order) - 1))
        index = self._order[rank]
        sentence, confidences = self.corpus.sentences[index], self._confidences[index]
        by_doubt = sorted(range(len(confidences)), key=confidences.__getitem__)
        cohorts = list(map(self._analyze(index).cohort, range(len(confidences))))
        # One page of the list, with a sentence of the pages before and after it to step to.
        first = rank - rank % _LISTED
        page = range(max(first - 1, 0), min(first + _LISTED + 1, len(self._order)))
        return {
            "rank": rank,
            "sentence": index,
            "id": sentence.comment("sent_id") or str(index + 1),
            "words": [
                self._word((index, number), cohorts[number], space) for number, space in enumerate(sentence.spaces)
            ],
            "by_doubt": by_doubt,
            "word": [*self._open[index], *by_doubt][0] if word is None else word,
            "list": [self._listed(listed) for listed in page],
            "sentences": len(self._order),
            "open": sum(map(len, self._open)),
            "reviewed": self._reviewed,
            "can_undo": self.corpus.can_undo,
        }

    def _next_open(self, rank: int) -> int:
        ranks = (other % len(self._order) for other in range(rank, rank + len(self._order)))
        return next((other for other in ranks if self._open[self._order[other]]), rank)

    def _listed(self, rank: int) -> dict[str, Any]:
        index = self._order[rank]
        text = self.corpus.sentences[index].comment("text") or " ".join(word.form for word in self.corpus.words[index])
        return {"rank": rank, "text": text[:_EXCERPT], "open": len(self._open[index])}

    def _word(self, place: Place, analyzed: Sequence[Reading], space: bool) -> dict[str, Any]:
        index, number = place
        row = self.corpus.row(place)
        cohort, fault = analyzed, ""
        try:
            stored = misc.decode_cohort(value) if (value := row.get(misc.COHORT)) else ()
        except TwolevelError as error:
            stored, fault = (), str(error)
        # The file's cohort stands, unless the word has since been added to the lexicon.
        if stored and not (stored[0].guessed and analyzed and not analyzed[0].guessed):
            cohort = stored
        chosen = next(
            (i for i, reading in enumerate(cohort) if _says(row, reading.lemma, reading.pos, reading.feats)), None
        )
        lemma, pos, feats = (value if value != EMPTY else "" for value in (row.lemma, row.upos, row.feats))
        deep = "" if chosen is None else cohort[chosen].deep
        return {
            "form": row.form,
            "space": space,
            "confidence": self._confidences[index][number],
            "open": number in self._open[index],
            "reviewed": _is_reviewed(row),
            "current": Decision(row.lemma if row.form == EMPTY else lemma, pos, feats, deep)._asdict(),
            "choices": [self._choice(reading)._asdict() for reading in cohort],
            "table": cohort_table(cohort, chosen),
            "fault": fault,
        }

    def _choice(self, reading: Reading) -> Decision:
        lemma = reading.marked_lemma if self._marks_compounds else reading.lemma
        return Decision(lemma, reading.pos or "X", reading.feats, reading.deep)

    def decide(self, sentence: int, word: int, lemma: str, pos: str, feats: str, deep: str) -> dict[str, Any]:
        """Settle one word, and go on to the next that is open."""
        place = (sentence, word)
        choice = Decision(lemma, pos, feats, deep).checked()
        was_open = self.corpus.row(place) and word in self._open[sentence]
        self._change([place], choice)
        rank = self._rank[sentence]
        # A correction that the reviewer came upon on the way does not take them from the sentence.
        view = self.view(self._next_open(rank)) if was_open or self._open[sentence] else self.view(rank, word)
        return {**view, "alike": len(self._alike(place, choice))}

    def decide_alike(
        self, sentence: int, word: int, rank: int, lemma: str, pos: str, feats: str, deep: str
    ) -> dict[str, Any]:
        """Give the same choice to the like cases of a word, and go on from `rank`."""
        choice = Decision(lemma, pos, feats, deep).checked()
        places = self._alike((sentence, word), choice)
        if not places:
            raise TwolevelError("no like case is left")
        self._change(places, choice)
        return {**self.view(self._next_open(rank % len(self._order))), "changed": len(places)}

    def _alike(self, place: Place, choice: Decision) -> list[Place]:
        """The unreviewed words spelled the same. A name is given only to those with the same capitals."""
        form = self.corpus.row(place).form
        rows = ((other, self.corpus.row(other)) for other in self._places[form.lower()])
        return [other for other, row in rows if not _is_reviewed(row) and (row.form == form or choice.lemma.islower())]

    def _change(self, places: list[Place], choice: Decision) -> None:
        fresh = sum(not _is_reviewed(self.corpus.row(place)) for place in places)
        self.corpus.change({place: choice.applied_to(self.corpus.row(place)) for place in places})
        self._reviewed += fresh
        self._reopen(places)

    def undo(self) -> dict[str, Any]:
        places = self.corpus.undo()
        self._reviewed -= sum(not _is_reviewed(self.corpus.row(place)) for place in places)
        self._reopen(places)
        sentence, word = places[0]
        return {**self.view(self._rank[sentence], word), "changed": len(places)}

    def _reopen(self, places: list[Place]) -> None:
        for index in {index for index, _ in places}:
            self._open[index] = self._open_words(index)


def _is_reviewed(word: Row) -> bool:
    return word.get(misc.REVIEWED) == "Yes"


def _stored_confidence(word: Row) -> float | None:
    try:
        confidence = float(word.get(misc.CONFIDENCE) or "")
    except ValueError:
        return None
    return confidence if 0 <= confidence <= 1 else None


def _says(word: Row, lemma: str, pos: str, feats: str) -> bool:
    return (
        word.lemma.translate(_UNMARKED) == lemma.translate(_UNMARKED)
        and word.upos == (pos or "X")
        and word.feats == (sort_features(feats) or EMPTY)
    )
