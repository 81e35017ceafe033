"""What a new model looks at. All of it is said in the terms of Universal Dependencies, and none of one language.

A template names slots: those of `templates.SLOTS`, or universal features. A model carries its own copy of this table.
"""

from typing import Any

_FORM = "VerbForm Mood PartForm InfForm Connegative Polarity"

FEATURES: dict[str, Any] = {
    # A reading's score starts at minus its weight times this.
    "weight_scale": 0.5,
    # Of a reading in any context.
    "own": [
        "pos feats",
        "pos feats lemma",
        "pos lemma",
        "pos feats form",
        "source gap",
        "source rank",
        "source pos shape known",
        "source pos Case Number plain",
        "source pos spelling known",
        "source pos parts",
        "source pos lemma_end1",
        "source pos lemma_end2",
        "source pos lemma_end4",
        "source pos Case end2 plain",
        "source pos Case end3 plain",
        "source pos weight",
        "source Clitic",
        "source Person[psor]",
        "source Style",
        "source Abbr",
        f"pos {_FORM} choices",
    ],
    # Of whether the cohort has the right reading at all.
    "trust": [
        "source",
        "source pos",
        "source shape known",
        "source parts",
        "source weight",
        "source pos plain shape",
        "source Style Abbr Clitic Person[psor]",
        "source length",
        "form",
    ],
    # Of two neighbours' readings: the left one's slots, the right one's, and those in which they may agree.
    "pairs": [
        "pos | pos | Case",
        "pos | pos | Case Number Gender",
        " | | Case Number Gender",
        f"pos {_FORM} | pos {_FORM} | Case Number Person",
        f"pos Case {_FORM} | pos Case {_FORM} |",
        f"pos closed | pos Case {_FORM} |",
        f"pos Case {_FORM} | pos closed |",
        "pos Case | pos AdpType Person[psor] |",
        "pos PronType Case Person | pos Person VerbForm | Number Person",
    ],
    # Of a reading. Each is crossed with each cue. Those of `word_traits` are too rare to be learned from rivals.
    "traits": [
        "pos",
        f"pos {_FORM} Voice AdpType PronType",
        "Case",
        "Number Person",
    ],
    "word_traits": ["pos lemma"],
    # Kinds of word, by their lightest reading. A word needs all the labels of one item.
    "marks": {
        "any": [""],
        "word": ["ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "PRON", "PROPN", "SCONJ", "VERB", "X"],
        "border": ["PUNCT", "SCONJ", "CCONJ"],
        "verb": ["VERB", "AUX"],
        "finite": ["VerbForm=Fin"],
        "subject": ["NOUN Case=Nom", "PROPN Case=Nom", "PRON Case=Nom", "NUM Case=Nom"],
        "noun": ["NOUN", "PROPN"],
        "conjunction": ["CCONJ"],
    },
    # The nearest word in a direction that has a mark, unless one with a second mark comes first; from another place.
    "places": {
        "previous": [-1, "any", "", "self"],
        "next": [1, "any", "", "self"],
        "previous2": [-1, "any", "", "previous"],
        "next2": [1, "any", "", "next"],
        "word_before": [-1, "word", "", "self"],
        "opener": [-1, "border", "", "self"],
        "verb_before": [-1, "verb", "border", "self"],
        "verb_after": [1, "verb", "border", "self"],
        "finite_before": [-1, "finite", "border", "self"],
        "finite_after": [1, "finite", "border", "self"],
        "earlier_verb": [-1, "verb", "", "opener"],
        "subject_before": [-1, "subject", "border", "self"],
        "subject_after": [1, "subject", "border", "self"],
        "noun_after": [1, "noun", "border", "self"],
    },
    # Of the context: slots of the lightest readings at places.
    "cues": [
        "self: shape + word_before:",
        "self: shape + previous: shape closed",
        "self: shape + next: shape",
        "previous: lemma",
        "next: lemma",
        "previous: choices Case",
        "next: choices Case",
        f"previous2: pos Case {_FORM} + previous: pos",
        f"next2: pos Case {_FORM} + next: pos",
        "opener: lemma + finite_before:",
        "verb_before: lemma",
        "verb_after: lemma",
        f"verb_before: closed {_FORM}",
        f"verb_after: closed {_FORM}",
        "finite_before: Polarity + finite_after: Polarity",
        "finite_before: Number Person",
        "finite_after: Number Person",
        f"earlier_verb: {_FORM} Voice Person + opener: pos + verb_before:",
        "subject_before: Number Person + subject_after:",
        "noun_after: Case Number",
        "last: closed",
    ],
}

NO_FEATURES: dict[str, Any] = {name: type(part)() for name, part in FEATURES.items()} | {"weight_scale": 1.0}
