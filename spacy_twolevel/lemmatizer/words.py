"""A word of a text with all that the tagger says of it."""

from dataclasses import dataclass, field, fields
from typing import Any

from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.decoder import Cohorts, RecordDecoder


@dataclass(slots=True)
class TaggedWord:
    """One token of a text, with the reading that was chosen for it. It is `text[start:end]` of that text."""

    text: str
    start: int
    end: int
    sentence_start: bool
    lemma: str
    pos: str
    feats: str
    confidence: float
    _cohorts: Cohorts = field(repr=False, compare=False)
    _number: int = field(repr=False, compare=False)

    @property
    def reading(self) -> Reading | None:
        """The chosen reading in full, if the word has any."""
        return self._cohorts.reading(self._number)

    @property
    def cohort(self) -> list[Reading]:
        """All of the word's readings, the likeliest first."""
        return self._cohorts.cohort(self._number)

    def __reduce__(self) -> tuple[Any, ...]:
        """With its own readings, and not the grammar that finds them."""
        shares = self._cohorts.shares(self._number)
        records = self._cohorts.decoder.records([self._cohorts.words[self._number]])
        shown = [getattr(self, column.name) for column in fields(self) if column.repr]
        return TaggedWord, (*shown, Cohorts(RecordDecoder, records, [0, len(shares)], shares), 0)


def words_of(batch: Batch, text: int) -> list[TaggedWord]:
    cohorts, openers = Cohorts(batch.decoder, *batch.undecoded(text)), set(batch.sentence_starts(text))
    columns = batch.forms(text), batch.starts(text), batch.lemmas(text), batch.categories(text), batch.confidences(text)
    return [
        TaggedWord(form, start, start + len(form), number in openers, lemma, pos, feats, confidence, cohorts, number)
        for number, (form, start, lemma, (pos, feats), confidence) in enumerate(zip(*columns, strict=True))
    ]
