"""The scores that spaCy asks of the component."""

from collections.abc import Iterable
from typing import Any

from spacy.scorer import Scorer
from spacy.tokens import Token
from spacy.training import Example

from spacy_twolevel.tagger.chooser.evidence import exact_lemma


def score(examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
    examples = list(examples)
    return {
        **Scorer.score_token_attr(examples, "lemma", getter=_lemma, **kwargs),
        **Scorer.score_token_attr(examples, "pos", **kwargs),
        **Scorer.score_token_attr(examples, "morph", getter=_morph, **kwargs),
        **Scorer.score_token_attr_per_feat(examples, "morph", getter=_morph, **kwargs),
    }


def _lemma(token: Token, _: str) -> str | int:
    """A treebank marks compounds, and may write the mark in place of a hyphen. A lemma of `_` is a missing one."""
    if token.lemma_ == "_" != token.text:
        return 0
    return exact_lemma(token.lemma_).replace("-", "") or token.lemma


def _morph(token: Token, _: str) -> int:
    return token.morph.key  # type: ignore[attr-defined]
