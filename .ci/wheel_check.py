"""Uses an installed wheel for its main job. Run it with warnings as errors, since an uncompiled kernel warns."""

import os
import tempfile

import spacy_twolevel

TEXT, LEMMAS = "Ladoin halot pinoon.", ["latoa", "halko", "pino", "."]

with tempfile.TemporaryDirectory() as cache:
    os.environ["TWOLEVEL_CACHE"] = cache
    assert spacy_twolevel.Lemmatizer.load("fi").lemmas(TEXT) == LEMMAS
    assert [token.lemma_ for token in spacy_twolevel.load("fi")(TEXT)] == LEMMAS
    assert not os.listdir(cache), "the wheel should have all that analysis needs"
