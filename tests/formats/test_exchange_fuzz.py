"""Damaged PC-KIMMO, thesis and AT&T files are read or refused, and never crash their readers."""

import random
import shutil
from pathlib import Path

import pytest

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.formats.att import read_att
from spacy_twolevel.formats.kimmo import read_kimmo
from spacy_twolevel.formats.kimmo_tests import read_comparisons
from spacy_twolevel.formats.thesis import read_thesis

SAMPLES = Path(__file__).parent.parent / "samples"
READERS = {
    "kimmo/english.rul": lambda path: read_kimmo([path], [path.with_suffix(".lex")]),
    "kimmo/english.lex": lambda path: read_kimmo([], [path]),
    "kimmo/version2/entries.sfm": lambda path: read_kimmo([], [path.with_name("english.lex")]),
    "kimmo/english.pai": read_comparisons,
    "thesis/lexicon.txt": lambda path: read_thesis([path]),
    "thesis/rules.txt": lambda path: read_thesis([path]),
    "cats.att": read_att,
}
ROUNDS = 60


def damaged(text, rng):
    for _ in range(rng.randint(1, 3)):
        start, source = rng.randrange(len(text)), rng.randrange(len(text))
        patch = rng.choice(["", text[source : source + rng.randint(1, 12)], *'\n\t "\\0²#@;'])
        text = text[:start] + patch + text[start + rng.randint(0, 6) :] or " "
    return text


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
@pytest.mark.parametrize("name", READERS)
def test_damaged_files(tmp_path, name):
    path = shutil.copytree(SAMPLES, tmp_path / "samples") / name
    text, rng, refusals = path.read_text(encoding="utf-8"), random.Random(name), 0
    for _ in range(ROUNDS):
        path.write_text(damaged(text, rng), encoding="utf-8")
        try:
            READERS[name](path)
        except TwolevelError as error:
            assert error.position
            refusals += 1
    assert refusals
