"""The spaCy component and its life cycle."""

import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.util import minibatch
from spacy.vocab import Vocab

from spacy_twolevel.morphology.loading import load_compiled
from spacy_twolevel.morphology.morphology import Morphology
from spacy_twolevel.morphology.storage import load_grammar
from spacy_twolevel.pipeline.annotations import register_extensions
from spacy_twolevel.pipeline.options import Options
from spacy_twolevel.pipeline.tagger import Tagger

_GRAMMAR_FILE = "grammar.twolevel"


class TwoLevel(Pipe):
    """Gives each token its cohort, chooses a reading, and sets lemma, part of speech and features."""

    def __init__(self, vocab: Vocab, name: str, options: Options, morphology: Morphology | None = None) -> None:
        self.vocab, self.name, self.options = vocab, name, options
        self._morphology = morphology
        self._tagger: Tagger | None = None
        self._lock = threading.RLock()
        register_extensions()

    @property
    def morphology(self) -> Morphology:
        return self.load()

    def load(self) -> Morphology:
        with self._lock:
            if not self._morphology:
                options = self.options
                compiled = load_compiled(options.grammar, options.lexicons, options.resolve, options.compiler)
                self._morphology = Morphology(compiled, options.plan)
            return self._morphology

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            self._annotate(docs)
            yield from docs

    def _annotate(self, docs: list[Doc]) -> None:
        with self._lock:
            self._tagger = self._tagger or Tagger(self.morphology, self.options)
            self._tagger.annotate(docs)

    def initialize(self, get_examples: Callable[[], Iterable[Any]] | None = None, *, nlp: Any = None) -> None:
        self.load()

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.morphology.to_bytes()

    def from_bytes(self, content: bytes, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        return self._restore(content)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self.morphology.save(Path(path) / _GRAMMAR_FILE)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "TwoLevel":
        return self._restore(Path(path) / _GRAMMAR_FILE)

    def _restore(self, source: Path | bytes) -> "TwoLevel":
        with self._lock:
            self._morphology, self._tagger = Morphology(load_grammar(source), self.options.plan), None
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return TwoLevel, (self.vocab, self.name, self.options, self.morphology)
