"""The augmenter's entry point. spaCy may import it for any user, so it imports nothing of ours until it is used."""

from collections.abc import Callable, Iterator
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry


@registry.augmenters("spacy_twolevel.swap_words.v1")
def create_word_swapper(
    lemmas: dict[str, list[str]],
    level: float = 0.5,
    rate: float = 0.3,
    grammar: Any = None,
    lexicons: list[str] = [],  # noqa: B006
) -> Callable[[Language, Example], Iterator[Example]]:
    """Swaps words of training examples for others, in the form that fits. docs/generation.md has the settings."""
    from spacy_twolevel.pipeline.word_swapper import WordSwapper

    return WordSwapper(lemmas, level, rate, grammar, lexicons)
