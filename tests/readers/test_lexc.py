import random
import re
import unicodedata
import warnings

import pytest
from hfst_comparison import canonical, network_of_lexicon, read_networks, run_hfst, short_paths
from random_sources import GRAMMARS, random_lexc

from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.errors import LimitError, TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.readers.lexc import read_lexc
from spacy_twolevel.grammar.symbols import EMPTY, OTHER

_QUOTED = r'"((?:\\.|[^"\\])*)"'


@pytest.fixture
def read(tmp_path):
    def read(*texts):
        paths = [tmp_path / f"part{number}.lexc" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return expand_expressions(read_lexc(paths))

    return read


def words(lexicon, longest=4):
    """Each `tags:deep`, with dots between the symbols, and its weight."""
    found = short_paths(network_of_lexicon(lexicon), longest)
    return {":".join(".".join(side) for side in sides).replace(OTHER, "?"): weight for sides, weight in found.items()}


def language_of_prolog(text):
    def symbol(written):
        return unicodedata.normalize(
            "NFC", {"0": EMPTY, "%0": "0", "%?": "?"}.get(written, re.sub(r"\\(.)", r"\1", written))
        )

    arcs = {}
    for source, target, upper, lower in re.findall(rf"^arc\(\w+, (\d+), (\d+), {_QUOTED}(?::{_QUOTED})?", text, re.M):
        arcs.setdefault(source, []).append(((symbol(upper), symbol(lower or upper)), target))
    finals = re.findall(r"^final\(\w+, (\d+)", text, re.M)
    return canonical("0", lambda state: arcs.get(state, []), finals.__contains__)


def test_hfst_test_files_give_the_expected_transducers(shared):
    sources = sorted((shared / "data" / "lexc").glob("*.lexc"))
    assert len(sources) >= 29
    for source in sources:
        arcs, finals = network_of_lexicon(expand_expressions(read_lexc([source])))
        ours = canonical(0, lambda state, arcs=arcs: [(pair, to) for pair, _, to in arcs[state]], finals.__contains__)
        assert ours == language_of_prolog(source.with_suffix(".prolog").read_text("utf-8")), source.name


def test_random_lexicons_agree_with_hfst(needs, read, tmp_path):
    needs("hfst-lexc", "hfst-fst2txt")
    compared = 0
    for seed in range(GRAMMARS):
        ours = network_of_lexicon(read(random_lexc(seed)))
        # HFST does not end on a few, which have weighted cycles.
        if att := run_hfst("hfst-lexc", tmp_path / "part0.lexc"):
            assert short_paths(ours, 2) == short_paths(read_networks(att)[0], 2), seed
            compared += 1
    assert compared > 0.9 * GRAMMARS


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("ab # ;", {"a.b:a.b": 0}),
        ("a : b # ; c: # ; :d #; : # ;", {"a:b": 0, "c:": 0, ":d": 0, ":": 0}),
        ("a0b:%0 # ;", {"a.b:0": 0}),
        ('%!%;%:% :%"%<%%%# # ;', {'!.;.:. :".<.%.#': 0}),
        ("a+N+Na:%+N # ;", {"a.+N.+Na:+N": 0}),
        ("x0:x%0 # ;", {"x0:x0": 0}),
        ('a # "cat; !" ; b # "weight: 1.5" ; c # "rare, weight:-2e0" ;', {"a:a": 0, "b:b": 1.5, "c:c": -2}),
        ("a ! one entry\n # ! on three lines\n ;", {"a:a": 0}),
        ("END # ;\nEND\nnot ; lexc <", {"E.N.D:E.N.D": 0}),
        ("a END ; LEXICON END b # ;", {"a.b:a.b": 0}),
        ("a Empty ; b # ; LEXICON Empty", {"b:b": 0}),
        ('< a::2 | b > # "weight: 1" ;', {"a:a": 3, "b:b": 1}),
        ('< {ab}:"+N" | %>:0 > # ;', {"a.b:+N": 0, ">:": 0}),
        ("< V - a > # ;", {"e:e": 0}),
        ("< \\a > # ; b Nowhere ;", {"b:b": 0, "?:?": 0}),
        ("< ?:a > # ;", {"a:a": 0, "?:a": 0}),
        ("< ?:0 a > # ;", {"a:a": 0, "a.a:a": 0, "?.a:a": 0}),
        ("a # ;\nEND of the lexicon\nb # ;", {"a:a": 0}),
        ("< a^{2,3} > # ;", {"a.a:a.a": 0, "a.a.a:a.a.a": 0}),
        ("< a:b .o. b:c 0:d > # ;", {"a:c.d": 0}),
        ("< a:b .P. [ a:c | e:c ] > # ;", {"a:b": 0, "e:c": 0}),
        ("< a:b .p. [ c:b | c:e ] > # ;", {"a:b": 0, "c:e": 0}),
        ("< [ a:b | a:c | e ] .O. b > # ;", {"a:b": 0, "e:e": 0}),
        ("< [ a:b c ].i.r > # ;", {"c.b:c.a": 0}),
        ('< "\\u00e4" "\\"" > # ;', {'ä.":ä."': 0}),
    ],
)
def test_entries(read, entries, expected):
    assert words(read(f"Multichar_Symbols +N +Na x%0\nDefinitions V = a | e ;\nLEXICON Root\n{entries}")) == expected


