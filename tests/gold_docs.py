"""A treebank's sentences, or a DocBin's Docs, as spaCy Docs with their labels."""

from spacy.tokens import Doc

from spacy_twolevel.corpus.read.passages import labels_of
from spacy_twolevel.corpus.read.treebanks import read_treebank


def read_gold(path, vocab):
    for passage in read_treebank(path, lambda: vocab):
        if not passage.source:
            yield passage.doc
            continue
        doc = Doc(vocab, words=[word.form for word in passage.source.words], spaces=passage.source.spaces)
        doc[0].is_sent_start = True
        for token, (lemma, pos, feats) in zip(doc, labels_of(passage.source), strict=True):
            token.lemma_, token.pos_ = lemma, pos
            token.set_morph(feats or None)
        yield doc
