# cython: boundscheck=False, wraparound=False
"""A text as it looks: plain characters in place of typographic ones, and none of the invisible ones."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.text.characters import INVISIBLE, PLAIN_CHARACTERS

_UNSEEN = cython.declare(cython.int, -1)
_FIRST_UNUSUAL = cython.declare(cython.int, min(map(ord, [*INVISIBLE, *PLAIN_CHARACTERS])))


def _plain_codes() -> IntVector:
    codes = IntVector()
    codes.fill(max(map(ord, INVISIBLE)) + 1, 0)
    for character in [*INVISIBLE, *PLAIN_CHARACTERS]:
        codes.data[ord(character)] = ord(PLAIN_CHARACTERS[character]) if character in PLAIN_CHARACTERS else _UNSEEN
    return codes


_PLAIN_CODES = cython.declare(IntVector, _plain_codes())


class Letters:
    """After `read`, `written` has the text's code points and `seen` its letters.

    Invisible characters cling to the letter before them, or after a space to the next one. A run of them that has
    neither is a letter of its own. So cutting `seen` anywhere cuts all of the text, at the places that `offset` gives.
    """

    def __init__(self) -> None:
        self.written, self.visible, self.offsets = IntVector(), IntVector(), IntVector()
        self.seen = self.written

    def read(self, text: str) -> cython.int:
        written: IntVector = self.written
        written.size = 0
        written.push_text(text)
        self.seen = written
        index: cython.int
        for index in range(written.size):
            code: cython.int = written.data[index]
            if code >= _FIRST_UNUSUAL and code < _PLAIN_CODES.size and _PLAIN_CODES.data[code]:
                return self.read_typeset(text)
        return 0

    def read_typeset(self, text: str) -> cython.int:
        self.seen = self.visible
        self.seen.size = self.offsets.size = 0
        after_space: cython.bint = True
        waiting: cython.bint = False  # Whether the last letter is invisible so far.
        index: cython.int = 0
        for character in text:
            code: cython.int = ord(character)
            plain: cython.int = _PLAIN_CODES.data[code] if code < _PLAIN_CODES.size else 0
            if plain == _UNSEEN and not after_space:
                pass
            elif waiting and not character.isspace():
                self.seen.data[self.seen.size - 1], waiting = plain or code, False
            else:
                self.seen.push(plain if plain > 0 else code)
                self.offsets.push(index)
                waiting, after_space = plain == _UNSEEN, character.isspace()
            index += 1
        return self.offsets.push(index)

    def offset(self, letter: cython.int) -> cython.int:
        """Where in the text a letter starts."""
        return letter if self.seen is self.written else self.offsets.data[letter]

    def plain_text(self) -> str:
        return self.seen.text(0, self.seen.size) if self.seen.size else ""
