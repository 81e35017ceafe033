"""The notation of the Kotus word list, Nykysuomen sanalista, in which our own lists may be written too."""

import re
from collections.abc import Iterator

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.words import PLURAL, PREFIX, UNSETTLED, Word, is_capitalised

LEMMA, POS, CLASS = "hakusana", "sanaluokka", "taivutustiedot"

WORD_CLASSES = {
    "substantiivi": ("NOUN",),
    "adjektiivi": ("ADJ",),
    "järjestysluku": ("ADJ",),
    "verbi": ("VERB",),
    "adverbi": ("ADV",),
    "interjektio": ("INTJ",),
    "numeraali": ("NUM",),
    "postpositio": ("ADP",),
    "prepositio": ("ADP",),
    "pronomini": ("PRON",),
    "konjunktio": ("SCONJ", "CCONJ"),
}

_UNINFLECTED = "99"
_LAST_PART_INFLECTS = "50"
_BOTH_PARTS_INFLECT = "51"
_NO_PARADIGM = {"100": "marks a non-standard spelling", "101": "marks a pronoun that inflects irregularly"}
_PARTICLES = {"ADV", "ADP", "INTJ", "SCONJ", "CCONJ"}
_FIRST_VERB_CLASS = 52

_CLASS = re.compile(
    r"(?P<rare>\()?(?P<number>[1-9][0-9]?)(?:\*(?P<optional>\()?(?P<grade>[A-M])(?(optional)\)))?(?(rare)\))"
)
_PLURAL_NOTE = re.compile(r"\(mon\. ?\d+\)")
_PLURAL_ENDINGS = {5: "it", 6: "it", 22: "", 43: "et", 44: "äät", 46: "net", 47: "eet"}
"""Where a class has singulars in -t, the ending that only a plural has. In any other class, -t is plural."""


def kotus_words(lemma: str, word_classes: str, inflections: str, position: Position) -> list[Word]:
    """The words of one row: one for each part of speech and inflection class."""
    if inflections in _NO_PARADIGM:
        raise TwolevelError(f"{lemma!r} has class {inflections}, which {_NO_PARADIGM[inflections]}", position)
    if lemma.endswith("-"):
        return [Word(lemma[:-1], "NOUN", PREFIX, position=position)]
    lemma = lemma.removeprefix("-")
    words = []
    for pos in _parts_of_speech(word_classes, position):
        for inflection, rare in inflection_classes(inflections) if pos not in _PARTICLES else [(_UNINFLECTED, False)]:
            number = inflection.partition("*")[0]
            word = Word(lemma, pos or _implied_pos(number), inflection, position=position, rare=rare)
            if word.pos == "NOUN" and is_capitalised(lemma) and lemma.isalpha():
                word = word._replace(pos="PROPN")
            words.append(_by_last_part(word._replace(inflection=inflection + f" {PLURAL}" * _is_plural(lemma, number))))
    return words


def _parts_of_speech(word_classes: str, position: Position) -> list[str]:
    names = [name.strip().lower() for name in word_classes.split(",") if name.strip()]
    found = [pos for name in names for pos in WORD_CLASSES.get(name, ())]
    if names and not found:
        raise TwolevelError(f"words of the class {word_classes!r} cannot be added from a list", position)
    return list(dict.fromkeys(found)) or [""]


def inflection_classes(cell: str) -> Iterator[tuple[str, bool]]:
    """Each class of a cell such as `9*(C), (10)`, and whether it is rare. Other notations pass as they are."""
    for text in cell.split(","):
        text = text.strip()
        if match := _CLASS.fullmatch(text):
            number, rare = match["number"], bool(match["rare"])
            if match["grade"]:
                yield f"{number}*{match['grade']}", rare
            if match["optional"] or not match["grade"]:
                yield number, rare
        elif not _PLURAL_NOTE.fullmatch(text) and (text or not cell):
            yield text, False


def _by_last_part(word: Word) -> Word:
    """In this list, classes 50 and 51 name no paradigm: they send a compound to its parts."""
    if word.inflection == _LAST_PART_INFLECTS:
        return word._replace(inflection="")
    if word.inflection == _BOTH_PARTS_INFLECT:
        return word._replace(inflection="", first=UNSETTLED)
    return word


def _implied_pos(number: str) -> str:
    if number == _UNINFLECTED:
        return "ADV"
    if not _CLASS.fullmatch(number):
        return ""
    return "VERB" if int(number) >= _FIRST_VERB_CLASS else "NOUN"


def _is_plural(lemma: str, number: str) -> bool:
    """Kotus lists a plural-only noun in the plural, under the class of its singular and with no mark."""
    if not _CLASS.fullmatch(number) or int(number) >= int(_LAST_PART_INFLECTS):
        return False
    ending = _PLURAL_ENDINGS.get(int(number), "t")
    return bool(ending) and lemma.endswith(ending)
