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
        "pos form",
        "source pos end3 shape",
        "source gap",
        "source pos shape known",
        "source pos Case Number plain",
        "source pos spelling known",
        "source pos parts",
        "source pos lemma_end2",
        "source pos lemma_end4",
        "source pos Case end2 plain",
        "source pos weight",
        "source Person[psor]",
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
        "pos closed | pos closed |",
        "pos Case | pos AdpType Person[psor] |",
        "pos PronType Case Person | pos Person VerbForm | Number Person",
    ],
    # Of a reading. Each is crossed with each cue. Those of `word_traits` are too rare for negative sampling.
    "traits": [
        "pos",
        f"pos {_FORM} Voice AdpType PronType",
        "Case",
        "Number Person",
    ],
    "word_traits": ["pos lemma", "pos choices"],
    # Kinds of word, by their lightest reading. A word needs all the labels of one item.
    "marks": {
        "any": [""],
        "word": ["ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "PRON", "PROPN", "SCONJ", "VERB", "X"],
        "border": ["PUNCT", "SCONJ", "CCONJ"],
        "verb": ["VERB", "AUX"],
        "finite": ["VerbForm=Fin"],
        "subject": ["NOUN Case=Nom", "PROPN Case=Nom", "PRON Case=Nom", "NUM Case=Nom"],
    },
    # The nearest word in a direction that has a mark, unless one with a second mark comes first; from another place.
    "places": {
        "previous": [-1, "any", "", "self"],
        "next": [1, "any", "", "self"],
        "previous2": [-1, "any", "", "previous"],
        "word_before": [-1, "word", "", "self"],
        "opener": [-1, "border", "", "self"],
        "verb_before": [-1, "verb", "border", "self"],
        "verb_after": [1, "verb", "border", "self"],
        "finite_before": [-1, "finite", "border", "self"],
        "finite_after": [1, "finite", "border", "self"],
        "subject_before": [-1, "subject", "border", "self"],
        "subject_after": [1, "subject", "border", "self"],
    },
    # Of the context: slots of the lightest readings at places.
    "cues": [
        "self: shape + word_before:",
        "self: shape + next: shape",
        "self: shape + previous: shape",
        "previous: lemma",
        "next: lemma",
        "previous: choices Case",
        "next: choices Case",
        f"previous2: pos Case {_FORM} + previous: pos",
        "opener: lemma + finite_before:",
        "verb_before: lemma",
        f"verb_before: closed {_FORM}",
        f"verb_after: closed {_FORM}",
        "finite_before: Polarity + finite_after: Polarity",
        "finite_before: Number Person",
        "subject_before: Number Person + subject_after:",
        "last: closed",
    ],
}

NO_FEATURES: dict[str, Any] = {name: type(part)() for name, part in FEATURES.items()} | {"weight_scale": 1.0}
