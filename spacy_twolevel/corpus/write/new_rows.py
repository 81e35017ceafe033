# cython: boundscheck=False, wraparound=False
"""CoNLL-U for a passage that had no rows, from which its text can be rebuilt."""

from functools import lru_cache
from typing import Any

import cython

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Row
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import one_line, squeezed
from spacy_twolevel.corpus.write.remarks import PLACEHOLDER, add_details, comments
from spacy_twolevel.corpus.write.utf8 import Utf8Buffer
from spacy_twolevel.text.tokens import Tokens

_TAB = cython.declare(cython.int, 9)
_LINE_END = cython.declare(cython.int, 10)
_EMPTY = cython.declare(str, EMPTY)
_NO_SPACE = cython.declare(str, misc.NO_SPACE)
_BYTES_A_TOKEN = 100
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}

_spacing = lru_cache(64)(misc.spacing)


@cython.final
@cython.cclass
class NewRows:
    """Writes a passage that had no rows. A run spends much of its time here, so a usual token makes no object."""

    annotated: Any
    settings: Any
    output: Utf8Buffer
    tokens: Tokens
    text: str
    first: cython.int  # The passage's first token in the batch.
    count: cython.int
    last: cython.int  # The last that is kept.
    lemmas: list
    parts_of_speech: list
    features: list
    standards: dict
    has_details: cython.bint

    def __init__(self, annotated: Annotated, settings: RunSettings) -> None:
        self.annotated, self.settings, self.has_details = annotated, settings, bool(settings.details)
        self.text, self.tokens = annotated.passage.text, annotated.batch.tokens
        self.first, self.count = annotated.batch.first(annotated.number), len(annotated)
        self.last = annotated.sentences[max(annotated.kept)].stop - 1
        self.lemmas, self.parts_of_speech, self.features = annotated.lemmas, annotated.pos, annotated.feats
        self.standards = annotated.standards
        self.output = Utf8Buffer(_BYTES_A_TOKEN * self.count)

    def write(self) -> bytes:
        for sentence in self.annotated.kept:
            self.put_sentence(sentence)
        return self.output.composed()

    @cython.cfunc
    def put_sentence(self, sentence: cython.int) -> cython.int:
        output: Utf8Buffer = self.output
        span = self.annotated.sentences[sentence]
        start: cython.int = span.start
        end: cython.int = span.stop
        own: list = _own_syntax(self.annotated, span) if self.annotated.has_own_sentences else []
        root: cython.int = self.root(start, end) if self.settings.placeholder_tree else -1
        for line in comments(self.annotated, sentence):
            output.put(line, _LINE_END)
        if root >= 0 and not (own and own[0][1]):
            output.put(PLACEHOLDER, _LINE_END)
        token: cython.int
        for token in range(start, end):
            misc_cell: str = self.put_number_and_form(token, token - start + 1)
            lemma: str = self.lemmas[token]
            if not output.put_word(lemma, 0, len(lemma), _TAB):
                output.put(squeezed(lemma) or EMPTY, _TAB)
            pos: str = self.parts_of_speech[token]
            output.put(pos or (EMPTY if token in self.annotated.blank else "X"), _TAB)
            output.put(own[token - start][0] if own else _EMPTY, _TAB)
            output.put(self.features[token] or _EMPTY, _TAB)
            if own and own[0][1]:
                output.put(own[token - start][1], _TAB)
            elif root < 0 or token == root:
                output.put("_\t_\t_" if root < 0 else "0\troot\t_", _TAB)
            else:
                output.put_number(root - start + 1, _TAB)
                output.put("punct\t_" if pos == "PUNCT" else "dep\t_", _TAB)
            if self.has_details or (self.standards and token in self.standards):
                misc_cell = add_details(Row("", "", misc=misc_cell), self.annotated, token, self.settings).misc
            output.put(misc_cell, _LINE_END)
        return output.put("", _LINE_END)

    @cython.cfunc
    def root(self, start: cython.int, end: cython.int) -> cython.int:
        """Of the placeholder tree, without which UD's validator looks at no morphology."""
        token: cython.int
        for token in range(start, end):
            if self.parts_of_speech[token] != "PUNCT":
                return token
        return start

    @cython.cfunc
    def put_number_and_form(self, token: cython.int, number: cython.int) -> str:
        """Gives what MISC must say for the text to be rebuilt."""
        start: cython.int = self.tokens.starts.data[self.first + token]
        end: cython.int = self.tokens.ends.data[self.first + token]
        if token + 1 < self.count and self.tokens.fused.data[self.first + token + 1]:
            return self.put_multiword(token, number)
        self.output.put_number(number, _TAB)
        is_second: cython.bint = self.tokens.fused.data[self.first + token]
        if self.output.put_word(self.text, start, end, _TAB):
            return _EMPTY if is_second else self.spacing(token, token, end)
        form = self.text[start:end]
        self.output.put(squeezed(form) or EMPTY, _TAB)
        spacing = self.spacing(token, token, start + len(form.rstrip()))
        return _EMPTY if is_second else _with_inner_spaces(spacing, form)

    @cython.cfunc
    def put_multiword(self, token: cython.int, number: cython.int) -> str:
        start: cython.int = self.tokens.starts.data[self.first + token]
        whole = self.text[start : self.tokens.ends.data[self.first + token + 1]]
        spacing = _with_inner_spaces(self.spacing(token, token + 1, start + len(whole.rstrip())), whole)
        self.output.put(str(Row(f"{number}-{number + 1}", squeezed(whole), misc=spacing)), _LINE_END)
        self.output.put_number(number, _TAB)
        piece = squeezed(self.text[start : self.tokens.ends.data[self.first + token]])
        norm: cython.int = self.tokens.norms.data[self.first + token]
        self.output.put(_in_case_of(piece, self.annotated.batch.cache.forms.texts[norm]) if norm >= 0 else piece, _TAB)
        return _EMPTY

    @cython.cfunc
    def spacing(self, first: cython.int, last: cython.int, end: cython.int) -> str:
        """The MISC attributes for the white space around some tokens, whose text ends at `end`."""
        following: cython.int = self.start_of(last + 1)
        if first and following == end + 1 and self.text[end] == " ":
            return _EMPTY
        if first and following == end and last != self.last:
            return _NO_SPACE
        return _spacing("" if first else self.text[: self.start_of(0)], self.text[end:following], last == self.last)

    @cython.cfunc
    def start_of(self, token: cython.int) -> cython.int:
        if token == self.count:
            return len(self.text)
        start: cython.int = self.tokens.starts.data[self.first + token]
        while self.text[start].isspace() and start + 1 < self.tokens.ends.data[self.first + token]:
            start += 1  # A Doc's word may have white space in it.
        return start


