# cython: boundscheck=False
"""Quicker ways to the values that spaCy works out for each new word, which in Finnish is every third or fifth.

A pickled vocabulary names these functions, so they must stay where they are.
"""

from collections.abc import Callable
from functools import partial
from operator import itemgetter
from typing import Any

import cython
from spacy.lang import lex_attrs

_SAME_IN_C: dict[Any, Callable[[str], Any]] = {
    lex_attrs.lower: str.lower,
    lex_attrs.prefix: itemgetter(0),
    lex_attrs.suffix: itemgetter(slice(-3, None)),
    lex_attrs.is_alpha: str.isalpha,
    lex_attrs.is_ascii: str.isascii,
    lex_attrs.is_digit: str.isdigit,
    lex_attrs.is_lower: str.islower,
    lex_attrs.is_space: str.isspace,
    lex_attrs.is_title: str.istitle,
    lex_attrs.is_upper: str.isupper,
}
_FALSE_FOR_LETTERS = (
    *(lex_attrs.is_punct, lex_attrs.is_left_punct, lex_attrs.is_right_punct, lex_attrs.is_bracket, lex_attrs.is_quote),
    *(lex_attrs.is_currency, lex_attrs.like_url, lex_attrs.like_email),
)
_LONGEST = cython.declare(cython.int, 60)
_LONGEST_RUN = cython.declare(cython.int, 4)


def speed_up(vocab: Any) -> None:
    """Only spaCy's own functions are replaced, and no value changes."""
    quicker = _SAME_IN_C | {getter: partial(_unless_letters, getter) for getter in _FALSE_FOR_LETTERS}
    quicker[lex_attrs.word_shape] = _shape
    vocab.lex_attr_getters = {name: quicker.get(getter, getter) for name, getter in vocab.lex_attr_getters.items()}


def _unless_letters(getter: Callable[[str], bool], word: str) -> bool:
    return False if _is_plain_word(word) else getter(word)


def _shape(word: str) -> str:
    if len(word) > _LONGEST or not _is_plain_word(word):
        return lex_attrs.word_shape(word)
    return "X" + "x" * min(len(word) - 1, _LONGEST_RUN) if word[0].isupper() else "x" * min(len(word), _LONGEST_RUN)


@cython.cfunc
def _is_plain_word(word: str) -> cython.bint:
    """It is all letters, and none but the first is a capital."""
    is_first: cython.bint = True
    for character in word:
        if not ("a" <= character <= "z" or (character.isalpha() and (is_first or not character.isupper()))):
            return False
        is_first = False
    return not is_first
