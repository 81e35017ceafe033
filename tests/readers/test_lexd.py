import subprocess

import pytest

from spacy_twolevel import Morphology, TwolevelError

LEXICONS = r"""
LEXICON Noun[count]
cat  # a comment
rice[-count,mass]
o'clock:o\ clock[odd]
ox<old>:{O}x[odd,mass]
LEXICON Number
<sg>:
<pl>:s
LEXICON Root(3)
k t b
s:z l[odd] m
LEXICON Vowels(2)
:a <v>:a
:i <n>:u
LEXICON Around(2)
<neg>:ne :pas
LEXICON Digits
/[0-2](x)?(a:b|c)/
ALIAS Noun Other
PATTERN Word
Noun Number
Root(1) [:e] Root(3)
"""

PATTERNS = [
    "Noun Number",
    "Noun[count] Number?\nNoun[-count] [<mass>:]",
    "Noun[|[odd,mass]] [!]\nNoun[^[odd,mass]] [?]",
    "Noun Noun",
    "Noun Other",
    "Noun: [-] :Noun",
    "Root(1) Vowels(1) Root(2) Vowels(2) Root(3)",
    "Root(1):Root(3)",
    "Around?(1) Noun Around?(2)",
    "[un] < Noun > Number > [<q>:ko]",
    "Noun | Digits Number",
    "(Noun [<x>:y])? Number",
    "Word[odd]",
    "Word[-mass] [.]",
]


def pairs(morphology):
    return {(tags, surface) for _, path in morphology.to_pyfoma().words() for tags, surface in [spelled(path)]}


def spelled(path):
    return "".join(label[0] for label in path), "".join(label[-1] for label in path)


@pytest.mark.parametrize("patterns", PATTERNS)
def test_patterns_agree_with_lexd(patterns, tmp_path, needs):
    needs("lexd")
    source = tmp_path / "words.lexd"
    source.write_text(f"PATTERNS\n{patterns}\n{LEXICONS}")
    subprocess.run(["lexd", source, tmp_path / "words.att"], check=True, capture_output=True)
    assert pairs(Morphology.load(source, [])) == pairs(Morphology.load(tmp_path / "words.att", []))


def test_repetition_and_tags(tmp_path):
    (tmp_path / "words.lexd").write_text("PATTERNS\nPart+ [<n>:] [<pl>:s]?\nLEXICON Part\nsea\nhorse\n")
    (reading,) = Morphology.load(tmp_path / "words.lexd").analyze("seahorses")
    assert (reading.lemma, reading.pos, reading.feats) == ("seahorse", "NOUN", "Number=Plur")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cat", "lexd:1: expected PATTERNS"),
        ("LEXICON A\na", "no PATTERNS"),
        ("PATTERNS\nA B\nLEXICON A\na", "lexd:2: there is no LEXICON or PATTERN B"),
        ("PATTERNS\nA(2)\nLEXICON A\na", "no segment 2"),
        ("PATTERNS\nA(1)\nLEXICON A(2)\na", "lexd:4: the lexicon has 2 segments"),
        ("PATTERNS\n(A\nLEXICON A\na", "not closed"),
        ("PATTERNS\nP\nPATTERN P\n[a] P", "TWOLEVEL_MAX_NESTING"),
    ],
)
def test_mistakes(tmp_path, text, message):
    (tmp_path / "words.lexd").write_text(text)
    with pytest.raises(TwolevelError, match=message):
        Morphology.load(tmp_path / "words.lexd")
