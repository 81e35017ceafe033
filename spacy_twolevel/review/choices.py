"""A reading as the reviewer gives it: picked from a cohort, or typed."""

import re
import unicodedata
from typing import NamedTuple

from spacy_twolevel.corpus.conllu import EMPTY, Row, sort_features
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.limits import WORD_LENGTH

_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*(,[A-Z0-9][A-Za-z0-9]*)*")
_UNMARKED = str.maketrans("", "", "#-")  # A compound mark can stand for a hyphen.


class WordLabel(NamedTuple):
    """A word with its annotation in the corpus. Equal ones are one object, so a corpus has far fewer than words."""

    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    reviewed: bool


class Decision(NamedTuple):
    lemma: str
    pos: str
    feats: str
    deep: str = ""

    def checked(self) -> "Decision":
        """Tidied, and refused if UD's validator would refuse it."""
        pos = self.pos.strip().upper()
        if pos not in UNIVERSAL_POS:
            raise TwolevelError(f"the part of speech must be one of {', '.join(UNIVERSAL_POS)}, not {self.pos!r}")
        features = [feature for feature in self.feats.replace("|", " ").split() if feature != EMPTY]
        for feature in features:
            if not _FEATURE.fullmatch(feature):
                raise TwolevelError(f"a feature is written like Case=Ine, not {feature!r}")
        if len({feature.partition("=")[0] for feature in features}) < len(features):
            raise TwolevelError("a feature is given twice; several values are written like Clitic=Han,Ko")
        feats = sort_features("|".join(map(_with_sorted_values, features)))
        return Decision(typed_text(self.lemma, "the lemma"), pos, feats, self.deep)


def says(word: Row | WordLabel, lemma: str, pos: str, feats: str) -> bool:
    """Whether the word has this annotation, compound marks aside."""
    return (
        word.upos == (pos or "X")
        and word.feats == (sort_features(feats) or EMPTY)
        and word.lemma.translate(_UNMARKED) == lemma.translate(_UNMARKED)
    )


def _with_sorted_values(feature: str) -> str:
    name, _, values = feature.partition("=")
    return f"{name}={','.join(sorted(set(values.split(',')), key=str.lower))}"


def typed_text(text: str, subject: str) -> str:
    """One tidy line, which cannot break the table that it is written to."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    WORD_LENGTH.check(len(text), subject)
    if not text:
        raise TwolevelError(f"{subject} is missing")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise TwolevelError(f"{subject} has a control character: {text!r}")
    return text
