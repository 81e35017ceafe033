"""How far a reading is from what a treebank, or an earlier component, says of its word."""

import re
from functools import lru_cache
from typing import NamedTuple

from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.text.characters import plain

# Costs, as -ln of a probability.
_OTHER_LEMMA, _OTHER_SPELLING, _OTHER_POS, _RELATED_POS, _LACKING_FEATURE, _EXTRA_FEATURE = 40, 1, 30, 15, 8, 1
_RELATED = [{"AUX", "VERB"}, {"NOUN", "PROPN"}, {"DET", "PRON"}, {"CCONJ", "SCONJ"}, {"ADV", "PART"}]
_MARKS = re.compile("[#|]")


class Evidence(NamedTuple):
    """What a reading or a treebank says of a word. A part that is not given is empty; `_` is no features."""

    lemma: str
    pos: str
    feats: str


NO_EVIDENCE = Evidence("", "", "")


def given_evidence(form: str, given: Evidence) -> Evidence:
    """A lemma of `_` is CoNLL-U's way to give none, unless the word is `_` itself."""
    return given._replace(lemma="") if given.lemma == "_" != form else given


def exact_lemma(lemma: str) -> str:
    """Without a treebank's compound marks."""
    return _MARKS.sub("", lemma) or lemma


def loose_lemma(lemma: str) -> str:
    """Also without hyphens, and in lower case."""
    return exact_lemma(lemma).replace("-", "").lower() or lemma


def same_lemma(reading: Evidence | Reading, label: Evidence) -> bool:
    return not label.lemma or loose_lemma(reading.lemma) == loose_lemma(plain(label.lemma))


def distance(reading: Evidence, label: Evidence, marked: frozenset[str] | None = None) -> int:
    """`marked` has the features, such as `Case=Nom`, that the label's source ever gives. A reading may have others."""
    cost = _feature_distance(reading.feats, label.feats, marked) if label.feats else 0
    if label.pos and reading.pos != label.pos:
        cost += _RELATED_POS if {reading.pos, label.pos} in _RELATED else _OTHER_POS
    if label.lemma and reading.lemma != exact_lemma(label.lemma):
        cost += _OTHER_SPELLING if same_lemma(reading, label) else _OTHER_LEMMA
    return cost


@lru_cache(maxsize=1 << 14)
def _feature_distance(feats: str, given: str, marked: frozenset[str] | None) -> int:
    found, wanted = parse_features(feats), parse_features(given)
    extra = [f"{name}={value}" for name, value in found.items() if name not in wanted]
    extra = extra if marked is None else [feature for feature in extra if feature in marked]
    return _LACKING_FEATURE * len(wanted.items() - found.items()) + _EXTRA_FEATURE * len(extra)
