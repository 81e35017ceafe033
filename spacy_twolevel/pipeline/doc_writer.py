# cython: boundscheck=False, wraparound=False
"""From a batch to spaCy's Docs: new ones with its tokens, and its chosen readings on those that it was read from."""

from array import array
from collections.abc import Collection
from typing import Any

import cython
import numpy
from spacy import attrs, parts_of_speech
from spacy.tokens import Doc, MorphAnalysis

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.pipeline.stored_cohorts import ORTH_MASK, DocCohorts, store
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chooser.evidence import NO_EVIDENCE
from spacy_twolevel.tagger.decoder import Cohorts
from spacy_twolevel.text import forms, tokens

_POS_NUMBERS = {name: int(number) for name, number in parts_of_speech.IDS.items() if name}
_SENT_START: list[Any] = [int(attrs.IDS["SENT_START"])]
_PLACE: list[Any] = [int(attrs.IDS["IDX"]), int(attrs.IDS["ORTH"])]
_ORTH_MASK = cython.declare(cython.ulonglong, ORTH_MASK)


def make_doc(vocab: Any, text: str, batch: Batch, number: cython.int, sentences: cython.bint = True) -> Doc:
    """As in all Docs, one space after a word is its own, and other white space is a token."""
    words: list = []
    spaces: list = []
    norms: list = []
    opens: IntVector = IntVector()
    texts: list = batch.cache.forms.texts
    done: cython.int = 0
    token: cython.int
    for token in range(batch.first(number), batch.first(number + 1)):
        if batch.tokens.starts.data[token] > done:
            words.append(text[done : batch.tokens.starts.data[token]])
            spaces.append(False)
            opens.push(tokens.INSIDE if done else tokens.OPENS)
        if batch.tokens.norms.data[token] >= 0:
            norms.append((len(words), texts[batch.tokens.norms.data[token]]))
        opens.push(batch.tokens.opens.data[token] if done or not words else tokens.INSIDE)
        done = batch.tokens.ends.data[token]
        spaced: cython.bint = done < len(text) and text[done] == " "
        words.append(texts[batch.tokens.forms.data[token]])
        spaces.append(spaced)
        done += spaced
    if done < len(text):
        opens.push(tokens.INSIDE if words else tokens.OPENS)
        words.append(text[done:])
        spaces.append(False)
    doc = Doc(vocab, words=words, spaces=spaces)
    for index, norm in norms:
        doc[index].norm_ = norm
    if sentences and words:
        mark_sentences(doc, opens.as_array())
    return doc


def mark_sentences(doc: Any, opens: Any) -> None:
    doc.from_array(_SENT_START, numpy.array(opens, "int64").view("uint64"))


@cython.final
@cython.cclass
class DocWriter:
    """Serves one vocabulary, and remembers its keys for as long as the batches have the same cache."""

    vocab = cython.declare(object, visibility="readonly")
    cache: Any
    overwrite: Any
    lemma_keys: list
    categories: list
    columns: cython.ulonglong[:, :]

    def __init__(self, vocab: Any, overwrite: Collection[str]) -> None:
        self.vocab, self.overwrite, self.cache, self.lemma_keys, self.categories = vocab, overwrite, None, [], []

    def write(self, doc: Any, batch: Batch, number: cython.int) -> None:
        """Set what the batch has no evidence of, and store the cohorts."""
        self.follow(batch)
        columns = doc.to_array(_PLACE)
        self.columns = columns if cython.compiled else columns.astype(object)
        offsets: IntVector = IntVector()
        orths: IntVector = IntVector()
        firsts: IntVector = IntVector()
        words: list = []
        keys: list = batch.cache.forms.keys
        token: cython.int = batch.first(number)
        end: cython.int = batch.first(number + 1)
        first: cython.int = batch.firsts.data[token]
        transient: cython.bint = self.vocab.in_memory_zone
        row: cython.int
        for row, target in enumerate(doc):
            offsets.push(self.columns[row, 0])
            orths.push(self.columns[row, 1] & _ORTH_MASK)
            firsts.push(batch.firsts.data[token] - first)
            if token < end and batch.tokens.starts.data[token] == offsets.data[row]:
                self.assign(target, batch, token, transient)
                words.append(keys[batch.words.data[token]] if batch.chosen.data[token] >= 0 else "")
                token += 1
            else:
                if "lemma" in self.overwrite or not target.lemma:
                    target.lemma = target.orth
                target.pos_ = target.pos_ or "SPACE"
                words.append("")
        firsts.push(batch.firsts.data[token] - first)
        if words:
            probabilities: array = batch.all_probabilities[first : batch.firsts.data[token]]
            cohorts = Cohorts(batch.decoder, words, firsts.as_array(), probabilities)
            store(doc, DocCohorts(cohorts, offsets.as_array(), orths.as_array()))

    @cython.cfunc
    def follow(self, batch: Batch) -> cython.int:
        if self.cache is not batch.cache:
            if self.cache is None or self.cache.categories is not batch.cache.categories:
                self.categories = []
            self.cache, self.lemma_keys = batch.cache, []
        self.lemma_keys += [None] * (len(batch.cache.lemmas) - len(self.lemma_keys))
        self.categories += [None] * (len(batch.cache.categories) - len(self.categories))
        return 0

    @cython.cfunc
    def assign(self, target: Any, batch: Batch, token: cython.int, transient: cython.bint) -> cython.int:
        """This is faster than `Doc.from_array`, which parses each token's features anew."""
        kept_lemma = kept_pos = kept_feats = ""
        if batch.evidence:
            kept_lemma, kept_pos, kept_feats = batch.evidence.get(token, NO_EVIDENCE)
        reading: cython.int = batch.chosen.data[token]
        if reading < 0:
            if not kept_lemma:
                target.lemma = target.orth
            if batch.cache.forms.flags.data[batch.words.data[token]] & forms.UNSEEN and not target.pos:
                target.pos_ = "SPACE"
            return 0
        if not kept_lemma:
            key = self.lemma_keys[reading]
            if key is None:
                key = self.vocab.strings.add(batch.cache.table.lemma(reading))
                if not transient:  # The end of a memory zone takes its strings away.
                    self.lemma_keys[reading] = key
            target.lemma = key
        category: cython.int = batch.cache.table.categories.data[reading]
        pos, morph = self.categories[category] or self.add_category(category)
        if pos is not None and not kept_pos:
            target.pos = pos
        if morph is not None and not kept_feats:
            target.morph = morph
        return 0

    @cython.cfunc
    def add_category(self, category: cython.int) -> tuple:
        pos, feats = self.cache.categories[category]
        morph = MorphAnalysis.from_id(self.vocab, self.vocab.morphology.add(feats)) if pos or feats else None
        self.categories[category] = _POS_NUMBERS.get(pos), morph
        return self.categories[category]
