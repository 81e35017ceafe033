"""What the review tab shows: a sentence with its cohorts, and the way to the next."""

from collections.abc import Sequence
from typing import Any

from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline.render import cohort_table
from spacy_twolevel.review.adviser import Adviser, is_reviewed
from spacy_twolevel.review.choices import Decision, says
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.editing.mending import FORMER_RELATION
from spacy_twolevel.review.tagset import Tagset
from spacy_twolevel.review.worklist import SentenceSummary, Worklist
from spacy_twolevel.runtime.reading import Reading

View = dict[str, Any]

_LISTED = 50


class Desk:
    """A corpus with all that is known of it. `rank` is a place in the order of work, and `sentence` one in the file."""

    def __init__(self, corpus: CorpusFile, adviser: Adviser, doubtful_below: float) -> None:
        self.corpus, self.adviser = corpus, adviser
        self.worklist = Worklist(corpus, adviser, doubtful_below)
        self.tagset = Tagset(adviser.pipeline.morphology.settings, self.worklist.counts)

    def summary(self, sentence: int, word: int = 0) -> SentenceSummary:
        summaries = self.worklist.summaries
        if not (0 <= sentence < len(summaries) and 0 <= word < len(summaries[sentence].labels)):
            raise TwolevelError(f"the corpus has no word {word + 1} in sentence {sentence + 1}; reload the page")
        return summaries[sentence]

    def view(self, rank: int | None = None, word: int | None = None, sentence: int | None = None) -> View:
        """One sentence with all around it: by default, the first that awaits a decision."""
        order = self.worklist.order
        if sentence is not None:
            return self.show(self.summary(sentence), word)
        return self.next_open(0) if rank is None else self.show(order[max(0, min(rank, len(order) - 1))], word)

    def next_open(self, rank: int) -> View:
        order = self.worklist.order
        return self.show(next(self.worklist.open_from(rank % len(order)), order[rank % len(order)]))

    def skip(self, sentence: int, word: int) -> View:
        """The next doubtful word after this one, wherever it is."""
        summary = self.summary(sentence, word)
        waiting = self._waiting(summary)
        if self.worklist.in_document_order:
            later = [number for number in waiting if number > word]
        else:
            later = waiting[waiting.index(word) + 1 :] if word in waiting else waiting
        if later:
            return self.show(summary, later[0])
        if not self.worklist.open:
            raise TwolevelError("no doubtful token is left")
        return self.next_open(self.worklist.order.index(summary) + 1)

    def go_to(self, id: str) -> View:
        """A sentence with no id goes by its number in the file."""
        for number, summary in enumerate(self.worklist.summaries, 1):
            if (summary.id or str(number)) == id.strip():
                return self.show(summary)
        raise TwolevelError(f"no sentence has the id {id.strip()!r}")

    def reorder(self, by_document: bool, sentence: int, word: int) -> View:
        self.worklist.in_document_order = by_document
        return self.view(sentence=sentence, word=word)

    def retrain(self) -> View:
        """Learns from the decisions so far, and orders what is left by the new confidences."""
        summaries = self.worklist.summaries
        taught = [index for index, summary in enumerate(summaries) if any(label.reviewed for label in summary.labels)]
        self.adviser.retrain(map(self.corpus.sentence, taught))
        self.worklist.assess(range(len(summaries)))
        self.worklist.sort()
        return self.view()

    def show(self, summary: SentenceSummary, word: int | None = None) -> View:
        work, history = self.worklist, self.corpus.history
        rank, index = work.order.index(summary), work.summaries.index(summary)
        sentence, by_doubt = self.corpus.sentence(index), summary.by_doubt()
        # One page of the list, with a sentence of the pages before and after it to step to.
        first = rank - rank % _LISTED
        page = range(max(first - 1, 0), min(first + _LISTED + 1, len(work.order)))
        return {
            "rank": rank,
            "sentence": index,
            "id": summary.id or str(index + 1),
            "words": self._words(sentence, summary),
            "by_doubt": by_doubt,
            "word": [*self._waiting(summary), *by_doubt][0] if word is None else max(0, min(word, len(by_doubt) - 1)),
            "list": [{"rank": at, "text": work.order[at].excerpt, "open": len(work.order[at].open)} for at in page],
            "by_document": work.in_document_order,
            "sentences": len(work.order),
            "open": work.open,
            "reviewed": work.reviewed,
            "can_undo": bool(history.done),
            "can_redo": bool(history.undone),
            "revision": self.corpus.revision,
        }

    def _waiting(self, summary: SentenceSummary) -> list[int]:
        return sorted(summary.open) if self.worklist.in_document_order else summary.open

    def _words(self, sentence: Sentence, summary: SentenceSummary) -> list[dict[str, Any]]:
        (analyzed,) = self.adviser.analyze([sentence])
        multiwords = {}
        for row in sentence.rows:
            if "-" in row.id:
                first, last = map(int, row.id.split("-"))
                multiwords.update(dict.fromkeys(range(first - 1, min(last, len(summary.labels))), row.form))
        return [
            {
                "form": row.form,
                "space": space,
                "multiword": multiwords.get(number, ""),
                "confidence": summary.confidences[number],
                "open": number in summary.open,
                "reviewed": is_reviewed(row),
                "xpos": row.xpos.removeprefix(EMPTY),
                "relation": row.deprel.removeprefix(EMPTY),
                "former_relation": row.get(FORMER_RELATION) or "",
                **self._readings(row, analyzed.cohort(number)),
            }
            for number, (row, space) in enumerate(zip(sentence.words, sentence.spaces, strict=True))
        ]

    def _readings(self, row: Row, cohort: Sequence[Reading]) -> dict[str, Any]:
        fault = ""
        try:
            cohort = self.adviser.cohort(row, cohort)
        except TwolevelError as error:
            fault = str(error)
        chosen = next((i for i, found in enumerate(cohort) if says(row, found.lemma, found.pos, found.feats)), None)
        lemma, pos, feats = (value if value != EMPTY else "" for value in (row.lemma, row.upos, row.feats))
        deep = "" if chosen is None else cohort[chosen].deep
        return {
            "current": Decision(row.lemma if row.form == EMPTY else lemma, pos, feats, deep)._asdict(),
            "choices": [self.tagset.choice(reading)._asdict() for reading in cohort],
            "table": cohort_table(cohort, chosen),
            "fault": fault,
        }
