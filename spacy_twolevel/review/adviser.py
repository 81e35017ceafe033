"""What the grammar and its chooser make of the corpus's sentences."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.choices import says
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.chooser.training import Trainer


class Adviser:
    """Gives the cohorts to choose from, and says which words are doubtful."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._model: bytes | None = None
        self.use(pipeline)

    def use(self, pipeline: Pipeline) -> None:
        """What has been learned by retraining stays."""
        self.given = self.pipeline = pipeline
        if self._model:
            engine = pipeline.morphology
            retrained = Engine(
                replace(engine.compiled, chooser=self._model), engine.transducers.plan, engine.transducers
            )
            self.pipeline = Pipeline(retrained, pipeline.options)

    def analyze(self, sentences: Sequence[Sentence]) -> list[Annotated]:
        return self.pipeline.annotate(list(map(Passage.of_sentence, sentences)), RunSettings(overwrite=True))

    def confidences(self, sentences: Sequence[Sentence]) -> list[list[float]]:
        """Those that the file gives; or else the chooser's, and 0 where it disagrees with the file."""
        stored = [list(map(_stored_confidence, sentence.words)) for sentence in sentences]
        if self._model:  # A stored 0 marks a word that an edit has made, which stays doubtful.
            stored = [[None if confidence else confidence for confidence in given] for given in stored]
        found = iter(self.analyze([s for s, given in zip(sentences, stored, strict=True) if None in given]))
        return [
            _completed(given, sentence, next(found) if None in given else None)
            for sentence, given in zip(sentences, stored, strict=True)
        ]

    def cohort(self, row: Row, analyzed: Sequence[Reading]) -> Sequence[Reading]:
        """The file's stands, unless the chooser has been retrained or the word added to the lexicon."""
        stored = misc.decode_cohort(value) if (value := row.get(misc.COHORT)) else ()
        outdated = self._model or (stored and stored[0].guessed and analyzed and not analyzed[0].guessed)
        return analyzed if outdated or not stored else stored

    def retrain(self, sentences: Iterable[Sentence]) -> None:
        """From the reviewed words alone, and from the grammar's own model each time."""
        engine = self.given.morphology
        start = Model.from_bytes(engine.compiled.chooser) if engine.compiled.chooser else None
        trainer = Trainer(engine.transducers, self.given.options, start)
        batch = trainer.workspace.new_batch()
        for sentence in sentences:
            for row in sentence.words:
                if not is_reviewed(row):
                    row.lemma = row.upos = row.feats = EMPTY
            self.given.add(Passage.of_sentence(sentence), trainer.workspace, batch, RunSettings())
        instances = list(trainer.instances(batch))
        if not instances:
            raise TwolevelError("there is no decision to learn from yet")
        trainer.fit(instances)
        self._model = trainer.model.to_bytes()
        self.use(self.given)


def is_reviewed(word: Row) -> bool:
    return word.get(misc.REVIEWED) == "Yes"


def _completed(stored: list[float | None], sentence: Sentence, found: Annotated | None) -> list[float]:
    if not found:
        return [confidence or 0.0 for confidence in stored]
    columns = zip(stored, sentence.words, found.confidences, found.lemmas, found.pos, found.feats, strict=True)
    return [
        given if given is not None else confidence * (row.upos == EMPTY or says(row, lemma, pos, feats or ""))
        for given, row, confidence, lemma, pos, feats in columns
    ]


def _stored_confidence(word: Row) -> float | None:
    try:
        confidence = float(word.get(misc.CONFIDENCE) or "nan")
    except ValueError:
        return None
    return confidence if 0 <= confidence <= 1 else None
