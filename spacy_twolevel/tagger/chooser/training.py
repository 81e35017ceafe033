"""From labelled tokens to a model."""

import random
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chains import Chains
from spacy_twolevel.tagger.chooser.conventions import Conventions
from spacy_twolevel.tagger.chooser.evidence import NO_EVIDENCE, Evidence, distance, same_lemma
from spacy_twolevel.tagger.chooser.learner import Instance, Learner
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.word_cache import FORGOTTEN
from spacy_twolevel.tagger.workspace import Workspace

EPOCHS = 5
MODEL_SIZE = 1 << 19

_FOREIGN_IMPORTANCE = 0.6
_FORGETTING = 0.5
_RARE_WEIGHT = 11
_SHARED_END = 4
_OPEN_CLASSES = ("NOUN", "PROPN", "ADJ", "VERB")


class Trainer:
    """Improves a copy of a model, or else a new one. Its batches come from its `workspace`."""

    def __init__(self, transducers: Transducers, options: Options, start: Model | None) -> None:
        self.model = Model(start.features, start.weights[:]) if start else Model.untrained(MODEL_SIZE)
        self.workspace = Workspace(transducers, self.model, options, training=True)
        self._cache, self._candidates = self.workspace.cache, self.workspace.candidates
        self._learner = Learner(self._candidates, self.model.weights)
        self._chance, self._twins = random.Random(0), dict[int, int]()
        self._marked: frozenset[str] = frozenset()
        self._verdicts: dict[tuple[int, Evidence, Conventions | None], tuple[list[bool], int]] = {}

    def instances(
        self, batch: Batch, conventions: Conventions | None = None, continued: bool = False
    ) -> Iterator[Instance]:
        """The sentences that have any evidence. With `conventions`, that is not in the conventions to be learned.

        A feature that the batch never gives is unknown rather than absent. A batch that is `continued` from the last
        one also counts what those gave.
        """
        marked = frozenset("|".join({label.feats for label in batch.evidence.values()}).split("|"))
        if not (continued and marked <= self._marked):
            self._marked, self._verdicts = marked | self._marked if continued else marked, {}
        chains = Chains()
        chains.read(batch)
        all_words, tokens = chains.words.as_array(), chains.tokens.as_array()
        for first, end in pairwise(chains.starts.as_array()):
            words = list(all_words[first:end])
            labels = [_as_meant(batch.evidence.get(token, NO_EVIDENCE)) for token in tokens[first:end]]
            if any(map(any, labels)):
                others = list(map(self._forgotten, words))
                self._cache.look_up()
                self._candidates.describe()
                instance = self._instance(words, labels, conventions)
                yield (
                    instance if others == words else instance._replace(twin=self._instance(others, labels, conventions))
                )

    def learn(self, instances: Iterable[Instance]) -> float:
        """One pass, which gives its loss."""
        loss = 0.0
        for instance in instances:
            if instance.twin and self._chance.random() < _FORGETTING:
                instance = instance.twin
            loss += self._learner.learn(instance, _FOREIGN_IMPORTANCE if instance.foreign else 1.0)
        return loss

    def fit(self, instances: list[Instance], epochs: int | None = None, seed: int = 0) -> None:
        """Several passes. The weights end as their mean over the later ones, which is steadier than the last."""
        epochs = EPOCHS if epochs is None else epochs
        if not epochs:
            return
        self._chance.seed(seed)
        weights = numpy.frombuffer(self.model.weights, numpy.int16)
        total = numpy.zeros(len(weights))
        for epoch in range(epochs):
            report("Training", epoch, epochs)
            self.learn(self._chance.sample(instances, len(instances)))
            if epoch >= epochs // 2:
                total += weights
        weights[:] = numpy.rint(total / (epochs - epochs // 2))
        self._learner = Learner(self._candidates, self.model.weights)

    def _forgotten(self, word: int) -> int:
        """A rare word as the guesser alone reads it. New text has more unknown words than the lexicon's authors saw."""
        if word not in self._twins:
            self._twins[word] = word
            if self._cache.table.is_known(word) and self._cache.labels(word)[0].pos in _OPEN_CLASSES:
                weight, parts = self._cache.lightest(word)
                if weight > _RARE_WEIGHT and parts == 1:  # An unknown compound is still read by its parts.
                    self._twins[word] = self._cache.forms.number_text(self._cache.forms.texts[word], FORGOTTEN)
        return self._twins[word]

    def _instance(self, words: list[int], labels: list[Evidence], conventions: Conventions | None) -> Instance:
        verdicts = [self._verdict(word, label, conventions) for word, label in zip(words, labels, strict=True)]
        allowed = IntVector(right for rights, _ in verdicts for right in rights)
        # The words that stayed unknown though the lexicon was grown from this text are harder than new ones, and the
        # forgotten ones, which the guesser was made from, are easier. So trust is learned from both.
        covered = IntVector(found for _, found in verdicts)
        return Instance(IntVector(words), allowed, covered, conventions is not None)

    def _verdict(self, word: int, label: Evidence, conventions: Conventions | None) -> tuple[list[bool], int]:
        """The word's part of an instance's `allowed` and `covered`."""
        key = word, label, conventions
        if key not in self._verdicts:
            readings = self._cache.labels(word)
            if not readings:
                self._verdicts[key] = [True], -1
            elif conventions:
                self._verdicts[key] = conventions.allowed(readings, label), -1
            else:
                distances = [distance(reading, label, self._marked) for reading in readings]
                covered = any(same_lemma(reading, label) and label.pos in ("", reading.pos) for reading in readings)
                is_telling = label.lemma and (covered or not _is_near(readings, label))
                self._verdicts[key] = [cost == min(distances) for cost in distances], covered if is_telling else -1
        return self._verdicts[key]


def _as_meant(label: Evidence) -> Evidence:
    """Where a word has no lemma, having no features more likely says that nobody gave them."""
    return label._replace(feats="") if not label.lemma and label.feats == "_" else label


def _is_near(readings: list[Evidence], label: Evidence) -> bool:
    """Treebanks differ in how they write the first parts of a compound, so that is no sign of a wrong reading."""
    last_part = label.lemma[-_SHARED_END:]
    return len(label.lemma) > 2 * _SHARED_END and any(
        lemma.endswith(last_part) and pos == label.pos for lemma, pos, _ in readings
    )
