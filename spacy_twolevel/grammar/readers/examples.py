"""Reads a grammar's examples: tag forms with their right and wrong surface forms."""

from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.readers.guarded_cells import read_guarded


class Example(NamedTuple):
    tags: str
    """Where this is empty, the example is about any reading of the word."""
    surface: str
    right: bool
    position: Position


def read_examples(path: Path) -> list[Example]:
    """A `surface` cell holds one form or several, parted by spaces. A star marks a wrong one."""
    examples = []
    for cells, position, _ in read_guarded(path, ["tags", "surface"], comment="!"):
        if not cells["surface"]:
            raise TwolevelError("the example has no surface form", position)
        for form in cells["surface"].split():
            wrong = form.startswith("*") and len(form) > 1
            examples.append(Example(cells["tags"], form[wrong:], not wrong, position))
    return examples
