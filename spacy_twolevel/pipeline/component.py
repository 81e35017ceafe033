"""The spaCy component and its life cycle."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.util import raise_error
from spacy.vocab import Vocab

from spacy_twolevel.errors import TwolevelError, warn
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.morphology.engine import Engine, Words
from spacy_twolevel.morphology.morphology import Morphology
from spacy_twolevel.pipeline import saved_lists
from spacy_twolevel.pipeline.annotations import register_extensions
from spacy_twolevel.pipeline.doc_reader import batches, read_doc
from spacy_twolevel.pipeline.doc_writer import DocWriter
from spacy_twolevel.pipeline.scoring import score
from spacy_twolevel.pipeline.stored_cohorts import KEY
from spacy_twolevel.runtime.storage import load_grammar
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.tagger import Tagger
from spacy_twolevel.text.sentences import ANY_LINES

if TYPE_CHECKING:
    from spacy_twolevel.tagger.chooser.learner import Instance
    from spacy_twolevel.tagger.chooser.training import Trainer

GRAMMAR_FILE, _LEXICONS_FILE = "grammar.twolevel", "lexicons.json"


class TwoLevel(Pipe):
    """Gives each token its cohort, chooses a reading, and sets lemma, part of speech and features."""

    is_trainable = True
    model = None  # Tells spaCy's training loop that there is no Thinc model for it to update.

    def __init__(self, vocab: Vocab, name: str, options: Options, engine: Engine | None = None) -> None:
        self.vocab, self.name, self.options, self.scorer = vocab, name, options, score
        self._engine: Engine | None = None
        self._included: saved_lists.Included = {}
        self._trainer: Trainer | None = None  # Has a newer model than the engine.
        self._tagger: Tagger | None = None
        self._writer: DocWriter | None = None
        self._has_learned = self._has_warned = False
        self._lock = ForkSafeLock()
        register_extensions()
        if engine:
            self._adopt(engine)

    @property
    def morphology(self) -> Morphology:
        """The component's grammar, to analyze, generate and inflect with."""
        return Morphology(self._trained_engine())

    def add_words(self, words: Words) -> None:
        """Take more words, as `Morphology.add_words` does. They are saved with the pipeline."""
        with self._lock:
            tagger = self._current_tagger()
            self._engine = self._trained_engine().with_words(words)
            self._tagger, self._trainer = tagger.for_words_of(self._engine.transducers), None

    def _trained_engine(self) -> Engine:
        """With the chooser as it is now."""
        with self._lock:
            engine = self._loaded_engine()
            if self._trainer and (model := self._trainer.model.to_bytes()) != engine.compiled.chooser:
                self._engine = engine = Engine(
                    replace(engine.compiled, chooser=model, stored=None), self.options.plan, engine.transducers
                )
            return engine

    def _loaded_engine(self) -> Engine:
        with self._lock:
            if not self._engine:
                included = saved_lists.digests(self.options.lexicons)
                self._adopt(self.options.load_engine(), included)
            assert self._engine
            return self._engine

    def _adopt(self, engine: Engine, included: saved_lists.Included | None = None) -> None:
        tagger = Tagger(engine.transducers, self.options)
        with self._lock:
            self._engine, self._tagger, self._trainer, self._has_learned = engine, tagger, None, False
            self._included = dict.fromkeys(self.options.lexicons) if included is None else included

    def _current_tagger(self, for_choosing: bool = True) -> Tagger:
        """Tokenizing needs no chooser, so it goes on with the tagger that it had while training changes that."""
        with self._lock:
            self._loaded_engine()
            if self._has_learned and for_choosing:
                transducers = self._trained_engine().transducers
                self._tagger = Tagger(transducers, self.options)
                self._has_learned = False
            assert self._tagger
            return self._tagger

    def __call__(self, doc: Doc) -> Doc:
        self.set_annotations([doc], self.predict([doc]))
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in batches(stream, batch_size):
            try:
                self.set_annotations(docs, self.predict(docs))
            except Exception:
                if self.get_error_handler() is raise_error:
                    raise
                yield from super().pipe(docs)  # One at a time, so that the handler gets only the Doc at fault.
            else:
                yield from docs

    def predict(self, docs: Iterable[Doc]) -> Batch:
        """Choose the readings, and change nothing. The result is for `set_annotations` alone."""
        with self._current_tagger().turn() as workspace:
            batch = workspace.new_batch()
            for doc in docs:
                read_doc(doc, workspace, batch, ANY_LINES, self.options.overwrite)
            workspace.chooser.choose(batch)
        return batch

    def set_annotations(self, docs: Iterable[Doc], batch: Batch) -> None:
        """Write what `predict` gave for the same Docs."""
        with self._lock:
            writer, self._writer = self._writer, None
            for number, doc in enumerate(docs):
                if batch.evidence and not self._has_warned:
                    self._warn_if_idle(doc)
                if not writer or writer.vocab is not doc.vocab:
                    writer = DocWriter(doc.vocab, self.options.overwrite)
                writer.write(doc, batch, number)
            self._writer = writer

    def _warn_if_idle(self, doc: Doc) -> None:
        is_full = len(doc) > 0 and all(token.lemma and token.lemma_ != "_" and token.pos for token in doc)
        if is_full and not self.options.overwrite and KEY not in doc.user_data:
            self._has_warned = True
            warn(
                f"the {self.name} component changes no lemma, since every token has one from an earlier component; "
                'to replace them, add it with config={"overwrite": ["lemma"]}'
            )

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        epochs: int | None = None,
        from_scratch: bool = False,
        seed: int = 0,
    ) -> None:
        """Train the chooser on the examples. Where they have no labels, it stays as it is."""
        if epochs is not None and epochs < 0:
            raise TwolevelError(f"epochs must be at least 0, not {epochs}")
        with self._lock:
            trainer = self._new_trainer(from_scratch)
            instances = _instances(trainer, get_examples()) if get_examples else []
            if instances:
                trainer.fit(instances, epochs, seed)
                self._trainer, self._has_learned = trainer, True

    def update(
        self, examples: Iterable[Example], *, drop: float = 0.0, sgd: Any = None, losses: dict[str, float] | None = None
    ) -> dict[str, float]:
        """One step for each sentence. The chooser has its own optimizer, so `drop` and `sgd` are not used."""
        examples, losses = list(examples), {} if losses is None else losses
        validate_examples(examples, "TwoLevel.update")
        with self._lock:
            trainer = self._trainer or self._new_trainer(from_scratch=False)
            instances = _instances(trainer, examples)
            losses[self.name] = losses.get(self.name, 0.0) + trainer.learn(instances)
            if instances:
                self._trainer, self._has_learned = trainer, True
        return losses

    def _new_trainer(self, from_scratch: bool) -> "Trainer":
        from spacy_twolevel.tagger.chooser.training import Trainer

        engine = self._trained_engine()
        stored = None if from_scratch else engine.compiled.chooser
        return Trainer(engine.transducers, self.options, Model.from_bytes(stored) if stored else None)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self._trained_engine().to_bytes()

    def from_bytes(self, content: bytes, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        self._adopt(Engine(load_grammar(content), self.options.plan))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self._trained_engine().save(Path(path) / GRAMMAR_FILE)
        saved_lists.write_included(Path(path) / _LEXICONS_FILE, self._included)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        """Lists and corrections that the config has gained are added, and those that have changed are read anew."""
        included = saved_lists.read_included(Path(path) / _LEXICONS_FILE)
        engine = Engine(load_grammar(Path(path) / GRAMMAR_FILE), self.options.plan)
        engine, included = saved_lists.with_present_lists(engine, included, self.options.lexicons)
        self._adopt(saved_lists.with_present_corrections(engine, self.options.corrections), included)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return TwoLevel, (self.vocab, self.name, self.options, self._trained_engine()), self.get_error_handler()

    def __setstate__(self, error_handler: Any) -> None:
        self.set_error_handler(error_handler)


def _instances(trainer: "Trainer", examples: Iterable[Example]) -> list["Instance"]:
    batch = trainer.workspace.new_batch()
    for example in examples:
        read_doc(example.reference, trainer.workspace, batch, ANY_LINES, ())
    return list(trainer.instances(batch, continued=True))
