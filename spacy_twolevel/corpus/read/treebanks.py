"""Reads labelled corpora, to train on or to score by."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from spacy_twolevel.corpus.conllu import parse_conllu
from spacy_twolevel.corpus.read.inputs import open_input
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.errors import Position


def read_treebank(path: str | Path, vocab: Callable[[], Any]) -> Iterator[Passage]:
    """A passage for each sentence of CoNLL-U, or for each Doc of a DocBin."""
    with open_input(path) as (name, stream, _, format):
        if format == "spacy":
            from spacy_twolevel.corpus.read.docbin import read_docbin

            yield from (Passage(doc.text, doc=doc) for doc in read_docbin(stream.read(), vocab(), Position(name)))
        else:
            yield from map(Passage.of_sentence, parse_conllu(stream, name))
