"""One thread's tools for the run road: the cache of words, the tokenizer that fills it, and the chooser."""

from functools import lru_cache
from typing import Any

from spacy_twolevel.runtime.prebuilding import tagging_analyzer
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.tagger.amending import amending
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.chooser import Chooser
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.chooser.slots import Slots
from spacy_twolevel.tagger.chooser.templates import Templates
from spacy_twolevel.tagger.decoder import Decoder
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text.token_rules import TokenRules
from spacy_twolevel.text.tokenizer import Tokenizer


class Workspace:
    """Make a `new_batch`, have the `tokenizer` add texts to its tokens, and have the `chooser` choose."""

    def __init__(self, transducers: Transducers, model: Model, options: Options, training: bool = False) -> None:
        if transducers.compiled.uncomposed:
            transducers.compiled.whole_machine()  # It says why rules alone cannot be used.
        self._model, self._training, self._slots = model, training, Slots(Templates(model.features))
        transducers = transducers if training else amending(transducers)
        self._decoder = Decoder(transducers, options)
        files = transducers.compiled.settings.attachments.get("tokenizer", {})
        self.tokenizer = Tokenizer(_token_rules(tuple(files.items())))
        self._adopt(WordCache(tagging_analyzer(transducers), options))

    def new_batch(self) -> Batch:
        return Batch(self.cache, self._decoder)

    def prune(self, most_words: int) -> None:
        """Between batches. Those that were made before stay readable."""
        if self.cache.size > most_words:
            self._adopt(self.cache.pruned(most_words // 2))

    def _adopt(self, cache: WordCache) -> None:
        self.cache, self.candidates = cache, Candidates(self._model, cache, self._slots, self._training)
        self.chooser = Chooser(self.candidates)
        self.tokenizer.consult(cache)
        self.memory: dict[Any, Any] = {}
        """Where a caller keeps what it knows of words by their numbers. It is emptied when those change."""


@lru_cache(2)
def _token_rules(files: tuple[tuple[str, str], ...]) -> TokenRules:
    """A grammar that is given a word gets a new workspace, which should not have to read these again."""
    return TokenRules(dict(files))
