"""Words that wordfreq has in their dictionary form alone, and whose suffix settles their class."""

import re
from collections.abc import Collection, Mapping

from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.survey import Parse

_DERIVED_LEMMA = re.compile(r"[^#]*\+Der/(?!inen)[a-zäö]+\+(?:(N|A)\+Sg\+Nom|Adv)$")
_DERIVED_CLASSES = [
    (re.compile(pattern + "$"), inflection)
    for pattern, inflection in [
        ("nen", "38"),
        ("t[oö]n", "34*C"),
        ("uus|yys", "40"),
        ("[^aeiouyäö]ij[aä]", "12"),
        ("j[aä]", "10"),
        ("l[uy]", "2"),
        ("sti", "99"),
    ]
]

# The end of a lemma, what may stand in its place in a known word (None if no such word is needed), and its class.
_FAMILIES = [
    (re.compile(f"(.{{3,}}?)(?:{ending})"), bases and bases.split(), *kind.split())
    for ending, bases, kind in [
        ("ismi", None, "NOUN 5"),
        ("isti", "ismi istinen", "NOUN 5"),
        ("aatio|uutio|ktio|ptio|ssio|uusio", None, "NOUN 3"),
        ("ologia|grafia|metria|patia|skopia|tomia|emia|filia|fobia", None, "NOUN 12"),
        ("ologi|aattori", None, "NOUN 5"),
        ("(?<!v)iini|aasi|oosi|oidi|eeni|ooni", None, "NOUN 5"),
        ("iitti|aatti|antti|entti|iteetti", None, "NOUN 5*C"),
        ("[oö]inti", None, "NOUN 5*J"),
        ("oida|öidä", None, "VERB 62"),
        ("oitua|öityä", None, "VERB 52*F"),
        ("(?:ist|iiv|aal|aar|aatt|eett|iitt|oott|olog|raf|etr|een|oon|oos)inen", None, "ADJ 38"),
        ("mainen|mäinen|llinen", None, "ADJ 38"),
        ("tus|tys", "taa tää ttaa ttää", "NOUN 39"),
        ("dus|dys", "taa tää", "NOUN 39"),
        ("nnus|nnys", "ntaa ntää", "NOUN 39"),
        ("llus|llys", "ltaa ltää", "NOUN 39"),
        ("aus|äys", "ata ätä", "NOUN 39"),
        ("kaus|käys|paus|päys|taus|täys", "ata ätä", "NOUN 39"),
        ("isu|isy", "ista istä", "NOUN 2"),
        ("uma|ymä", "ua yä", "NOUN 10"),
        ("lma|lmä", "lla llä", "NOUN 10"),
        ("stella|stellä", "staa stää stelu stely", "VERB 67"),
        ("htaa|htää", "hdus hdys hdella hdellä", "VERB 53*F"),
        ("hdella|hdellä", "htaa htää", "VERB 67*F"),
        ("istaa|istää", "istua istyä inen istus", "VERB 53"),
        ("istua|istyä", "istaa istää inen", "VERB 52"),
        ("entaa|entää", "entua entyä eta etä", "VERB 54*J"),
        ("entua|entyä", "entaa entää eta etä", "VERB 52*J"),
        ("autua|äytyä", "ata ätä aa ää auttaa", "VERB 52*F"),
        ("uttaa|yttää", "ua yä utua ytyä utus ytys", "VERB 53*C"),
        ("ailla|äillä", "ata ätä ailu äily", "VERB 67"),
    ]
]


def derived_class(lemma: str) -> str:
    """The class of a word that the grammar derives; none for a participle."""
    return next((inflection for pattern, inflection in _DERIVED_CLASSES if pattern.search(lemma)), "")


def derivative(form: str, parses: list[Parse]) -> Word | None:
    """The word, if a form is nothing but the dictionary form of a derivative."""
    if parses and all(parse.derived or parse.compound for parse in parses):
        match = _DERIVED_LEMMA.match(parses[0].tags)
        if match and (inflection := derived_class(form)):
            return Word(form, {"N": "NOUN", "A": "ADJ", None: "ADV"}[match[1]], inflection)
    return None


def relative(form: str, lemmas: Collection[str], foreign: Mapping[str, float]) -> Word | None:
    """The word, if an unexplained form ends as the dictionary forms of some family do."""
    if form not in foreign:
        for pattern, bases, pos, inflection in _FAMILIES:
            if (match := pattern.fullmatch(form)) and (not bases or any(match[1] + base in lemmas for base in bases)):
                return Word(form, pos, inflection)
    return None
