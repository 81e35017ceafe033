"""Tags a treebank without its labels, and pairs each labelled word with what was found for it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import Passage, labels_of
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.lemmatizer.words import TaggedWord, words_of
from spacy_twolevel.tagger.chooser.evidence import Evidence, given_evidence

Scored = tuple[str, Evidence, TaggedWord | None]

_SENTENCES_IN_A_TEXT = 10


class _SurfaceToken(NamedTuple):
    """What stands in the text for one word, or for the words of a multiword token."""

    text: str
    space: bool
    words: list[tuple[str, Evidence]]


def from_words(pipeline: Pipeline, golds: Iterable[Passage]) -> Iterator[Scored]:
    """The tagger is given the treebank's words and sentences."""
    for gold in golds:
        (annotated,) = pipeline.annotate([gold], RunSettings(overwrite=True))
        for (form, label), word in zip(_labelled_words(gold), words_of(annotated.batch, 0), strict=True):
            yield form, label, word


def from_text(pipeline: Pipeline, golds: Iterable[Passage], tokenizer: str) -> Iterator[Scored]:
    """The tagger is given running text. A word's token is the one that starts where it does."""
    units = filter(None, map(_as_written, golds))
    while batch := list(islice(units, _SENTENCES_IN_A_TEXT)):
        pieces = [piece for unit in batch for piece in [*unit[:-1], unit[-1]._replace(space=True)]]
        passage = Passage("".join(piece.text + " " * piece.space for piece in pieces))
        (annotated,) = pipeline.annotate([passage], RunSettings(tokenizer=tokenizer))
        word_at, start = {word.start: word for word in words_of(annotated.batch, 0)}, 0
        for text, space, words in pieces:
            offsets = range(start, start + len(text)) if start in word_at else ()
            found = (word_at[offset] for offset in offsets if offset in word_at)
            yield from ((form, label, next(found, None)) for form, label in words)
            start += len(text) + space


def _labelled_words(gold: Passage) -> list[tuple[str, Evidence]]:
    if gold.source:
        return [(row.form, label) for row, label in zip(gold.source.words, labels_of(gold.source), strict=True)]
    return [word for token in _as_written(gold) for word in token.words]


def _as_written(gold: Passage) -> list[_SurfaceToken]:
    pieces = []
    for token in [] if gold.source else gold.doc:
        label = given_evidence(
            token.text, Evidence(token.lemma_, token.pos_, str(token.morph) or "_" * token.has_morph())
        )
        pieces.append(
            _SurfaceToken(token.text, bool(token.whitespace_), [(token.text, label)] * (not token.text.isspace()))
        )
    words, done = _labelled_words(gold) if gold.source else [], 0
    for row in gold.source.rows if gold.source else []:
        first, _, last = row.id.partition("-")
        if first.isdecimal() and int(first) > done:
            done = int(last or first)
            pieces.append(_SurfaceToken(row.form, row.get("SpaceAfter") != "No", words[int(first) - 1 : done]))
    return pieces
