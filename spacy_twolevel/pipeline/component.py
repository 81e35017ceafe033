"""The spaCy component and its life cycle."""

import json
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.util import raise_error
from spacy.vocab import Vocab

from spacy_twolevel import limits
from spacy_twolevel.atomic import write_text
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.loading import load_compiled
from spacy_twolevel.morphology.morphology import Morphology
from spacy_twolevel.pipeline.annotations import register_extensions
from spacy_twolevel.pipeline.options import Options
from spacy_twolevel.pipeline.scoring import score
from spacy_twolevel.pipeline.tagger import Tagger
from spacy_twolevel.pipeline.tokens import batches
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.storage import load_grammar
from spacy_twolevel.tagger.chooser.model import Model

if TYPE_CHECKING:
    from spacy_twolevel.tagger.chooser.training import Trainer

_GRAMMAR_FILE, _LEXICONS_FILE = "grammar.twolevel", "lexicons.json"


class TwoLevel(Pipe):
    """Gives each token its cohort, chooses a reading, and sets lemma, part of speech and features."""

    is_trainable = True
    model = None  # Tells spaCy's training loop that there is no Thinc model for it to update.

    def __init__(self, vocab: Vocab, name: str, options: Options, engine: Engine | None = None) -> None:
        self.vocab, self.name, self.options, self.scorer = vocab, name, options, score
        self._engine: Engine | None = None
        self._model: Model | None = None
        self._trainer: Trainer | None = None  # Has a newer model than the engine.
        self._analyzer: Any = None
        self._tagger: Tagger | None = None
        self._cached_words = limits.CACHED_WORDS.value
        self._lock = threading.RLock()
        register_extensions()
        if engine:
            self._adopt(engine.compiled)

    @property
    def morphology(self) -> Morphology:
        """The component's grammar, to analyze, generate and inflect with."""
        return Morphology(self._trained_engine())

    def _trained_engine(self) -> Engine:
        """With the chooser as it is now."""
        with self._lock:
            engine = self._loaded_engine()
            if self._trainer and (model := self._trainer.model.to_bytes()) != engine.compiled.chooser:
                self._engine = engine = Engine(replace(engine.compiled, chooser=model, stored=None), self.options.plan)
            return engine

    def _loaded_engine(self) -> Engine:
        with self._lock:
            if not self._engine:
                options = self.options
                self._adopt(load_compiled(options.grammar, options.lexicons, options.resolve, options.compiler))
            assert self._engine
            return self._engine

    def _adopt(self, compiled: CompiledGrammar) -> None:
        with self._lock:
            self._model = Model.from_bytes(compiled.chooser) if compiled.chooser else None
            self._engine = Engine(compiled, self.options.plan)
            self._trainer = self._analyzer = self._tagger = None

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in batches(stream, batch_size):
            try:
                self._annotate(docs)
            except Exception:
                if self.get_error_handler() is raise_error:
                    raise
                yield from super().pipe(docs)  # One at a time, so that the handler gets only the Doc at fault.
            else:
                yield from docs

    def _annotate(self, docs: list[Doc]) -> None:
        with self._lock:
            # Whatever interrupts a tagger may leave it half updated, so it is kept only if it finishes.
            tagger, self._tagger = self._tagger, None
            if not tagger or tagger.vocab is not docs[0].vocab:
                analyzer = self._loaded_analyzer()
                model = self._model if self.options.disambiguate else None
                tagger = Tagger(docs[0].vocab, analyzer, model or Model.by_weight(), self.options)
            tagger.annotate(docs)
            self._tagger = tagger if tagger.size <= self._cached_words else None

    def _loaded_analyzer(self) -> Any:
        self._analyzer = self._analyzer or self._loaded_engine().transducers.analyzer()
        return self._analyzer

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
            lessons = list(trainer.lessons(example.reference for example in get_examples())) if get_examples else []
            if lessons:
                trainer.fit(lessons, epochs, seed)
                self._trainer, self._model, self._tagger = trainer, trainer.model, None

    def update(
        self, examples: Iterable[Example], *, drop: float = 0.0, sgd: Any = None, losses: dict[str, float] | None = None
    ) -> dict[str, float]:
        """One step for each sentence. The chooser has its own optimizer, so `drop` and `sgd` are not used."""
        examples, losses = list(examples), {} if losses is None else losses
        validate_examples(examples, "TwoLevel.update")
        with self._lock:
            trainer = self._trainer or self._new_trainer(from_scratch=False)
            lessons = list(trainer.lessons(example.reference for example in examples))
            losses[self.name] = losses.get(self.name, 0.0) + trainer.learn(lessons)
            if lessons:
                self._trainer, self._model, self._tagger = trainer, trainer.model, None
        return losses

    def _new_trainer(self, from_scratch: bool) -> "Trainer":
        from spacy_twolevel.tagger.chooser.training import Trainer

        return Trainer(self._loaded_analyzer(), self.options.guess, None if from_scratch else self._model)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self._trained_engine().to_bytes()

    def from_bytes(self, content: bytes, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        self._adopt(load_grammar(content))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self._trained_engine().save(Path(path) / _GRAMMAR_FILE)
        write_text(Path(path) / _LEXICONS_FILE, json.dumps({"version": 1, "included": self.options.lexicons}))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        """Word lists that the config has gained since it was saved, as by `spacy.load(config=…)`, are added."""
        included = _included_lexicons(Path(path) / _LEXICONS_FILE)
        added = [name for name in self.options.lexicons if name not in included]
        self._adopt(load_compiled(Path(path) / _GRAMMAR_FILE, added))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return TwoLevel, (self.vocab, self.name, self.options, self._trained_engine()), self.get_error_handler()

    def __setstate__(self, error_handler: Any) -> None:
        self.set_error_handler(error_handler)


def _included_lexicons(path: Path) -> list[str]:
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] == 1:
            return list(stored["included"])
    except (OSError, ValueError, LookupError, TypeError):
        raise TwolevelError("the file is missing or damaged", Position(str(path))) from None
    raise TwolevelError("the file has a newer format; upgrade spacy-twolevel to read it", Position(str(path)))