def _with_inner_spaces(attributes: str, form: str) -> str:
    """UDPipe's attribute keeps the white space that was taken out of a form."""
    if squeezed(form) == one_line(form):
        return attributes
    row = Row("", "", misc=attributes)
    row.set(
        "SpacesInToken", "".join([_ESCAPES.get(c) or (f"\\u{ord(c):04X}" if c.isspace() else c) for c in form.strip()])
    )
    return row.misc


def _in_case_of(piece: str, word: str) -> str:
    return word.upper() if piece.isupper() else word.capitalize() if piece[0].isupper() else word


def _own_syntax(annotated: Annotated, tokens: range) -> list[tuple[str, str]]:
    """For each token of a Doc its XPOS and, if the sentence has a tree, its HEAD, DEPREL and DEPS."""
    words = annotated.doc_tokens[tokens.start : tokens.stop]
    numbers = {word.i: number for number, word in enumerate(words, 1)}
    has_tree, syntax = all(word.dep for word in words), []
    for word in words:
        head = 0 if word.head.i == word.i else numbers.get(word.head.i, 0)
        tree = f"{head}\t{'_'.join(word.dep_.split()) if head else 'root'}\t_"
        syntax.append(("_".join(word.tag_.split()) or EMPTY, tree * has_tree))
    return syntax