def test_files_are_read_as_if_joined(read):
    lexicon = read("LEXICON Stems\na+N Ends ;", "b Ends ;\nEND\nskipped", "Multichar_Symbols +N\nLEXICON Ends\n# ;")
    assert words(lexicon) == {"a.+N:a.+N": 0, "b:b": 0}
    assert [str(entry.position)[-14:] for entry in lexicon.classes["Stems"]] == ["part0.lexc:2:1", "part1.lexc:1:1"]


def test_a_lexicon_defined_twice_has_both_parts(read):
    with pytest.warns(TwolevelWarning, match=r"lexc:3:1: LEXICON Root is also defined at .*lexc:1:1"):
        assert words(read("LEXICON Root\na # ;\nLEXICON Root\nb # ;")) == {"a:a": 0, "b:b": 0}


@pytest.mark.parametrize("weight", ["heavy", "1,5", "1e999"])
def test_an_unreadable_weight_is_not_guessed(read, weight):
    with pytest.warns(TwolevelWarning, match=f'"weight: {weight}" gives no weight'):
        assert words(read(f'LEXICON Root\na # "weight: {weight}" ;')) == {"a:a": 0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LEXICON Root\n  cat Noun\n  dog Noun ;", r"lexc:2:3: expected an entry .* found `cat Noun`"),
        ("LEXICON Root\na:b:c # ;", r"lexc:2:1: .* found `a:b:c # ;`"),
        ("LEXICON Root\n  < a ] b > # ;", r"lexc:2:7: .* found '\]' in `a \] b`"),
        ("Definitions\nV = a |\n  | b ;\nLEXICON Root", r"lexc:3:3: .* found '\|'"),
        ("Definitions\nV a ;", r"lexc:2:1: expected a definition .* found `V a ;`"),
        ("cat # ;", r"lexc:1:1: expected Multichar_Symbols, Definitions or LEXICON, found `cat # ;`"),
        ("! nothing", r"lexc:1:1: there is no LEXICON"),
        ("LEXICON #\na # ;", r"lexc:1:1: a LEXICON cannot be named #"),
    ],
)
def test_mistakes_are_located(read, text, message):
    with pytest.raises(TwolevelError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("expression", "setting"),
    [("[" * 3000 + "a" + "]" * 3000, "NESTING"), ("?* a ?^30", "RULE_STATES"), ("a^999999999", "RULE_STATES")],
    ids=["brackets", "subsets", "power"],
)
def test_limits(read, monkeypatch, expression, setting):
    monkeypatch.setenv("TWOLEVEL_MAX_RULE_STATES", "500")
    with pytest.raises(LimitError, match=f"lexc:2:.*TWOLEVEL_MAX_{setting}"):
        read(f"LEXICON Root\n< {expression} > # ;")


def test_damaged_files_are_read_or_refused(read):
    rng, refused = random.Random(0), 0
    for seed in range(100):
        text = list(random_lexc(seed))
        for _ in range(2):
            text[rng.randrange(len(text))] = rng.choice(["", *'<>"%:;![]{}^\\0#\n '])
        try:
            with warnings.catch_warnings(action="ignore"):
                read("".join(text))
        except TwolevelError as error:
            assert error.position.line
            refused += 1
    assert 10 < refused < 90
