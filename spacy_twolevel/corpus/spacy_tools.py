"""What a run needs of spaCy, where it reads or writes Docs or has spaCy cut its text."""

import re
from functools import cached_property
from typing import Any

import spacy
from spacy.attrs import LANG, NORM
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from spacy_twolevel.pipeline.annotations import register_extensions
from spacy_twolevel.pipeline.doc_writer import DocWriter
from spacy_twolevel.text.letters import Letters

# spaCy searches all of a word again for each mark that it takes off, so 100,000 in a row would take it many minutes.
_HEAP_OF_MARKS = r"(?=.{1001})(?:[^\W_]*+[\W_]){100}"
_MOST_CACHED = 200_000
_PRIMED_TOGETHER = 20


class SpacyTools:
    def __init__(self, language: str) -> None:
        try:
            nlp = spacy.blank(language or "xx")
        except ImportError:
            nlp = spacy.blank("xx")
        self.vocab, self._tokenizer, self._letters = nlp.vocab, nlp.tokenizer, Letters()
        self._primed: set[str] = set()
        if isinstance(self._tokenizer, Tokenizer):
            is_heap, is_token = re.compile(_HEAP_OF_MARKS).match, self._tokenizer.token_match
            self._tokenizer.token_match = (lambda text: is_heap(text) or is_token(text)) if is_token else is_heap
            self._tokenizer.max_cache_size = _MOST_CACHED
            # No output has a word's shape, prefix and the like, and spaCy would work them out for every new word.
            vocab: Any = self.vocab
            vocab.lex_attr_getters = {name: vocab.lex_attr_getters[name] for name in (LANG, NORM)}

    @cached_property
    def writer(self) -> Any:
        register_extensions()
        return DocWriter(self.vocab, ())

    def tokenize(self, text: str, dictionary: Any = None) -> Doc:
        """A Doc of exactly this text, however long, cut at the same places whether it is damaged, typeset or plain."""
        letters = self._letters
        letters.read(text, dictionary)
        bare = letters.plain_text()

        def written(start: int, end: int) -> str:
            return text[letters.offset(start) : letters.offset(end)]

        if bare != text:  # To spaCy, a space that does not break is a token.
            bare = re.sub(" ", lambda space: written(*space.span()) or " ", bare)
        self._prime(bare)
        doc = self._tokenizer(bare)
        if bare == text:
            return doc
        kept, words, spaces = list[int](), list[str](), list[bool]()
        for token in doc:
            end = token.idx + len(token)
            if word := written(token.idx, end):
                kept.append(token.i)
                words.append(word)
                spaces.append(False)
            if token.whitespace_ and written(end, end + 1):
                spaces[-1] = True
        return Doc(doc.vocab, words, spaces).from_array(["NORM"], doc.to_array(["NORM"])[kept])  # type: ignore[arg-type]

    def _prime(self, text: str) -> None:
        """Have spaCy cache how the new words are cut. In a text it stops caching at the first special case, such as a
        line break, so they are given to it a few at a time."""
        if isinstance(self._tokenizer, Tokenizer) and len(self._primed) < _MOST_CACHED:
            new = sorted(set(text.split()) - self._primed)
            self._primed.update(new)
            new = [word for word in new if word not in self._tokenizer.rules]
            for start in range(0, len(new), _PRIMED_TOGETHER):
                self._tokenizer(" ".join(new[start : start + _PRIMED_TOGETHER]))
