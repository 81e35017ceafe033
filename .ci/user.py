"""A user's script, which is run and type-checked against the installed wheel."""

from typing import assert_type

import spacy

from spacy_twolevel import Morphology, Reading

fi = Morphology.load("fi")
reading = assert_type(fi.analyze("talossa"), list[Reading])[0]
assert assert_type(reading.lemma, str) == "talo"
assert assert_type(fi.generate(reading.tags), list[str]) == ["talossa"]

packaged = spacy.load("fi_lemmas")
assert [token.lemma_ for token in packaged("Ladoin halot pinoon.")] == ["latoa", "halko", "pino", "."]
