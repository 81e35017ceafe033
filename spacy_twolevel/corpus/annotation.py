"""Runs the pipeline on a passage, and says which of its words and sentences are to be written."""

from dataclasses import dataclass
from typing import NamedTuple

from spacy.attrs import LEMMA, MORPH, POS, SENT_START
from spacy.tokens import Doc, Token

from spacy_twolevel.corpus.conllu import sort_features
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.pipeline.annotations import cohort, summaries
from spacy_twolevel.runtime.reading import Reading

_DIGITS = 3


@dataclass(slots=True)
class AnnotatedWord:
    """A token that is not white space."""

    token: Token
    text: str
    confidence: float
    known: bool
    guessed: bool
    blank: bool = False
    """Whether it was left as the input had it, for being doubtful."""

    @property
    def cohort(self) -> list[Reading]:
        """The chosen reading comes first."""
        return cohort(self.token)

    @property
    def feats(self) -> str:
        return sort_features(str(self.token.morph))


class Annotated(NamedTuple):
    passage: Passage
    sentences: list[list[AnnotatedWord]]
    kept: list[int]
    """Which sentences are confident enough."""


def annotate(passage: Passage, pipeline: Pipeline, settings: RunSettings) -> Annotated:
    doc = passage.doc
    given = doc.to_array([LEMMA, POS, MORPH]).tolist()
    sentences = sentences_of(pipeline(doc))
    if settings.mark_compounds or settings.blank_doubtful:
        for word in (word for sentence in sentences for word in sentence):
            token = word.token
            lemma, pos, morph = given[token.i]
            if settings.blank_doubtful and word.confidence < settings.doubtful_below:
                word.blank = True
                token.lemma, token.pos = lemma, pos
                token.set_morph(morph or None)  # type: ignore[attr-defined]
            elif settings.mark_compounds and not lemma and (readings := word.cohort):
                token.lemma_ = readings[0].marked_lemma
    kept = [index for index, sentence in enumerate(sentences) if confidence_of(sentence) >= settings.min_confidence]
    return Annotated(passage, sentences, kept)


def sentences_of(doc: Doc) -> list[list[AnnotatedWord]]:
    sentences: list[list[AnnotatedWord]] = []
    opens = True
    starts = doc.to_array(SENT_START).tolist()
    for token, start, (confidence, read, guessed) in zip(doc, starts, summaries(doc), strict=True):
        opens |= start == 1
        text = token.text
        if text.isspace():
            continue
        if opens:
            sentences.append([])
            opens = False
        if not read and token.is_punct:  # Few grammars trouble to list punctuation, and it is not in doubt.
            confidence, token.pos_ = 1.0, token.pos_ or "PUNCT"
        sentences[-1].append(AnnotatedWord(token, text, round(confidence, _DIGITS), read and not guessed, guessed))
    return sentences


def confidence_of(sentence: list[AnnotatedWord]) -> float:
    return min(word.confidence for word in sentence)
