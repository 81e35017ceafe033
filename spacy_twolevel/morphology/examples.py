"""Runs a grammar's examples in both directions."""

from collections.abc import Iterable, Iterator

from spacy_twolevel.grammar.readers.examples import Example
from spacy_twolevel.morphology.engine import Engine


def failed_examples(morphology: Engine, examples: Iterable[Example]) -> Iterator[tuple[Example, str]]:
    """Each example that does not hold, with what is wrong."""
    for example in examples:
        if fault := _fault(morphology, example):
            yield example, fault


def _fault(morphology: Engine, example: Example) -> str:
    tags, word, right, _ = example
    readings = morphology.apply("s2t", word)
    if not right:
        wrong = [reading for reading in readings if tags in ("", reading)]
        return f"*{word} is accepted as {wrong[0]}" if wrong else ""
    if not tags:
        return "" if readings else f"{word} has no reading"
    if word not in (words := morphology.generate(tags)):
        return f"{tags} gives {', '.join(words) or 'nothing'}, not {word}"
    return "" if tags in readings else f"{word} is not analyzed as {tags}"
