# cython: boundscheck=False
"""The spellings under which a word is looked up."""

from collections.abc import Container

from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.text.characters import composed, plain

EXACT, UPPER, CAPITAL = 1, 2, 4
CASE_BITS = {"exact": EXACT, "upper": UPPER, "capital": CAPITAL}
NAME = 8
"""The spelling begins with a capital."""
LOOSE = 16
"""The word is not supposed to be written so, and what this spelling finds is only a guess."""
WRITTEN_BITS = 31
"""Those above. The others only serve the search."""
KNOWN_ONLY, GUESS_ONLY = 32, 64
FEATURE_SHIFT, WEIGHT_SHIFT = 8, 12
"""A respelling has the bits of the features that it adds, and then its weight in thousandths."""

_LONGEST_ACRONYM = 5


def spellings(word: str, refused: Container[str], loose: bool, small_letters: dict[int, str]) -> list[tuple[str, int]]:
    """Each with its bits. A capital may be there only to open a sentence, and upper case may hide anything."""
    lower: str = word.lower()
    if refused and word in refused:
        return []
    if word == lower:
        if loose and ":" in word:
            return list(
                {word: EXACT, **{spelling: LOOSE for spelling in _around_colon(word) if spelling != word}}.items()
            )
        return [(word, EXACT), (word.capitalize(), LOOSE)] if loose else [(word, EXACT)]
    bits = CAPITAL | UPPER * word.isupper()
    if len(lower) != len(word) or small_letters:  # The dot of İ is no letter of its own.
        lower = word.translate(small_letters).replace("İ", "i").lower()
    others = [word[0] + lower[1:], word.title(), lower] if bits & UPPER else [lower[0] + word[1:]]
    if bits & UPPER and not word.isalpha():  # Only the abbreviation keeps its capitals: EU:N, NHL-PELAAJA.
        others[:0] = [word[:at] + lower[at:] for at in range(1, min(len(word), len(lower))) if word[at] in ":-"]
    found = {word: bits | EXACT | NAME * word[0].isupper()}
    for spelling in others:
        if spelling in refused:
            return list(found.items())
        found.setdefault(spelling, bits | NAME * spelling[0].isupper())
    if loose:
        for spelling in [lower, *_around_colon(word)]:
            found.setdefault(spelling, bits | LOOSE)
        if word[:2].isupper() and word[-1].islower() and word.isalpha():  # The colon is left out: EUn.
            at = next(at for at, letter in enumerate(word) if letter.islower())
            found.setdefault(f"{word[:at]}:{word[at:]}", bits | LOOSE)
        if "-" in word:  # A title capitalises each part: Aalto-Yliopisto.
            at = word.rindex("-")
            found.setdefault(word[:at] + word[at:].lower(), bits | LOOSE)
    return list(found.items())


def caseless_spellings(word: str, refused: Container[str], small_letters: dict[int, str]) -> list[tuple[str, int]]:
    """Those of a word whose case means nothing: in lower case, and as a name or an abbreviation would be written."""
    lower = word.translate(small_letters).replace("İ", "i").lower()
    if word in refused:
        return []
    found = {lower: EXACT}
    name = word[0] + lower[1:] if word[0].isupper() else lower.capitalize()
    found.setdefault(name, EXACT | CAPITAL | NAME | 1 << WEIGHT_SHIFT)  # An added capital loses a tie.
    head = lower.replace("-", ":").partition(":")[0]
    if len(head) <= _LONGEST_ACRONYM:
        found.setdefault(
            head.upper() + lower[len(head) :], EXACT | CAPITAL | NAME | UPPER * (head == lower) | KNOWN_ONLY
        )
    if "-" in lower:
        found.setdefault("-".join(map(str.capitalize, lower.split("-"))), EXACT | CAPITAL | NAME | KNOWN_ONLY)
    return list(found.items())


def cased_like(standard: str, typed: str) -> str:
    """A standard spelling with the capitals that were typed, beside those of its own."""
    if len(typed) > 1 and typed.isupper():
        return standard.upper()
    return standard[:1].upper() + standard[1:] if typed[:1].isupper() else standard


def _around_colon(word: str) -> list[str]:
    """What comes before a colon is an abbreviation in any case, or a word that needs no colon: eu:n, iPhone:n."""
    stem, _, ending = word.partition(":")
    if not (stem and ending):
        return []
    return [f"{stem.upper()}:{ending.lower()}", word.capitalize(), stem + ending.lower(), (stem + ending).capitalize()]


def possible_spellings(word: str, settings: Settings) -> dict[str, int]:
    """All under which the word may be known, whichever characters the grammar turns out to have."""
    small_letters = str.maketrans(settings.lower_case)
    return dict(spellings(composed(word), (), False, small_letters) + spellings(plain(word), (), False, small_letters))
