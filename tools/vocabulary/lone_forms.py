"""Words that wordfreq has too few forms of for induction, but whose suffix settles their class."""

import re
from collections.abc import Collection

from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.survey import Segmentation, Survey

_DERIVATIVE = re.compile(r"[^#]*\+Der/[a-zäö]+\+(?:(?P<pos>N|A)(?=\+(Sg|Pl))|Adv$)")
_LOOKALIKE = re.compile(r"\+Der/(inen\+A\+Sg|[uy]s\+N\+Sg\+(Nom|Par))[^/]*$")
"""Forms that are as likely to be those of a surname in -nen, or of a verb."""
_DERIVED_CLASSES = [
    (re.compile(pattern + "$"), inflection)
    for pattern, inflection in [
        ("nen", "38"),
        ("t[oö]n", "34*C"),
        ("uus|yys", "40"),
        ("us|ys", "39"),
        ("hk[oö]", "1"),
        ("[^aeiouyäö]ij[aä]", "12"),
        ("j[aä]", "10"),
        ("l[uy]", "2"),
        ("sti", "99"),
    ]
]

# The end of a lemma, what may stand in its place in a known word (None if no such word is needed), and its class.
_FAMILIES = [
    (re.compile(f"(.{{3,}}?)(?:{ending})"), (bases or "").split(), kind.split())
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

# Common endings of those families, and what the dictionary form has in their place.
_INFLECTIONS = [
    (re.compile(f"(?:{ending})$"), replacement)
    for ending, replacement in [
        ("is(?:en|et|i[aä]|ten|e(?:ss|st|ll)[aä]|een)", "inen"),
        ("([uy])(?:ksen|kset|ksi[aä]|kse(?:ss|st|ll)[aä]|kseen)", r"\1s"),
        ("(aatio|uutio|ktio|ptio|ismi|isti|logia)(?:n|t|t?a|(?:ss|st|ll)a)", r"\1"),
        ("oinni(?:n|ssa|sta|lla)|ointia", "ointi"),
        ("oi(?:tu|vat|nut|daan|tiin|maan|minen|va|tava)", "oida"),
        ("oitu(?:u|nut|i|vat|minen|neet)", "oitua"),
        ("(ai|e)l(?:ee|i|lut|emaan|evat|len|laan|tu|eva|u)", r"\1lla"),
        ("(äi|e)l(?:ee|i|lyt|emään|evät|len|lään|ty|evä|y)", r"\1llä"),
        ("(ah|en)t(?:i|anut|amaan|avat|aminen|ava|aen)", r"\1taa"),
        ("(äh|en)t(?:i|änyt|ämään|ävät|äminen|ävä|äen)", r"\1tää"),
        ("(au|is|en)tu(?:u|i|nut|vat|minen|neet|maan)", r"\1tua"),
        ("(äy|is|en)ty(?:y|i|nyt|vät|minen|neet|mään)", r"\1tyä"),
        ("ut(?:ti|tanut|tamaan|tavat|taminen|ettu|tava)", "uttaa"),
        ("yt(?:ti|tänyt|tämään|tävät|täminen|etty|tävä)", "yttää"),
    ]
]


def derived_class(lemma: str) -> str:
    """The class of a word that the grammar derives; none for a participle."""
    return next((inflection for pattern, inflection in _DERIVED_CLASSES if pattern.search(lemma)), "")


def derivative(parses: list[Segmentation], survey: Survey) -> Word | None:
    """The derivative, if that is all that a form can be in the standard language."""
    parses = [parse for parse in parses if "+Coll" not in parse.tags and "+Arch" not in parse.tags]
    if parses and all(parse.derived or parse.compound for parse in parses) and not parses[0].compound:
        match = _DERIVATIVE.match(parses[0].tags)
        if match and not _LOOKALIKE.search(parses[0].tags):
            for lemma in survey.generate(match[0] + ("+Sg+Nom" if match["pos"] else ""))[:1]:
                if inflection := derived_class(lemma):
                    return Word(lemma, {"N": "NOUN", "A": "ADJ", None: "ADV"}[match["pos"]], inflection)
    return None


def hidden_nouns(forms: Collection[str]) -> list[str]:
    """Nouns such as keskittymä, all of whose forms the verb has too, as a participle that it hardly uses."""
    return [form for form in forms if form.endswith(("tuma", "tymä")) and (form + "t" in forms or form + "n" in forms)]


def relative(form: str, lemmas: Collection[str]) -> Word | None:
    """The word, if an unexplained form ends as those of some family do."""
    guesses = (
        form[: match.start()] + match.expand(new) for ending, new in _INFLECTIONS if (match := ending.search(form))
    )
    for lemma in [form, *guesses]:
        for pattern, bases, (pos, inflection) in _FAMILIES:
            if (match := pattern.fullmatch(lemma)) and (not bases or any(match[1] + base in lemmas for base in bases)):
                return Word(lemma, pos, inflection)
    return None
