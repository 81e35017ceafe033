"""What is left to do in each sentence, and the order in which sentences are shown."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from sys import intern

from spacy_twolevel import progress
from spacy_twolevel.corpus.conllu import EMPTY, Sentence
from spacy_twolevel.corpus.misc import CONFIDENCE
from spacy_twolevel.review.adviser import Adviser, is_reviewed
from spacy_twolevel.review.choices import WordLabel
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.history import Splice

_BATCH = 500  # sentences
_EXCERPT = 120  # characters
_CONFIDENCE = re.compile(rf"{CONFIDENCE}=[\d.]+")


@dataclass(eq=False, slots=True)
class SentenceSummary:
    """As much of a sentence as ordering and searching need."""

    id: str | None = None
    excerpt: str = ""
    labels: tuple[WordLabel, ...] = ()
    confidences: Sequence[float] = ()
    open: list[int] = field(default_factory=list)
    """The doubtful or unannotated words that await a decision, least certain first."""

    def by_doubt(self) -> list[int]:
        return sorted(range(len(self.labels)), key=self.confidences.__getitem__)

    def urgency(self) -> tuple[bool, float]:
        pairs = zip(self.confidences, self.labels, strict=True)
        return not self.open, min((confidence for confidence, label in pairs if not label.reviewed), default=1)


class Worklist:
    def __init__(self, corpus: CorpusFile, adviser: Adviser, doubtful_below: float) -> None:
        self._corpus, self._adviser, self._doubtful_below = corpus, adviser, doubtful_below
        self._labels: dict[tuple[str, str, str, str, str, bool], WordLabel] = {}
        self.counts: Counter[WordLabel] = Counter()
        self.spelled: dict[str, list[WordLabel]] = defaultdict(list)
        """The labels of each form, by its lower case."""
        self.open = self.reviewed = 0
        self.in_document_order = False
        self.summaries = [SentenceSummary() for _ in corpus.texts]
        self.assess(range(len(self.summaries)))
        self.sort()

    @property
    def order(self) -> list[SentenceSummary]:
        return self.summaries if self.in_document_order else self._by_doubt

    def sort(self) -> None:
        """The order is otherwise left alone, so that the list does not shift under the reviewer."""
        self._by_doubt = sorted(self.summaries, key=SentenceSummary.urgency)

    def assess(self, indexes: Sequence[int]) -> None:
        for start in range(0, len(indexes), _BATCH):
            progress.report("finding the doubtful tokens", start, len(indexes))
            batch = indexes[start : start + _BATCH]
            sentences = list(map(self._corpus.sentence, batch))
            for index, sentence, found in zip(batch, sentences, self._adviser.confidences(sentences), strict=True):
                self._summarize(self.summaries[index], sentence, array("d", found))

    def follow(self, splices: list[Splice]) -> None:
        """Takes in a change that the corpus has been through."""
        reshaped: list[int] = []
        for at, before, after in splices:
            summary, sentence = self.summaries[at], self._corpus.sentence(at)
            same_words = [label.form for label in summary.labels] == [word.form for word in sentence.words]
            if same_words and list(map(_CONFIDENCE.findall, before)) == list(map(_CONFIDENCE.findall, after)):
                self._summarize(summary, sentence, summary.confidences)
                continue
            for gone in self.summaries[at + 1 : at + len(before)]:
                self._count(gone, -1)
                self._by_doubt.remove(gone)
            added, rank = [SentenceSummary() for _ in after[1:]], self._by_doubt.index(summary)
            self.summaries[at + 1 : at + len(before)] = self._by_doubt[rank + 1 : rank + 1] = added
            reshaped += range(at, at + len(after))
        self.assess(reshaped)

    def open_from(self, rank: int) -> Iterator[SentenceSummary]:
        """The sentences that await a decision, round from this place in the order."""
        return (summary for summary in chain(self.order[rank:], self.order[:rank]) if summary.open)

    def _summarize(self, summary: SentenceSummary, sentence: Sentence, confidences: Sequence[float]) -> None:
        self._count(summary, -1)
        words = sentence.words
        cells = [(word.form, word.lemma, word.upos, word.xpos, word.feats, is_reviewed(word)) for word in words]
        labels = [self._labels.get(each) or self._new_label(*each) for each in cells]
        summary.id, summary.labels, summary.confidences = sentence.comment("sent_id"), tuple(labels), confidences
        summary.excerpt = (sentence.comment("text") or " ".join(word.form for word in words))[:_EXCERPT]
        summary.open = [
            number
            for number in summary.by_doubt()
            if (confidences[number] < self._doubtful_below or labels[number].upos == EMPTY)
            and not labels[number].reviewed
            and words[number].deprel != "goeswith"
        ]
        self._count(summary, 1)

    def _new_label(self, form: str, lemma: str, upos: str, xpos: str, feats: str, reviewed: bool) -> WordLabel:
        label = WordLabel(form, lemma, intern(upos), intern(xpos), intern(feats), reviewed)
        self._labels[label] = label
        self.spelled[form.lower()].append(label)
        return label

    def _count(self, summary: SentenceSummary, sign: int) -> None:
        self.open += sign * len(summary.open)
        self.reviewed += sign * sum(label.reviewed for label in summary.labels)
        (self.counts.update if sign > 0 else self.counts.subtract)(summary.labels)
