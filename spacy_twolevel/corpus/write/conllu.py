# cython: boundscheck=False
"""CoNLL-U: the input's own rows filled in, or new rows from which the text can be rebuilt."""

import unicodedata
from collections.abc import Iterator

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Sentence, has_lemma, have_features
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import one_line
from spacy_twolevel.corpus.write.new_rows import NewRows
from spacy_twolevel.corpus.write.remarks import PLACEHOLDER, add_details

__all__ = ["PLACEHOLDER", "write"]


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str | bytes]:
    source = annotated.passage.source
    if annotated.kept and source:
        yield unicodedata.normalize("NFC", str(_filled(source, annotated, settings)))
    elif annotated.kept:
        yield NewRows(annotated, settings).write()


def _filled(sentence: Sentence, annotated: Annotated, settings: RunSettings) -> Sentence:
    rows = sentence.words
    for token, (row, has_features) in enumerate(zip(rows, have_features(rows), strict=True)):
        if settings.overwrite or not has_features:
            row.feats = annotated.feats[token] or EMPTY
        if settings.overwrite or not has_lemma(row):
            row.lemma = one_line(annotated.lemmas[token]) or EMPTY
        if settings.overwrite or row.upos == EMPTY:
            row.upos = annotated.pos[token] or (EMPTY if token in annotated.blank else "X")
        if settings.overwrite and row.misc != EMPTY:
            for name in misc.ATTRIBUTES:
                row.set(name, None)
        add_details(row, annotated, token, settings)
    return sentence
