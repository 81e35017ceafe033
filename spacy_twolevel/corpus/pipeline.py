"""The tokenizer and the component, made of a grammar that is loaded already."""

import re

import spacy
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.pipeline.component import TwoLevel
from spacy_twolevel.pipeline.factory import DEFAULTS
from spacy_twolevel.pipeline.options import Options

# spaCy searches all of a word again for each mark that it takes off, so 100,000 in a row would take it many minutes.
_HEAP_OF_MARKS = r"(?=.{1001})(?:[^\W_]*+[\W_]){100}"


class Pipeline:
    """Unlike a `Language`, it takes a text of any length."""

    def __init__(self, morphology: Engine, disambiguate: bool = True) -> None:
        try:
            nlp = spacy.blank(morphology.settings.language or "xx")
        except ImportError:
            nlp = spacy.blank("xx")
        self.morphology, self.vocab, self.tokenizer = morphology, nlp.vocab, nlp.tokenizer
        if isinstance(self.tokenizer, Tokenizer):
            is_heap, is_token = re.compile(_HEAP_OF_MARKS).match, self.tokenizer.token_match
            self.tokenizer.token_match = (lambda text: is_heap(text) or is_token(text)) if is_token else is_heap
        options = Options.parse(DEFAULTS | {"disambiguate": disambiguate})
        self._component = TwoLevel(self.vocab, "twolevel", options, morphology)
        self(Doc(self.vocab))  # A grammar that the component cannot use is refused now, and no record is blamed.

    def __call__(self, doc: Doc) -> Doc:
        return self._component(doc)
