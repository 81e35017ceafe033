"""Takes passages of any kind through the tagger, as one batch."""

import gc
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, Any

from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.read.passages import Passage, labels_of
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.options import ATTRIBUTES, Options
from spacy_twolevel.tagger.tagger import Tagger
from spacy_twolevel.tagger.workspace import Workspace
from spacy_twolevel.text.sentences import ANY_LINES, SENTENCE_LINES, WRAPPED_LINES

if TYPE_CHECKING:
    from spacy_twolevel.corpus.spacy_tools import SpacyTools

_MOST_STRINGS = 120_000


class Pipeline:
    """It imports spaCy only for what needs it."""

    def __init__(self, morphology: Engine, options: Options | None = None) -> None:
        self.morphology, self.options = morphology, options or Options.parse({})
        self._tagger = Tagger(morphology.transducers, self.options)
        self._tagger.tag([])  # A grammar that cannot be used is refused now, and no record is blamed.

    @cached_property
    def spacy(self) -> "SpacyTools":
        from spacy_twolevel.corpus.spacy_tools import SpacyTools

        return SpacyTools(self.morphology.settings.language)

    def vocab(self) -> Any:
        return self.spacy.vocab

    def forget_strings(self) -> None:
        """spaCy keeps every word that it has seen."""
        if "spacy" in vars(self) and len(self.spacy.vocab.strings) > _MOST_STRINGS:
            del self.spacy
            gc.collect()

    def annotate(self, passages: Sequence[Passage], settings: RunSettings) -> list[Annotated]:
        with self._tagger.turn() as workspace:
            batch = workspace.new_batch()
            sentences: list[list[int] | None] = []
            for is_ours, some in groupby(passages, partial(_is_for_our_tokenizer, settings)):
                if is_ours:
                    texts = [passage.text for passage in some]
                    workspace.tokenizer.cut(texts, batch.tokens, SENTENCE_LINES if settings.lines else ANY_LINES)
                    sentences += [None] * len(texts)
                else:
                    sentences += [self.add(passage, workspace, batch, settings) for passage in some]
            workspace.chooser.choose(batch)
        return [
            Annotated(passage, batch, number, sentences[number], settings) for number, passage in enumerate(passages)
        ]

    def add(self, passage: Passage, workspace: Workspace, batch: Batch, settings: RunSettings) -> list[int] | None:
        """Gives the tokens that start sentences, where the passage itself says which they are."""
        if passage.source:
            words, first = passage.source.words, batch.first(len(batch))
            workspace.tokenizer.take([word.form for word in words], passage.source.spaces, batch.tokens, ANY_LINES)
            if not settings.overwrite:
                batch.evidence.update(item for item in enumerate(labels_of(passage.source), first) if any(item[1]))
            return [0]
        from spacy_twolevel.pipeline.doc_reader import read_doc

        if passage.doc is None:
            passage.doc = self.spacy.tokenize(passage.text, None if settings.lines else workspace.cache)
            read_doc(passage.doc, workspace, batch, SENTENCE_LINES if settings.lines else WRAPPED_LINES, ())
            return None
        read_doc(passage.doc, workspace, batch, ANY_LINES, ATTRIBUTES if settings.overwrite else ())
        return _sentence_starts(passage.doc)


def _is_for_our_tokenizer(settings: RunSettings, passage: Passage) -> bool:
    return settings.tokenizer == "twolevel" and not passage.source and passage.doc is None


def _sentence_starts(doc: Any) -> list[int]:
    """Counted among the tokens that are not white space."""
    starts, count, opens = [], 0, True
    for token in doc:
        opens = opens or bool(token.is_sent_start)
        if not token.text.isspace():
            starts += [count] * opens
            count, opens = count + 1, False
    return starts
