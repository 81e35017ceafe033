"""A user's script, which is run and type-checked against the installed wheel."""

from typing import assert_type

import spacy

from spacy_twolevel import Morphology, Reading

for name in ("fi_small", "fi_balanced", "fi_fast", "fi_train"):
    assert [token.lemma_ for token in spacy.load(name)("Ladoin halot pinoon.")] == ["latoa", "halko", "pino", "."]

fi = Morphology.load("fi")
reading = assert_type(fi.analyze("talossa"), list[Reading])[0]
assert assert_type(reading.lemma, str) == "talo"
assert assert_type(fi.generate(reading.tags), list[str]) == ["talossa"]
