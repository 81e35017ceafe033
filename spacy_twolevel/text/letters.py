# cython: boundscheck=False, wraparound=False
"""A text as it should look: repaired, with plain characters in place of typographic ones, and no invisible ones."""

from functools import partial
from typing import Any

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.text.characters import INVISIBLE, PLAIN_CHARACTERS
from spacy_twolevel.text.hyphenation import is_one_word
from spacy_twolevel.text.repairs import LIGATURES, LINE_END_HYPHENS, MISREAD_LEADS, repair

_UNSEEN = cython.declare(cython.int, -1)

# What a character may be a sign of.
_TYPESET = cython.declare(cython.int, 1)
_DAMAGE = cython.declare(cython.int, 2)
_LEAD = cython.declare(cython.int, 4)
_HYPHEN = cython.declare(cython.int, 8)
_AMPERSAND = cython.declare(cython.int, 16)


def _tables() -> tuple[IntVector, IntVector]:
    size = max(map(ord, INVISIBLE)) + 1
    codes: IntVector = IntVector()
    signs: IntVector = IntVector()
    codes.fill(size, 0)
    signs.fill(size, 0)
    for character in [*INVISIBLE, *PLAIN_CHARACTERS]:
        codes.data[ord(character)] = ord(PLAIN_CHARACTERS[character]) if character in PLAIN_CHARACTERS else _UNSEEN
        signs.data[ord(character)] = _TYPESET
    for listed, sign in [(LIGATURES, _DAMAGE), (MISREAD_LEADS, _LEAD), (LINE_END_HYPHENS, _HYPHEN), ("&", _AMPERSAND)]:
        for character in listed:
            signs.data[ord(character)] |= sign
    return codes, signs


_IN_PLACE = cython.declare(IntVector, IntVector())
_PLAIN_CODES = cython.declare(IntVector)
_SIGNS = cython.declare(IntVector)
_PLAIN_CODES, _SIGNS = _tables()


class Letters:
    """After `read`, `written` has the text's code points and `seen` its letters.

    Invisible characters cling to the letter before them, or after a space to the next one. A run of them that has
    neither is a letter of its own. So cutting `seen` anywhere cuts all of the text, at the places that `offset` gives.
    An escaped space, such as `&nbsp;`, clings too, and is then seen as a space that takes up none of the text.
    """

    def __init__(self) -> None:
        self.written, self.visible, self.offsets = IntVector(), IntVector(), IntVector()
        self.seen = self.written

    def read(self, text: str, dictionary: Any = None) -> cython.int:
        """With a tokenizer's `dictionary`, words that are hyphenated over a line end are joined."""
        written: IntVector = self.written
        written.size = 0
        written.push_text(text)
        self.seen = written
        found: cython.int = 0
        index: cython.int
        for index in range(written.size):
            code: cython.int = written.data[index]
            if code < _SIGNS.size and _SIGNS.data[code]:
                found |= _SIGNS.data[code] | _DAMAGE * self.starts_damage(index, _SIGNS.data[code])
        if found & _DAMAGE:
            repaired, places = repair(text, None if dictionary is None else partial(is_one_word, dictionary))
            if places:
                return self.read_typeset(repaired, IntVector(places))
        return self.read_typeset(text, _IN_PLACE) if found & _TYPESET else 0

    def starts_damage(self, index: cython.int, sign: cython.int) -> cython.bint:
        """A first look, so that sound text is seldom searched."""
        written: IntVector = self.written
        index += 1
        while sign & _HYPHEN and index < written.size and written.data[index] in (9, 32):
            index += 1
        following: cython.int = written.data[index] if index < written.size else 32
        if sign & _HYPHEN:
            return following in (10, 13)
        if sign & _LEAD:
            return 0x80 <= following < 0xC0 or following > 0xFF
        return sign & _AMPERSAND != 0 and following != 32

    def read_typeset(self, text: str, places: IntVector) -> cython.int:
        """`places` are those of the characters in the written text, if this is another."""
        self.seen = self.visible
        self.seen.size = self.offsets.size = 0
        after_space: cython.bint = True
        waiting: cython.bint = False  # Whether the last letter is invisible so far.
        index: cython.int = 0
        for character in text:
            code: cython.int = ord(character)
            plain: cython.int = _PLAIN_CODES.data[code] if code < _PLAIN_CODES.size else 0
            is_space: cython.bint = character.isspace()
            place: cython.int = places.data[index] if places.size else index
            index += 1
            if is_space and places.size and (place == self.written.size or self.written.data[place] != code):
                if not after_space:
                    code, plain, place = 32, 0, places.data[index]
                elif self.seen.size and self.offsets.data[self.seen.size - 1] == place and not waiting:
                    self.offsets.data[self.seen.size - 1] = places.data[index]
                    continue
                else:
                    code, plain, is_space = 0x200B, _UNSEEN, False
            if plain == _UNSEEN and not after_space:
                pass
            elif waiting and not is_space:
                self.seen.data[self.seen.size - 1], waiting = plain or code, False
            else:
                self.seen.push(plain if plain > 0 else code)
                self.offsets.push(place)
                waiting, after_space = plain == _UNSEEN, is_space
        return self.offsets.push(self.written.size)

    def offset(self, letter: cython.int) -> cython.int:
        """Where in the text a letter starts."""
        return letter if self.seen is self.written else self.offsets.data[letter]

    def plain_text(self) -> str:
        return self.seen.text(0, self.seen.size) if self.seen.size else ""
