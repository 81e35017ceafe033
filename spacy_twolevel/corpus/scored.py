"""Runs a pipeline on a treebank without its labels, and pairs each labelled word with its token."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spacy.attrs import SENT_START
from spacy.tokens import Doc, Token
from spacy.util import minibatch

from spacy_twolevel.corpus.conllu import Sentence
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.gold import read_treebank
from spacy_twolevel.tagger.chooser.evidence import Evidence
from spacy_twolevel.tagger.chooser.training import label_of

Scored = tuple[str, Evidence, Token | None]

_SENTENCES_IN_A_TEXT = 10


class _SurfaceToken(NamedTuple):
    """What stands in the text for one word, or for the words of a multiword token."""

    text: str
    space: bool
    words: list[Token]


def from_words(pipeline: Callable[[Doc], Doc], golds: Iterable[Doc]) -> Iterator[Scored]:
    """The pipeline is given the treebank's words and sentences."""
    for gold in golds:
        for word, token in zip(gold, pipeline(unlabelled(gold)), strict=True):
            if not word.is_space:
                yield word.text, label_of(word), token


def unlabelled(gold: Doc) -> Doc:
    doc = Doc(gold.vocab, words=[token.text for token in gold], spaces=[bool(token.whitespace_) for token in gold])
    return doc.from_array([SENT_START], gold.to_array(SENT_START))  # type: ignore[arg-type]


def from_text(pipeline: Pipeline, path: Path) -> Iterator[Scored]:
    """The pipeline is given running text. A word's token is the one that starts where it does."""
    units = (_as_written(gold, sentence) for gold, sentence in read_treebank(path, pipeline.vocab))
    for batch in minibatch(filter(None, units), _SENTENCES_IN_A_TEXT):
        pieces = [piece for unit in batch for piece in [*unit[:-1], unit[-1]._replace(space=True)]]
        doc = pipeline(pipeline.tokenizer("".join(piece.text + " " * piece.space for piece in pieces)))
        token_at, start = {token.idx: token for token in doc}, 0
        for text, space, words in pieces:
            tokens = (
                token_at[offset]
                for offset in range(start, start + len(text))
                if offset in token_at and start in token_at
            )
            yield from ((word.text, label_of(word), next(tokens, None)) for word in words if not word.is_space)
            start += len(text) + space


def _as_written(gold: Doc, sentence: Sentence | None) -> list[_SurfaceToken]:
    if not sentence:
        return [_SurfaceToken(word.text, bool(word.whitespace_), [word]) for word in gold]
    pieces, done = [], 0
    for row in sentence.rows:
        first, _, last = row.id.partition("-")
        if first.isdecimal() and int(first) > done:
            done = int(last or first)
            pieces.append(_SurfaceToken(row.form, row.get("SpaceAfter") != "No", list(gold[int(first) - 1 : done])))
    return pieces
