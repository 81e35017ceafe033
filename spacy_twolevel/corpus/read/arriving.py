"""The lines of a text as they arrive, for commands that answer a line for a line."""

import re
import select
from collections.abc import Iterator

from spacy_twolevel.corpus.read.inputs import Opened
from spacy_twolevel.text.decoding import read_blocks
from spacy_twolevel.text.repairs import LINE_END_HYPHENS

_BROKEN = re.compile(rf"[^\W_][{LINE_END_HYPHENS}]")
_MOST_JOINED = 50
_PATIENCE_SECONDS = 0.5


def arriving_lines(opened: Opened) -> Iterator[list[str]]:
    """Those that arrive together. A line that ends in a hyphen comes in one string with the next, after a `\\n`."""
    held: list[str] = []
    for block in read_blocks(opened.stream, opened.name):
        texts = []
        for line in block:
            held.append(line)
            if len(held) == _MOST_JOINED or not _BROKEN.match(line.rstrip(" \t")[-2:]):
                texts.append("\n".join(held))
                held = []
        if held and not _more_is_coming(opened):
            texts.append("\n".join(held))
            held = []
        yield texts
    if held:
        yield ["\n".join(held)]


def _more_is_coming(opened: Opened) -> bool:
    """Another program may be waiting for the answer before it sends more."""
    try:
        return opened.raw.seekable() or bool(select.select([opened.raw], [], [], _PATIENCE_SECONDS)[0])
    except (OSError, ValueError):
        return False
