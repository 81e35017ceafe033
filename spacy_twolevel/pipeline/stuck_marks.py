"""spaCy's tokenizer leaves punctuation stuck to a word where an invisible character or a combining accent is near."""

import re

from spacy_twolevel.text.characters import INVISIBLE

_MARKS = '.,;:!?…"“”„«»()[]'
_NOISE = re.compile(f"[{INVISIBLE}]|[\u0300-\u036f][{re.escape(_MARKS)}]")


def unstuck(text: str) -> tuple[str, str]:
    """The word in a token, and the marks that follow it there. A token that cannot be seen counts as a space."""
    if not _NOISE.search(text):
        return text, ""
    if not text.strip(INVISIBLE):
        return " ", ""
    start = text.lstrip(_MARKS + INVISIBLE)
    word = start.rstrip(_MARKS + INVISIBLE)
    before, after = text[: len(text) - len(start)], start[len(word) :]
    # Marks that are not beside the noise were left there on purpose, as in an abbreviation or an address.
    if not word or not _NOISE.search(f"{before} {word[-1]}{after}"):
        return text, ""
    return word, after
