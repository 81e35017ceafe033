"""Reads spaCy's DocBin files."""

from collections.abc import Iterator

from spacy.parts_of_speech import NAMES
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_twolevel.errors import Position, TwolevelError

_NAMED = ["LEMMA", "NORM", "TAG", "DEP", "ENT_TYPE", "ENT_KB_ID", "ENT_ID"]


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


def split_docbin(content: bytes, name: str) -> Iterator[bytes]:
    """A DocBin for each Doc."""
    for doc in read_docbin(content, Vocab(), Position(name)):
        yield DocBin(docs=[doc], store_user_data=True).to_bytes()
