"""The fastest way from raw text to lemmas."""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy_twolevel.errors import NotTextError, TwolevelError
from spacy_twolevel.lemmatizer.terms import LIKELY_ENOUGH, Term, TermFinder, query_terms
from spacy_twolevel.lemmatizer.words import TaggedWord, words_of
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.morphology.engine import Engine, Words
from spacy_twolevel.morphology.morphology import Morphology
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.tagger import Tagger

_BATCH_LENGTH, _TEXT_COST = 200_000, 50


class Lemmatizer:
    """Cuts text into words and gives each its lemma, chosen by context. It can be used from several threads.

    >>> Lemmatizer.load("fi").lemmas("Ladoin halot pinoon.")
    ['latoa', 'halko', 'pino', '.']
    """

    def __init__(self, engine: Engine, options: Options) -> None:
        self._engine, self._options, self._lock = engine, options, ForkSafeLock()
        self._finder = TermFinder(None)
        self._tagger = Tagger(engine.transducers, options)
        self._tagger.tag([""])  # So that a fault in the grammar shows when it is loaded.

    @classmethod
    def load(cls, grammar: Any = "fi", **config: Any) -> "Lemmatizer":
        """Load a built-in grammar, a folder or a compiled file. The keywords are those of the component's config."""
        options = Options.parse({"grammar": grammar, **config})
        return cls(options.load_engine(), options._replace(grammar=None))

    def add_words(self, words: Words) -> None:
        """Take more words, as `Morphology.add_words` does. A text that is being read is finished without them."""
        with self._lock:
            engine = self._engine.with_words(words)
            self._engine, self._tagger = engine, self._tagger.for_words_of(engine.transducers)

    @property
    def morphology(self) -> Morphology:
        """The same grammar, to analyze, generate and inflect with."""
        return Morphology(self._engine)

    def lemmas(self, text: str) -> list[str]:
        """The lemma of each token, punctuation included."""
        return self._tagger.tag([_checked(text)], only_lemmas=True).lemmas(0)

    def pipe(self, texts: Iterable[str]) -> Iterator[list[str]]:
        """The `lemmas` of each text. The texts are read as they are needed, a batch at a time."""
        if isinstance(texts, (str, bytes)) or not isinstance(texts, Iterable):
            raise TwolevelError(f"pipe takes many texts, not {type(texts).__name__}; for one text, use lemmas")
        batches = (self._tagger.tag(some, only_lemmas=True) for some in _in_batches(texts))
        return (batch.lemmas(number) for batch in batches for number in range(len(batch)))

    def words(self, text: str) -> list[TaggedWord]:
        """Each token with its place in the text, its lemma, part of speech, features and readings."""
        return words_of(self._tagger.tag([_checked(text)]), 0)

    def terms(self, text: str, *, parts: bool = True, bases: bool = False, least: float = LIKELY_ENOUGH) -> list[Term]:
        """What to index each word under: its lemma, other lemmas with at least the probability `least`, and parts."""
        batch = self._tagger.tag([_checked(text)])
        if (finder := self._finder).decoder is not batch.decoder:
            finder = self._finder = TermFinder(batch.decoder)
        return finder.terms(batch, 0, parts, bases, least)

    def query(self, text: str) -> list[list[str]]:
        """For each word of a query, the terms of which a document must have one."""
        return query_terms(self._tagger.tag([_checked(text)]), 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return Lemmatizer, (self._engine, self._options)


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise NotTextError(text)
    return text


def _in_batches(texts: Iterable[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    length = 0
    for text in texts:
        if not isinstance(text, str):
            yield batch  # The texts before it are not lost.
        batch.append(_checked(text))
        length += len(text) + _TEXT_COST
        if length >= _BATCH_LENGTH:
            yield batch
            batch, length = [], 0
    yield batch
