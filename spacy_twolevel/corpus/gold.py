"""Annotated corpora as spaCy Docs."""

import zlib
from collections.abc import Iterator
from pathlib import Path

from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.formats.conllu import EMPTY, Row, Sentence, read_conllu
from spacy_twolevel.formats.text import read_bytes


def read_gold(path: str | Path, vocab: Vocab) -> Iterator[Doc]:
    """The Docs of a DocBin (`.spacy`), or a Doc for each sentence of CoNLL-U. Lemmas keep their compound marks."""
    if Path(path).suffix.lower() == ".spacy":
        yield from read_docbin(read_bytes(path), vocab, Position(str(path)))
    else:
        for sentence in read_conllu(path):
            doc = words_doc(sentence, vocab)
            copy_morphology(sentence, doc)
            yield doc


def read_docbin(content: bytes, vocab: Vocab, position: Position) -> Iterator[Doc]:
    try:
        yield from DocBin(store_user_data=True).from_bytes(content).get_docs(vocab)
    except (ValueError, LookupError, TypeError, AssertionError, zlib.error) as error:
        raise TwolevelError("not a spaCy DocBin, or a damaged one", position) from error


def words_doc(sentence: Sentence, vocab: Vocab) -> Doc:
    """A Doc of the sentence's words, with none of their annotation."""
    doc = Doc(vocab, words=[word.form for word in sentence.words], spaces=sentence.spaces)
    doc[0].is_sent_start = True
    return doc


def copy_morphology(sentence: Sentence, doc: Doc) -> None:
    """Set the lemmas, POS and features that the sentence has, and leave the others missing."""
    words = sentence.words
    for token, word, given in zip(doc, words, have_features(words), strict=True):
        if has_lemma(word):
            token.lemma_ = word.lemma
        if word.upos in IDS:
            token.pos_ = word.upos
        if given and _well_formed(word.feats):
            token.set_morph(word.feats)  # type: ignore[attr-defined]


def has_lemma(word: Row) -> bool:
    return word.lemma != EMPTY or word.form == EMPTY


def have_features(words: list[Row]) -> list[bool]:
    """`_` says "none" of a word with a POS, in a sentence that gives features at all; elsewhere it says nothing."""
    any_given = any(word.feats != EMPTY for word in words)
    return [any_given and (word.feats != EMPTY or word.upos != EMPTY) for word in words]


def _well_formed(feats: str) -> bool:
    return feats == EMPTY or all(feature.count("=") == 1 for feature in feats.split("|"))
