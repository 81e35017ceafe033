# cython: boundscheck=False, wraparound=False
"""Numbers the distinct spellings of tokens, and says what each looks like."""

import re
import unicodedata

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.text.characters import INVISIBLE, UNUSUAL, plain

# The kinds of character. A shape has that of the first in its high bits, and all those of the others in its low ones.
LOWER, UPPER, DIGIT, HYPHEN, SIGN, FIRST_SHIFT = 1, 2, 4, 8, 16, 5

# Flags.
UNSEEN, LETTER_FIRST, LETTER_LAST, LOWER_FIRST, UPPER_FIRST, DIGIT_FIRST, DIGIT_LAST = 1, 2, 4, 8, 16, 32, 64
FULL_STOP, TERMINAL, COMMA, JOINER, QUOTE, OPENER, CLOSER, EMOTICON = 128, 256, 512, 1024, 2048, 4096, 8192, 16384
STUCK, STUCK_TERMINAL = 32768, 65536  # A word with marks that another tokenizer failed to cut off.

# Traits, which the lexicon tells. Above these bits are the lightest reading's part of speech and case.
KNOWN, NAME, MAY_BE_NAME, FINITE, FUNCTION_WORD, NOMINATIVE, CATEGORY_SHIFT = 1, 2, 4, 8, 16, 32, 6

STUCK_MARKS = ".,;:!?…\"'“”„«»()[]"

_ENDS_SENTENCES = re.compile("^(?!INVERTED).*(FULL STOP|QUESTION MARK|EXCLAMATION MARK|DANDA|ELLIPSIS|INTERROBANG)")
_EMOTICON = re.compile(r"[:;=]-?[()DPOSpo/|*3]+|[xX]D+|<3+|\^_*\^|-_+-|[\u2600-\u27bf\U0001f000-\U0001faff].*")


class Forms:
    """Form `n` is `texts[n]`, with a count of its `uses`, and its plain spelling's `shapes`, `flags` and `lengths`.

    Its `hashes` are of that in lower case, and its `traits` are for the lexicon to fill.

    One spelling can be there in several `manners`, which tell how it is to be looked up; 0 is the usual one. A form's
    `keys` hold both in one string, which `split_key` reads.
    """

    def __init__(self) -> None:
        self.numbers, self.key = Interner(), IntVector()
        self.texts: list[str] = []
        self.keys: list[str] = []
        self.manners, self.uses, self.traits = IntVector(), IntVector(), IntVector()
        self.shapes, self.flags, self.hashes, self.lengths = IntVector(), IntVector(), IntVector(), IntVector()

    def number_all(self, codes: IntVector, starts: IntVector, ends: IntVector, numbers: IntVector) -> cython.int:
        """Give `numbers` the form of each of some stretches of code points."""
        index: cython.int
        self.numbers.add_parts(codes, starts, ends, numbers)
        for index in range(numbers.size):
            if numbers.data[index] == self.uses.size:
                self.describe(codes.text(starts.data[index], ends.data[index]), 0)
            self.use(numbers.data[index])
        return 0

    def number_text(self, text: str, manner: cython.int = 0) -> cython.int:
        self.key.size = 0
        self.key.push_text(text)
        if manner:
            self.key.push(-manner)
        form: cython.int = self.numbers.add(self.key)
        if form == self.uses.size:
            self.describe(text, manner)
        return self.use(form)

    def use(self, form: cython.int) -> cython.int:
        self.uses.data[form] += self.uses.data[form] < 1 << 30
        return form

    def describe(self, written: str, manner: cython.int) -> cython.int:
        text: str = written if is_plain(written) else plain(written)
        shape: cython.int = 0
        kind: cython.int = 0
        code: cython.longlong = 1
        for character in text:
            kind = LOWER if character.islower() else UPPER if character.isupper() else DIGIT * character.isdigit()
            kind = kind or (LOWER if character.isalpha() else HYPHEN if character == "-" else SIGN)
            shape |= kind if shape else kind << FIRST_SHIFT
            code = (code * 1_000_003 + (ord(character.lower()[0]) if kind == UPPER else ord(character))) & 0x3FFFFFFF
        first: cython.int = shape >> FIRST_SHIFT
        flags: cython.int = LETTER_FIRST * (0 < first < DIGIT) | LETTER_LAST * (0 < kind < DIGIT)
        flags |= UPPER_FIRST * (first == UPPER) | DIGIT_FIRST * (first == DIGIT) | DIGIT_LAST * (kind == DIGIT)
        if first == LOWER and text[0].islower():  # Most scripts have no case.
            flags |= LOWER_FIRST
        if first > DIGIT or kind == SIGN:
            flags |= _flags_of_marks(text, text != written)
        self.texts.append(written)
        self.keys.append(f"{written}\1{manner}" if manner or "\1" in written else written)
        self.manners.push(manner)
        self.shapes.push(shape)
        self.lengths.push(len(text))
        self.flags.push(flags)
        self.hashes.push(code)
        return self.uses.push(0)


def is_plain(word: str) -> cython.bint:
    """Whether it has no `UNUSUAL` character. Most words are seen to have none without a search."""
    for character in word:
        if character <= "&" or "\x80" <= character <= "Ã" or character >= "\u02bc":
            return not UNUSUAL.search(word)
    return True


def _flags_of_marks(text: str, typeset: bool) -> int:
    if not text.strip(INVISIBLE):
        return UNSEEN
    if _EMOTICON.fullmatch(text):
        return EMOTICON
    if any(map(str.isalnum, text)):
        word = text.strip(STUCK_MARKS)
        stuck = word != text and (typeset or (text.endswith("'") and text[0].isalpha()) or word.endswith(("—", "–")))
        return stuck * (STUCK | STUCK_TERMINAL * any(map(_is_terminal, text[text.index(word) + len(word) :][:9])))
    category = unicodedata.category(text[0])
    return (
        FULL_STOP * (text == ".")
        | TERMINAL * all(map(_is_terminal, set(text)))
        | COMMA * (text in (",", ";"))
        | JOINER * (text in ("'", ":"))
        | QUOTE * (text in ('"', "'", "„") or category in ("Pi", "Pf"))
        | OPENER * (category == "Ps" and text != "„")
        | CLOSER * (category == "Pe")
    )


def _is_terminal(character: str) -> bool:
    return unicodedata.category(character) == "Po" and bool(_ENDS_SENTENCES.match(unicodedata.name(character, "")))


def hash_small(word: str) -> cython.int:
    """What `hashes` has for a word that is in lower case."""
    code: cython.longlong = 1
    for character in word:
        code = (code * 1_000_003 + ord(character)) & 0x3FFFFFFF
    return code


def split_key(key: str) -> tuple[str, int]:
    """The text and the manner of a form."""
    text, marked, manner = key.rpartition("\1")
    return (text, int(manner)) if marked and manner.isdecimal() else (key, 0)


def unstuck(text: str) -> str:
    """The word in a form that is `STUCK`."""
    return plain(text).strip(STUCK_MARKS)
