"""A grammar's tokenizer, as a pipeline's."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.pipeline.component import GRAMMAR_FILE, TwoLevel
from spacy_twolevel.pipeline.doc_writer import make_doc
from spacy_twolevel.pipeline.lexical_attributes import speed_up
from spacy_twolevel.runtime.container import Reader, Writer
from spacy_twolevel.runtime.plan import Plan
from spacy_twolevel.runtime.storage import load_grammar
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.tagger import Tagger
from spacy_twolevel.text.sentences import ANY_LINES

FORMAT_VERSION = 1

_KIND = "saved tokenizer"


class TwoLevelTokenizer:
    """Cuts text into tokens and sentences by a grammar's rules and lexicon.

    Unless it is given a grammar, it shares that of the pipeline's `twolevel` component, and the words that the
    component has looked up. Without a component it takes the built-in grammar of the pipeline's language.
    """

    def __init__(self, nlp: Language, grammar: Any, sentences: bool) -> None:
        self.vocab, self._nlp, self._grammar, self._sentences = nlp.vocab, nlp, grammar, sentences
        self._engine: Engine | None = None
        self._tagger: Tagger | None = None
        speed_up(self.vocab)

    def __call__(self, text: str) -> Doc:
        component = self._component()
        if not component and not self._tagger:
            self._tagger = Tagger(self._own_engine().transducers, Options.parse({"disambiguate": False}))
        tagger = component._current_tagger(for_choosing=False) if component else self._tagger
        assert tagger
        with tagger.turn() as workspace:
            batch = workspace.new_batch()
            workspace.tokenizer.cut([text], batch.tokens, ANY_LINES)
        return make_doc(self.vocab, str.__str__(text), batch, 0, self._sentences)

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def _component(self) -> TwoLevel | None:
        if self._grammar is not None:
            return None
        return next((pipe for _, pipe in self._nlp.components if isinstance(pipe, TwoLevel)), None)

    def _own_engine(self) -> Engine:
        self._engine = self._engine or Engine.load(self._nlp.lang if self._grammar is None else self._grammar)
        return self._engine

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """A grammar that the component saves is not saved twice."""
        writer, component = Writer(), self._component()
        grammar = None if component else writer.add_bytes(self._own_engine().to_bytes())
        return writer.finish(_KIND, FORMAT_VERSION, {"grammar": grammar, "component": component and component.name})

    def from_bytes(self, content: bytes, *, exclude: Iterable[str] = ()) -> "TwoLevelTokenizer":
        return self._restore(content)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        write_bytes(path, self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "TwoLevelTokenizer":
        return self._restore(Path(path))

    def _restore(self, source: Path | bytes) -> "TwoLevelTokenizer":
        reader = Reader(source, _KIND, FORMAT_VERSION)
        saved: Path | bytes | None = None
        with reader.checking():
            if reader.header["grammar"]:
                saved = bytes(reader.bytes_at(reader.header["grammar"]))
            elif isinstance(source, Path) and not self._component():  # It was excluded from loading.
                saved = source.parent / Path(reader.header["component"]).name / GRAMMAR_FILE
        if saved:
            self._engine, self._tagger = Engine(load_grammar(saved), Plan.parse()), None
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_tagger": None, "_engine": None if self._component() else self._own_engine()}
