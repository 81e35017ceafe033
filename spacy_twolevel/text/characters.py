"""The invisible and typographic characters of typeset text, and the plain ones that they stand for."""

import re
import unicodedata

INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
FIXED_SPACES = "\xa0\u2007\u202f"
PLAIN_CHARACTERS = {
    **dict.fromkeys(FIXED_SPACES, " "),
    **dict.fromkeys("\u2010\u2011", "-"),
    **dict.fromkeys("\u2018\u2019\u02bc", "'"),
}
UNUSUAL = re.compile("[\xa0\xad\u02bc-\U0010ffff]")
"""A word with none of these is plain and composed already."""

_PLAIN = str.maketrans(PLAIN_CHARACTERS | dict.fromkeys(INVISIBLE, ""))
# Persian and the scripts of India spell with the two joiners.
_PLAIN_WITH_JOINERS = {code: letter for code, letter in _PLAIN.items() if chr(code) not in "\u200c\u200d"}


def composed(word: str) -> str:
    return unicodedata.normalize("NFC", word)


def plain(word: str) -> str:
    """Without the invisible characters and the special spaces, hyphens and apostrophes of typeset text."""
    return composed(word.translate(_PLAIN)) or word


def plain_entry(cell: str) -> str:
    """The same for a word that is to go into a lexicon, which keeps its zero-width joiners."""
    return cell if cell.isalpha() else cell.translate(_PLAIN_WITH_JOINERS).strip()
