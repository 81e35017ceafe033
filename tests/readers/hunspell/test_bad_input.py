import random
import unicodedata
import warnings

import pytest

from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.readers.hunspell.reader import read_dictionary, read_hunspell

AFF = "SET UTF-8\nNEEDAFFIX N\n\nSFX S Y 2\nSFX S ä ää/T [^k]ä is:é\nSFX S 0 s .\nSFX T N 1\nSFX T 0 n .\n"
DIC = "2\nkylä/S po:noun\ncafé/SN\n"


@pytest.mark.parametrize(
    ("aff", "dic", "place", "cause"),
    [
        ("\nSET EBCDIC-9", "0", "test.aff:2", "unknown encoding, 'EBCDIC-9'"),
        ("SET UTF-16", "0", "test.aff:1", "unknown encoding"),
        ("SET hex", "0", "test.aff:1", "unknown encoding"),
        ("FLAG short", "0", "test.aff:1", "FLAG is one of long, num, UTF-8, not 'short'"),
        ("SFX S Y 2\nSFX S 0 s .", "0", "test.aff:1", "announces 2 rows, but 1 follow"),
        ("SFX S Y 2\nSFX S 0 s .\nSFX T Y 1\nSFX T 0 t .", "0", "test.aff:1", "announces 2 rows, but 1 follow"),
        ("SFX S Y 1\nSFX S 0 s .\nSFX S 0 t .", "0", "test.aff:3", "more rules than it says"),
        ("SFX S Y many", "0", "test.aff:1", "the number of its rules, not 'many'"),
        ("PFX P Y 1\nPFX P 0", "0", "test.aff:2", "lacks a flag, the letters to strip and the letters to add"),
        ("SFX S Y 1\nSFX S 0 s [ae", "0", "test.aff:2", "'[ae' has a [ that is not closed"),
        ("NEEDAFFIX", "0", "test.aff:1", "NEEDAFFIX lacks a flag"),
        ("COMPOUNDMIN -1", "0", "test.aff:1", "not '-1'"),
        ("COMPOUNDRULE 1\nCOMPOUNDRULE *A", "0", "test.aff:2", "not '*A'"),
        ("", "", "test.dic:1", "starts with the number of its words"),
        ("", "cat\ndog", "test.dic:1", "not 'cat'"),
        ("AF 1\nAF AB", "1\ncat/2", "test.dic:2", "'2' is not an AF alias"),
        ("AM 1\nAM po:noun", "1\ncat\t0", "test.dic:2", "'0' is not an AM alias"),
        ("SET UTF-8", "2\nkylä\ncaf\udce9", "test.dic:3", "byte 0xE9 is not UTF-8"),
        ("SET ISO8859-3", "1\n\udca5", "test.dic:2", "byte 0xA5 is not iso8859-3"),
        ("", "1\n" + "a" * 2000, "test.dic:2", "TWOLEVEL_MAX_WORD_LENGTH"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(dictionary, aff, dic, place, cause):
    with pytest.raises(TwolevelError) as caught:
        read_hunspell(dictionary(aff, dic))
    assert str(caught.value.position).endswith(place)
    assert cause in caught.value.cause


@pytest.mark.parametrize(("kind", "flag", "slip"), [("long", "ab", "abc"), ("num", "17", "x,017X")])
def test_the_slips_of_published_dictionaries_are_read_as_hunspell_reads_them(dictionary, kind, flag, slip):
    aff = f"FLAG {kind}\nSFX {flag} Y 1\nSFK {flag} 0 s ."
    with pytest.warns(TwolevelWarning, match=f"test.dic:2: FLAG {kind} needs .*{slip}") as caught:
        affixes, stems = read_dictionary(dictionary(aff, [f"cat/{slip}", f"dog/{slip}yy"]))
    assert (len(caught), stems[0].flags, affixes.suffixes[0].text) == (1, {flag}, "s")


def test_a_missing_aff_file_is_named(dictionary):
    path = dictionary("", ["cat"])
    path.with_suffix(".aff").unlink()
    with pytest.raises(TwolevelError, match=r"needs test\.aff beside it"):
        read_hunspell(path)


@pytest.mark.parametrize(
    "directive",
    [
        "CHECKCOMPOUNDDUP",
        "CHECKCOMPOUNDREP",
        "CHECKCOMPOUNDPATTERN 1\nCHECKCOMPOUNDPATTERN o/X b z",
        "CHECKSHARPS",
        "COMPLEXPREFIXES",
        "COMPOUNDROOT R",
        "COMPOUNDSYLLABLE 6 aeiou",
        "ICONV 1\nICONV ae e",
        "IGNORE x",
        "LANG tr_TR",
        "SYLLABLENUM klm",
    ],
)
def test_a_directive_that_is_not_followed_is_named(dictionary, directive):
    with pytest.warns(TwolevelWarning, match=rf"test\.aff:\d: {directive.split()[0]} is not followed"):
        read_hunspell(dictionary(directive, ["cat"]))


@pytest.mark.filterwarnings("error")
def test_directives_for_suggestions_draw_no_warning(dictionary):
    aff = "SET UTF-8\nLANG en_US\nTRY abc\nKEY qw|er\nREP 1\nREP f ph\nMAP 1\nMAP aá\nNOSUGGEST !\nICONV 1\nICONV ’ '\n"
    assert read_hunspell(dictionary(aff, ["cat/!"])).lexicon


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (str, "utf-8-sig"),
        (str, "utf-16"),
        (str, "cp1252"),
        (lambda text: text.replace("UTF-8", "ISO8859-1"), "latin-1"),
        (lambda text: text.replace("UTF-8", "ISO8859-1"), "utf-8"),
        (lambda text: text.replace("\n", "\r\n"), "utf-8"),
        (lambda text: text.replace("\n", "  \n").replace(" 0 ", "\t0  "), "utf-8"),
        (str.rstrip, "utf-8"),
        (lambda text: unicodedata.normalize("NFD", text), "utf-8"),
    ],
)
def test_files_as_people_save_them(dictionary, change, encoding):
    expected = read_hunspell(dictionary(AFF, DIC))
    assert read_hunspell(dictionary(change(AFF), change(DIC), encoding)) == expected


def test_flags_may_be_bytes_that_are_not_utf8(dictionary):
    """As in the Hungarian dictionary."""
    grammar = read_hunspell(dictionary("SET UTF-8\nSFX \udca0 Y 1\nSFX \udca0 0 ök .", ["kör/\udca0\udc85"]))
    assert ("+", "ö", "k") in {entry.deep for entries in grammar.lexicon.classes.values() for entry in entries}


def test_mangled_files_are_read_or_refused(dictionary):
    rng = random.Random(1)
    pieces = [
        *"/\\[]^.*?()#0 \t\n\0",
        "\udcff",
        "9999999999",
        "AF 1\n",
        "FLAG num\n",
        "FLAG long\n",
        "COMPOUNDFLAG S\n",
    ]
    pieces += ["COMPOUNDRULE 1\nCOMPOUNDRULE S*", "BREAK 1\nBREAK ", "FORBIDDENWORD N\n", "FULLSTRIP\n", "IGNORE ä\n"]

    def mangled(text):
        for _ in range(rng.randint(0, 2)):
            at = rng.choice([0, rng.randrange(len(text))])
            text = text[:at] + rng.choice(pieces) + text[at + rng.randint(0, 1) :]
        return text

    refused = 0
    for _ in range(300):
        try:
            with warnings.catch_warnings(action="ignore"):
                read_hunspell(dictionary(mangled(AFF), mangled(DIC)))
        except TwolevelError as error:
            assert error.position.line
            refused += 1
    assert 30 < refused < 270
