"""A grammar and its chooser, ready to tag for any number of threads."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy

from spacy_twolevel import limits
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.workspace import Workspace
from spacy_twolevel.text.sentences import ANY_LINES


class Tagger:
    """`Lemmatizer`, the spaCy component and the corpus commands each have one. Threads take turns a batch at a time."""

    def __init__(self, transducers: Transducers, options: Options) -> None:
        chooser = transducers.compiled.chooser
        model = Model.from_bytes(chooser) if chooser else None
        self._transducers, self._options = transducers, options
        self._model = model if model and options.disambiguate else Model.by_weight()
        self._most_words, self._lock = limits.CACHED_WORDS.value, ForkSafeLock()
        self._idle: Workspace | None = None

    def for_words_of(self, transducers: Transducers) -> "Tagger":
        """One with the same chooser, for the same grammar with other words."""
        tagger = copy(self)
        tagger._transducers, tagger._lock, tagger._idle = transducers, ForkSafeLock(), None
        return tagger

    @contextmanager
    def turn(self) -> Iterator[Workspace]:
        """Whatever interrupts a workspace may leave it half updated, so it is kept only if the block ends well."""
        with self._lock:
            workspace, self._idle = self._idle or Workspace(self._transducers, self._model, self._options), None
            yield workspace
            workspace.prune(self._most_words)
            self._idle = workspace

    def tag(self, texts: Iterable[str], lines: int = ANY_LINES, only_lemmas: bool = False) -> Batch:
        """With `only_lemmas`, the probabilities and categories of the batch are not to be read."""
        with self.turn() as workspace:
            batch = workspace.new_batch()
            workspace.tokenizer.cut(texts, batch.tokens, lines)
            workspace.chooser.choose(batch, only_lemmas)
        return batch
