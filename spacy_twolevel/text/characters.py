"""The invisible and typographic characters of typeset text, and the plain ones that they stand for."""

import re
import unicodedata
from collections.abc import Callable

from spacy_twolevel.text.repairs import LIGATURES, MISREAD_LEADS, repair_word

INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
FIXED_SPACES = "\xa0\u2007\u202f"
PLAIN_CHARACTERS = {
    **dict.fromkeys(FIXED_SPACES, " "),
    **dict.fromkeys("\u2010\u2011", "-"),
    **dict.fromkeys("\u2018\u2019\u02bc", "'"),
}
UNUSUAL = re.compile("[&\n\r\x80-\xbfÂÃ\u02bc-\U0010ffff]")
"""A word with none of these is plain and composed already."""

_MAY_BE_DAMAGED = re.compile(f"[\n\r{LIGATURES}]|&[^&]|[{MISREAD_LEADS}][^\0-\x7f\xc0-\xff]")
_PLAIN = str.maketrans(PLAIN_CHARACTERS | dict.fromkeys(INVISIBLE, ""))
# Persian and the scripts of India spell with the two joiners.
_PLAIN_WITH_JOINERS = {code: letter for code, letter in _PLAIN.items() if chr(code) not in "\u200c\u200d"}


def composed(word: str) -> str:
    return unicodedata.normalize("NFC", word)


def plain(word: str, keep_hyphens: bool = False) -> str:
    """Repaired, and without the invisible characters and the special spaces, hyphens and apostrophes of typeset text.

    A hyphen at the end of a line goes with the line end, if it may be the typesetter's, or stays with `keep_hyphens`.
    """
    if _MAY_BE_DAMAGED.search(word):
        word = repair_word(word, keep_hyphens)
    return composed(word.translate(_PLAIN)) or word


def plain_spelling(word: str, in_lexicon: Callable[[str], bool]) -> str:
    """The same, where the lexicon tells whether a hyphen at the end of a line is the word's own."""
    joined = plain(word)
    if "\n" not in word and "\r" not in word:
        return joined
    hyphenated = plain(word, keep_hyphens=True)
    spellings = [(spelling, cased) for spelling in (joined, hyphenated) for cased in (spelling, spelling.lower())]
    return next((spelling for spelling, cased in spellings if in_lexicon(cased)), joined)


def plain_entry(cell: str) -> str:
    """The same for a word that is to go into a lexicon, which keeps its zero-width joiners."""
    return cell if cell.isalpha() else cell.translate(_PLAIN_WITH_JOINERS).strip()
