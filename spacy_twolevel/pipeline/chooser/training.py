"""From labelled Docs to a model."""

import os
import random
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy
from spacy.tokens import Doc, Token

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.morphology.records import parse_record
from spacy_twolevel.pipeline.chooser.candidates import Candidates
from spacy_twolevel.pipeline.chooser.conventions import Conventions
from spacy_twolevel.pipeline.chooser.evidence import Label, distance, same_lemma
from spacy_twolevel.pipeline.chooser.learner import Learner, Lesson
from spacy_twolevel.pipeline.chooser.model import Model
from spacy_twolevel.pipeline.tokens import Tokens, batches
from spacy_twolevel.progress import report

EPOCHS = int(os.environ.get("EPOCHS", 6))
MODEL_SIZE = 1 << int(os.environ.get("BITS", 19))

_FOREIGN_IMPORTANCE = float(os.environ.get("FOREIGN", 0.6))
_DOCS_AT_ONCE = 256


def label_of(token: Token) -> Label:
    return Label(token.lemma_, token.pos_, str(token.morph) or "_" * token.has_morph())


class Trainer:
    """Improves a copy of a model, or else a new one."""

    def __init__(self, analyzer: Any, guess: bool, start: Model | None) -> None:
        self.model = Model(start.features, start.weights[:]) if start else Model.untrained(MODEL_SIZE)
        self._candidates = Candidates(self.model, training=True)
        self._tokens = Tokens(analyzer, guess, self._candidates)
        self._learner = Learner(self._candidates)
        self._verdicts: dict[tuple[int, Label, Conventions | None], tuple[list[bool], int]] = {}

    def lessons(self, docs: Iterable[Doc], conventions: Conventions | None = None) -> Iterator[Lesson]:
        """The sentences that have any labels. With `conventions`, those are not in the conventions to be learned."""
        for batch in batches(docs, _DOCS_AT_ONCE):
            self._tokens.read(batch)
            labels = [label_of(token) for doc in batch for token in doc]
            words, tokens = self._tokens.sentence_words.as_array(), self._tokens.sentence_tokens.as_array()
            for first, end in pairwise(self._tokens.sentence_starts.as_array()):
                if any(any(labels[token]) for token in tokens[first:end]):
                    verdicts = [self._verdict(words[n], labels[tokens[n]], conventions) for n in range(first, end)]
                    allowed = IntVector(right for rights, _ in verdicts for right in rights)
                    covered = IntVector(covered for _, covered in verdicts)
                    yield Lesson(IntVector(words[first:end]), allowed, covered, conventions is not None)

    def learn(self, lessons: Iterable[Lesson]) -> float:
        """One pass, which gives its loss."""
        return sum(self._learner.learn(lesson, _FOREIGN_IMPORTANCE if lesson.foreign else 1.0) for lesson in lessons)

    def fit(self, lessons: list[Lesson], epochs: int | None = None, seed: int = 0) -> None:
        """Several passes. The weights end as their mean over the later ones, which is steadier than the last."""
        epochs = EPOCHS if epochs is None else epochs
        if not epochs:
            return
        weights, shuffler = numpy.frombuffer(self.model.weights, numpy.int16), random.Random(seed)
        total = numpy.zeros(len(weights))
        for epoch in range(epochs):
            report("Training", epoch, epochs)
            self.learn(shuffler.sample(lessons, len(lessons)))
            if epoch >= epochs // 2:
                total += weights
        weights[:] = numpy.rint(total / (epochs - epochs // 2))
        self._learner = Learner(self._candidates)

    def _verdict(self, word: int, label: Label, conventions: Conventions | None) -> tuple[list[bool], int]:
        """The word's part of a lesson's `allowed` and `covered`."""
        key = word, label, conventions
        if key not in self._verdicts:
            readings = parse_record(self._candidates.table.records[word])
            if not readings:
                self._verdicts[key] = [True], -1
            elif conventions:
                self._verdicts[key] = conventions.allowed(readings, label), -1
            else:
                distances = [distance(reading, label) for reading in readings]
                covered = any(same_lemma(reading, label) and label.pos in ("", reading.pos) for reading in readings)
                self._verdicts[key] = [cost == min(distances) for cost in distances], covered if label.lemma else -1
        return self._verdicts[key]
