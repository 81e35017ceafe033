import gzip
import random
import subprocess

import pytest

from spacy_twolevel import Morphology, TwolevelError

LEXC = """Multichar_Symbols +N +V +Sg +Pl +Sg3 @P.Few.ON@ @D.Few@
LEXICON Root
kivi+N:kiv Number "weight: 2" ;
@P.Few.ON@ Mass ;
New% York+N+Sg:New% York # ;
kivetä+V+Sg3:kivet # "weight: 1.5" ;
LEXICON Mass
vesi+N:ved Number ;
LEXICON Number
+Sg:i # ;
@D.Few@ Plural ;
LEXICON Plural
+Pl:et # ;
"""

BUILDS = {
    "words.hfst": "hfst-lexc words.lexc -o words.hfst",
    "analyser.hfst": "hfst-lexc words.lexc | hfst-invert -o analyser.hfst",
    "weighted.hfstol": "hfst-lexc words.lexc | hfst-invert | hfst-fst2fst -w -o weighted.hfstol",
    "plain.hfstol": "hfst-lexc words.lexc | hfst-invert | hfst-fst2fst -O -o plain.hfstol",
    "foma.hfst": "hfst-lexc words.lexc | hfst-fst2fst -F -o foma.hfst",
    "words.att.gz": "hfst-lexc words.lexc | hfst-invert | hfst-fst2txt | gzip -n > words.att.gz",
    "words.foma": "foma -e 'read lexc words.lexc' -e 'save stack words.foma' -s",
    "words.bin": "foma -e 'read lexc words.lexc' -e 'save stack words.bin' -s",
}


@pytest.fixture(params=BUILDS)
def built(request, tmp_path, needs):
    needs("hfst-lexc", "foma", "gzip")
    (tmp_path / "words.lexc").write_text(LEXC, encoding="utf-8")
    subprocess.run(BUILDS[request.param], shell=True, cwd=tmp_path, capture_output=True, check=True)
    return tmp_path / request.param


def test_a_compiled_analyser_reads_and_generates_as_its_source(built):
    morphology = Morphology.load(built)
    assert {(each.lemma, each.pos, each.feats) for each in morphology.analyze("kivet")} == {
        ("kivi", "NOUN", "Number=Plur"),
        ("kivetä", "VERB", "Number=Sing|Person=3"),
    }
    assert morphology.apply_all("s2t", ["vedi", "vedet", "New York"]) == [["vesi+N+Sg"], [], ["New York+N+Sg"]]
    assert morphology.generate("kivi+N+Pl") == ["kivet"]
    if built.name in ("analyser.hfst", "weighted.hfstol", "words.att.gz"):
        assert [reading.weight for reading in morphology.analyze("kivet")] == [1.5, 2]


@pytest.mark.filterwarnings("ignore")
def test_a_damaged_file_is_read_or_refused(built):
    content, rng, refused = built.read_bytes(), random.Random(0), 0
    for _ in range(25):
        place = rng.randrange(len(content))
        built.write_bytes(rng.choice([content[:place], content[:place] + rng.randbytes(1) + content[place + 1 :]]))
        try:
            Morphology.load(built, [])
        except TwolevelError:
            refused += 1
    assert refused > 5


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("words.dix", b"<dictionary/>", "lt-comp lr.*lt-print"),
        ("words.automorf.bin", b"LTTB\0\0\0\0", "lt-print -H"),
        ("words.zhfst", b"PK", "speller"),
        ("words.hfst", b"HFST\0\x0a\0\0type\0SFST\0", "hfst-fst2fst -t"),
        ("words.att.gz", gzip.compress(b"0\tx\ta\tb\n", mtime=0), "words.att.gz:1: a state is a number"),
    ],
)
def test_other_formats_are_refused_with_advice(tmp_path, name, content, advice):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(TwolevelError, match=advice):
        Morphology.load(tmp_path / name)
