"""Tells apart the code pages of Western European text, in which any bytes are some text."""

import re
from collections import Counter

USUAL = "cp1252"
NAMES = {USUAL: "Windows-1252", "mac-roman": "Mac Roman", "cp850": "CP850", "iso-8859-15": "Latin-9"}

_LETTER = r"[^\W\d_ƒˆªºµ¹²³¼½¾]"
# What text seldom has: signs inside words, capitals after small letters, controls and line drawing.
_ODD = (
    rf"[^\0-\x7f\w’‘´·–—…\xa0\xad](?<={_LETTER}.)(?={_LETTER})|[ƒˆµ¹²³¼½¾](?<={_LETTER}.)(?={_LETTER})"
    rf"|[„‚†‡‰ˆ÷¯˜˘˙˚¸˝˛ˇ¨¦](?<={_LETTER}.)|[†‡‰ˆ÷¯˜˘˙˚¸˝˛ˇ](?={_LETTER})|[À-ÖØ-ÞŠŒŽŸ](?<=[a-zß-öø-ÿš].)"
    "|[\x80-\x9f\u2500-\u25ff\ufffd]"
)
# The euro by a number, or š, ž or œ in a word.
_LATIN_9 = (
    rb"\xa4(?:(?<=[\dMk(].)|(?<=[\da-z.][ \xa0].)|[ \xa0]?\d|[:/][a-z])"
    rb"|[\xa6\xa8\xb8][a-z]{2}|[\xa8\xb8](?<=[a-z]{2}.)|\xbd(?<=[a-z].)[a-z]"
)
_LEAST_ODD_SHARE = 0.25
_LEAST_GAIN = 4


class CodePageGuesser:
    """Weighs all the blocks of a file that it has seen. Windows-1252 holds unless it makes the text look odd."""

    def __init__(self) -> None:
        self._oddities, self._beyond_ascii = Counter[str](), 0
        self._has_latin_9, self._has_controls = False, False

    def guess(self, block: bytes) -> str:
        self._beyond_ascii += len(block) - len(block.decode("ascii", "ignore"))
        self._has_latin_9 |= bool(re.search(_LATIN_9, block))
        self._has_controls |= bool(re.search(rb"[\x80-\x9f]", block))
        if self._has_latin_9 and not self._has_controls:
            return "iso-8859-15"
        self._weigh(block, USUAL)
        if self._oddities[USUAL] < _LEAST_ODD_SHARE * self._beyond_ascii:
            return USUAL
        best = min(("mac-roman", "cp850"), key=lambda name: self._weigh(block, name))
        return best if _LEAST_GAIN * self._oddities[best] < self._oddities[USUAL] else USUAL

    def _weigh(self, block: bytes, name: str) -> int:
        self._oddities[name] += len(re.findall(_ODD, block.decode(name, "replace")))
        return self._oddities[name]
