# cython: boundscheck=False, wraparound=False
"""From spaCy's Docs to the tokens of a batch."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

import cython
from spacy import attrs, parts_of_speech
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chooser.evidence import Evidence, given_evidence
from spacy_twolevel.text import forms, tokens
from spacy_twolevel.text.forms import Forms
from spacy_twolevel.text.tokenizer import Tokenizer

_ORTH = cython.declare(cython.int, 0)
_OFFSET = cython.declare(cython.int, 1)
_LENGTH = cython.declare(cython.int, 2)
_SPACED = cython.declare(cython.int, 3)
_OPENS = cython.declare(cython.int, 4)
_NORM = cython.declare(cython.int, 5)
_LEMMA = cython.declare(cython.int, 6)
_POS = cython.declare(cython.int, 7)
_MORPH = cython.declare(cython.int, 8)
_NAMES = ("ORTH", "IDX", "LENGTH", "SPACY", "SENT_START", "NORM", "LEMMA", "POS", "MORPH")
_ATTRIBUTES: list[Any] = [int(attrs.IDS[name]) for name in _NAMES]
_POS_NAMES = {int(number): name for name, number in parts_of_speech.IDS.items()}


def batches(docs: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    """The Docs of a batch share a vocabulary."""
    for batch in minibatch(docs, size):
        for _, together in groupby(batch, key=attrgetter("vocab")):
            yield list(together)


def read_doc(doc: Doc, workspace: Any, batch: Batch, lines: int, overwrite: Collection[str]) -> None:
    """Add a Doc to a batch of the workspace. The labels that it has are evidence, unless they are overwritten."""
    if _DocReader not in workspace.memory:
        workspace.memory[_DocReader] = _DocReader(workspace.cache.forms, workspace.tokenizer)
    workspace.memory[_DocReader].read(doc, batch, lines, overwrite)


@cython.final
@cython.cclass
class _DocReader:
    forms: Forms
    tokenizer: Tokenizer
    orths: Interner
    orth_forms: IntVector  # For each of `orths` its form, or for white space -1 minus its kind of gap.
    columns: cython.ulonglong[:, :]

    def __init__(self, vocabulary: Forms, tokenizer: Tokenizer) -> None:
        self.forms, self.tokenizer, self.orths, self.orth_forms = vocabulary, tokenizer, Interner(), IntVector()

    def read(self, doc: Any, batch: Batch, lines: cython.int, overwrite: Collection[str]) -> None:
        self.columns, strings = _plain_columns(doc), doc.vocab.strings
        keeps_lemma: cython.bint = "lemma" not in overwrite
        keeps_pos: cython.bint = "pos" not in overwrite
        keeps_morph: cython.bint = "morph" not in overwrite
        token: cython.int = -1
        opened: cython.bint = False  # By a token of white space.
        row: cython.int
        for row in range(len(doc)):
            form: cython.int = self.form(self.columns[row, _ORTH], strings)
            opens: cython.int = min(self.columns[row, _OPENS], 2)
            if form < 0:
                opened = opened or opens == tokens.OPENS
                if token >= 0:
                    batch.tokens.gaps.data[token] = max(batch.tokens.gaps.data[token], -1 - form)
                continue
            start: cython.int = self.columns[row, _OFFSET]
            follows: cython.bint = token >= 0 and batch.tokens.gaps.data[token] == tokens.TOUCHING
            token = batch.tokens.add(form, start, start + self.columns[row, _LENGTH], self.columns[row, _SPACED])
            batch.tokens.opens.data[token] = tokens.OPENS if opened else tokens.INSIDE if opens == 2 else opens
            opened = False
            # Only a tokenizer's exceptions cut between letters, and they give each piece a norm.
            if (
                follows
                and self.flags(batch, token - 1) & forms.LETTER_LAST
                and self.flags(batch, token) & forms.LETTER_FIRST
            ):
                self.add_norm(batch, token - 1, strings[self.columns[row - 1, _NORM]])
                self.add_norm(batch, token, strings[self.columns[row, _NORM]])
            lemma: cython.ulonglong = self.columns[row, _LEMMA] if keeps_lemma else 0
            pos: cython.ulonglong = self.columns[row, _POS] if keeps_pos else 0
            morph: cython.ulonglong = self.columns[row, _MORPH] if keeps_morph else 0
            if lemma | pos | morph:
                evidence = Evidence(strings[lemma], _POS_NAMES.get(pos, ""), strings[morph])
                batch.evidence[token] = given_evidence(self.forms.texts[form], evidence)
        batch.tokens.end_text()
        self.tokenizer.find_sentences(batch.tokens, len(batch) - 1, lines, False)

    @cython.cfunc
    def form(self, orth: cython.ulonglong, strings: Any) -> cython.int:
        number: cython.int = self.orths.add_pair(orth >> 33, orth & 0x7FFFFFFF)
        if number == self.orth_forms.size:
            text: str = strings[orth]
            self.orth_forms.push(-1 - tokens.gap_of(text) if text.isspace() else self.forms.number_text(text))
        elif self.orth_forms.data[number] >= 0:
            self.forms.use(self.orth_forms.data[number])
        return self.orth_forms.data[number]

    @cython.cfunc
    def flags(self, batch: Batch, token: cython.int) -> cython.int:
        return self.forms.flags.data[batch.tokens.forms.data[token]]

    @cython.cfunc
    def add_norm(self, batch: Batch, token: cython.int, norm: str) -> cython.int:
        if norm and norm != self.forms.texts[batch.tokens.forms.data[token]].lower():
            batch.tokens.norms.data[token] = self.forms.number_text(norm)
        return 0


def _plain_columns(doc: Doc) -> Any:
    """Uncompiled code needs Python's own integers."""
    columns = doc.to_array(_ATTRIBUTES)
    return columns if cython.compiled else columns.astype(object)
