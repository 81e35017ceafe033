import gc
import pickle
import random
import struct
import zlib
from pathlib import Path

import pytest

from spacy_twolevel import Morphology, TwolevelError

STORED = Path(__file__).parent.parent / "stored"


def opened(tmp_path, content, **options):
    path = tmp_path / "grammar.twolevel"
    path.unlink(missing_ok=True)
    path.write_bytes(content)
    return Morphology.load(path, **options)


def with_right_checksum(content):
    return content[:12] + struct.pack("<I", zlib.crc32(content[16:])) + content[16:]


def test_a_saved_or_pickled_grammar_gives_the_same_readings(small, tmp_path):
    small.save(tmp_path / "any name")
    for copy in (Morphology.load(tmp_path / "any name"), pickle.loads(pickle.dumps(small))):
        for word in ("pavunkylässä", "lapussa"):
            assert copy.analyze(word, guess=True) == small.analyze(word, guess=True) != []


@pytest.mark.parametrize("name", ["grammar-1.twolevel", "grammar-2.twolevel"])
def test_each_format_version_still_opens_whole(tmp_path, name):
    words = tmp_path / "words.tsv"
    words.write_text("lemma\tpos\tclass\nlupu\tNOUN\t1*E\n")
    morphology = Morphology.load(STORED / name, lexicons=[words])
    assert [str(reading) for reading in morphology.analyze("talonluvussa")] == ["talonlupu NOUN Case=Ine|Number=Sing"]
    morphology = Morphology.load(STORED / name)
    assert morphology.suggest("pavussaa")[0] == "pavussa"
    assert morphology.generate("papu+N+Pl+Nom") == ["pavut"]
    assert "kumo" in [reading.lemma for reading in morphology.analyze("kumossa", guess=True)]
    assert [rule.name for rule in morphology._engine.parts().rules.automata] == ["gradation", "harmony"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda content: b"", "truncated"),
        (lambda content: content[:20], "truncated"),
        (lambda content: content[:-1], "truncated"),
        (lambda content: content + b"x", "checksum"),
        (lambda content: content[:-9] + b"\xff" + content[-8:], "checksum"),
        (lambda content: content[:8] + struct.pack("<I", 99) + content[12:], "version 99.*upgrade"),
        (lambda content: pickle.dumps("grammar"), "not a compiled grammar"),
    ],
)
def test_a_bad_file_is_refused_with_the_reason(small, tmp_path, change, reason):
    with pytest.raises(TwolevelError, match=rf"grammar\.twolevel: .*{reason}"):
        opened(tmp_path, change(small._engine.to_bytes()))


@pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")
@pytest.mark.parametrize("seed", range(4))
def test_a_forged_file_is_refused_or_harmless(small, tmp_path, seed):
    rng, content, outcomes = random.Random(seed), small._engine.to_bytes(), set()
    for _ in range(100):
        forged = bytearray(content)
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(32, len(forged) - 4) & ~3
            forged[place : place + 4] = struct.pack("<i", rng.choice([-1, 0, 1, 2, 7, 10**6, 2**31 - 1, -(2**31)]))
        try:
            morphology = opened(tmp_path, with_right_checksum(forged), determinize=rng.choice(["auto", ["d2t"]]))
            for word in ("pavunkylässä", "lapussa", "Talo"):
                morphology.analyze(word, guess=True)
            morphology.inflect("papu", "NOUN", "Case=Ine")
            morphology._engine.parts()
            outcomes.add("harmless")
        except TwolevelError:
            outcomes.add("refused")
    assert outcomes == {"harmless", "refused"}


def test_loading_leaves_the_garbage_collector_as_it_was(small, tmp_path):
    content = small._engine.to_bytes()
    with pytest.raises(TwolevelError, match="damaged"):
        opened(tmp_path, with_right_checksum(content[:32] + b"\xc1" + content[33:]))
    assert gc.isenabled()
