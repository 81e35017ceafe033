"""Annotated corpora as spaCy Docs."""

from collections.abc import Iterator
from pathlib import Path

from spacy.parts_of_speech import IDS, NAMES
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence, parse_conllu
from spacy_twolevel.corpus.read.inputs import open_input
from spacy_twolevel.errors import Position, TwolevelError

_NAMED = ["LEMMA", "NORM", "TAG", "DEP", "ENT_TYPE", "ENT_KB_ID", "ENT_ID"]


def read_gold(path: str | Path, vocab: Vocab) -> Iterator[Doc]:
    """The Docs of a DocBin, or a Doc for each sentence of CoNLL-U. Lemmas keep their compound marks."""
    return (doc for doc, _ in read_treebank(path, vocab))


def read_treebank(path: str | Path, vocab: Vocab) -> Iterator[tuple[Doc, Sentence | None]]:
    """The same, each beside the sentence that it was made of."""
    with open_input(path) as (name, stream, _, format):
        if format == "spacy":
            yield from ((doc, None) for doc in read_docbin(stream.read(), vocab, Position(name)))
            return
        for sentence in parse_conllu(stream, name):
            doc = words_doc(sentence, vocab)
            copy_morphology(sentence, doc)
            yield doc, sentence


def read_docbin(content: bytes, vocab: Vocab, position: Position) -> Iterator[Doc]:
    try:
        for doc in DocBin().from_bytes(content).get_docs(vocab):
            # spaCy looks these up only when they are used.
            for key in set(doc.to_array(_NAMED).ravel().tolist()):  # type: ignore[arg-type]
                vocab.strings[int(key)]
            if not set(doc.to_array("POS").tolist()) <= NAMES.keys():
                raise LookupError
            yield doc
    except (ValueError, LookupError, TypeError, AttributeError, AssertionError, ArithmeticError) as error:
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
