"""Runs a pipeline on a treebank without its labels, and pairs each labelled word with its token."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import minibatch
from spacy.vocab import Vocab

from spacy_twolevel.corpus.gold import copy_morphology, read_gold, words_doc
from spacy_twolevel.formats.conllu import Sentence, read_conllu
from spacy_twolevel.pipeline.chooser.evidence import Label
from spacy_twolevel.pipeline.chooser.training import label_of

Scored = tuple[str, Label, Token | None]

_SENTENCES_IN_A_TEXT = 10


class _Written(NamedTuple):
    """What stands in the text for one word, or for the words of a multiword token."""

    text: str
    space: bool
    words: list[Token]


def from_words(nlp: Language, golds: Iterable[Doc]) -> Iterator[Scored]:
    """The pipeline is given the treebank's words and sentences."""
    for doc, gold in nlp.pipe(((unlabelled(gold), gold) for gold in golds), as_tuples=True):
        yield from (
            (word.text, label_of(word), token) for word, token in zip(gold, doc, strict=True) if not word.is_space
        )


def unlabelled(gold: Doc) -> Doc:
    doc = Doc(gold.vocab, words=[token.text for token in gold], spaces=[bool(token.whitespace_) for token in gold])
    return doc.from_array([SENT_START], gold.to_array(SENT_START))  # type: ignore[arg-type]


def from_text(nlp: Language, path: Path) -> Iterator[Scored]:
    """The pipeline is given running text. A word's token is the one that starts where it does."""
    if path.suffix.lower() == ".spacy":
        units = (
            [_Written(word.text, bool(word.whitespace_), [word]) for word in doc] for doc in read_gold(path, nlp.vocab)
        )
    else:
        units = (_as_written(sentence, nlp.vocab) for sentence in read_conllu(path))
    for batch in minibatch(filter(None, units), _SENTENCES_IN_A_TEXT):
        pieces = [piece for unit in batch for piece in [*unit[:-1], unit[-1]._replace(space=True)]]
        doc = nlp("".join(piece.text + " " * piece.space for piece in pieces))
        token_at, start = {token.idx: token for token in doc}, 0
        for text, space, words in pieces:
            tokens = (
                token_at[offset]
                for offset in range(start, start + len(text))
                if offset in token_at and start in token_at
            )
            yield from ((word.text, label_of(word), next(tokens, None)) for word in words if not word.is_space)
            start += len(text) + space


def _as_written(sentence: Sentence, vocab: Vocab) -> list[_Written]:
    gold, pieces, done = words_doc(sentence, vocab), [], 0
    copy_morphology(sentence, gold)
    for row in sentence.rows:
        first, _, last = row.id.partition("-")
        if first.isdecimal() and int(first) > done:
            done = int(last or first)
            pieces.append(_Written(row.form, row.get("SpaceAfter") != "No", list(gold[int(first) - 1 : done])))
    return pieces
