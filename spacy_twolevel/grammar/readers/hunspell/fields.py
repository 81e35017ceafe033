"""Morphological fields as lemma letters and tags."""

from collections.abc import Iterable
from functools import lru_cache

from spacy_twolevel.grammar.readers.hunspell.dictionary import Affix, Role, Stem
from spacy_twolevel.grammar.settings import TagRow

KEEP_CASE = "+KeepCase"
UPPER_ONLY = "+UpperCase"
CAPITAL_ONLY = "+Capital"
CASE_TAGS = {KEEP_CASE: "exact", UPPER_ONLY: "upper", CAPITAL_ONLY: "capital"}

# The stem and the surface prefix spell the lemma. The others tell of other forms, of sound and of hyphenation.
_NOT_TAGS = ("st:", "sp:", "al:", "ph:", "hy:")
_PARTS_OF_SPEECH = {
    "ADJ": ("adjective",),
    "ADP": ("prep", "preposition", "postposition"),
    "ADV": ("adverb",),
    "AUX": ("auxiliary",),
    "CCONJ": ("conj", "conjunction"),
    "DET": ("determiner", "article"),
    "INTJ": ("interjection",),
    "NOUN": (),
    "NUM": ("numeral",),
    "PART": ("particle",),
    "PRON": ("pronoun",),
    "PROPN": (),
    "SCONJ": (),
    "VERB": ("vrb",),
}


def lemma_of(stem: Stem) -> str:
    return _value(stem.fields, "sp:") + (_value(stem.fields, "st:") or stem.word) if stem.fields else stem.word


def lemma_letters(prefix: Affix) -> str:
    """What a prefix adds to the lemma: nothing, unless its `sp:` field says so."""
    return _value(prefix.fields, "sp:")


def stem_tags(stem: Stem) -> tuple[str, ...]:
    return _tags(stem.fields) + (KEEP_CASE,) * (Role.KEEPCASE in stem.flags) + (UPPER_ONLY,) * stem.upper_only


def affix_tags(affix: Affix) -> tuple[str, ...]:
    """An affix with no fields is known by its flag, as in Hunspell's analyses."""
    flag = affix.flag if affix.flag.isprintable() else ascii(affix.flag)[1:-1]
    return _tags(affix.fields or (f"fl:{flag}",))


def tag_map(tags: Iterable[str]) -> list[TagRow]:
    """Rows for the `po:` fields that name a universal part of speech."""
    universal = {f"+po:{name}": pos for pos, names in _PARTS_OF_SPEECH.items() for name in (pos.lower(), *names)}
    return [TagRow((tag,), universal[tag.lower()], ()) for tag in sorted(tags) if tag.lower() in universal]


@lru_cache(maxsize=1 << 15)
def _tags(fields: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"+{field}" for field in fields if not field.startswith(_NOT_TAGS))


def _value(fields: Iterable[str], name: str) -> str:
    return next((field.removeprefix(name) for field in fields if field.startswith(name)), "")
