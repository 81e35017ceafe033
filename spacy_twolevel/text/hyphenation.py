"""Asks the lexicon whether a hyphen at the end of a line breaks a word."""

from typing import Any

_CONJUNCTIONS = ("CCONJ", "SCONJ")


def is_one_word(dictionary: Any, first: str, second: str) -> bool:
    """It does, unless a conjunction follows that makes no word with the first piece: pre- and post-war."""
    form = dictionary.forms.number_text(second)
    dictionary.look_up()
    return not any(label.pos in _CONJUNCTIONS for label in dictionary.labels(form)) or dictionary.knows(first + second)
