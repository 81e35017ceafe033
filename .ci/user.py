"""A user's script, which is run and type-checked against the installed wheel."""

import os
from typing import assert_type

import spacy

from spacy_twolevel import Morphology, Reading

packaged = spacy.load("fi_lemmas")
assert [token.lemma_ for token in packaged("Ladoin halot pinoon.")] == ["latoa", "halko", "pino", "."]

fi = Morphology.load("fi")
reading = assert_type(fi.analyze("talossa"), list[Reading])[0]
assert assert_type(reading.lemma, str) == "talo"
assert not os.path.exists(os.environ["TWOLEVEL_CACHE"]), "the wheel should have all that analysis needs"
assert assert_type(fi.generate(reading.tags), list[str]) == ["talossa"]
