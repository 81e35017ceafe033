"""Asks the lexicon whether a hyphen at the end of a line breaks a word."""

from typing import Any

_CONJUNCTIONS = ("CCONJ", "SCONJ")


def is_one_word(dictionary: Any, first: str, second: str, wrapped: bool) -> bool:
    """Pieces that make no known word are joined only where nothing else explains the line end."""
    if second.istitle():  # More likely a new paragraph than the rest of a name.
        return not first.islower() and wrapped and dictionary.knows(f"{first}-{second}")
    if dictionary.knows(first + second):
        return True
    form = dictionary.forms.number_text(second)
    dictionary.look_up()
    if any(label.pos in _CONJUNCTIONS for label in dictionary.labels(form)):  # As in pre- and post-war.
        return False
    calls_for_hyphen = not first.islower() or first[-1] == second[0]  # Nearly any two words make a compound.
    return wrapped or (calls_for_hyphen and dictionary.knows(f"{first}-{second}"))
