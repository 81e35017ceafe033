import random
import re

import pytest

from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.grammar.readers.pstr import read_pair_strings, spell_pairs
from spacy_twolevel.grammar.readers.twol import read_twol
from spacy_twolevel.grammar.symbols import Pair

PAIRS = "a b o {ao}:a {ao}:o {bØ}:b {bØ}:Ø % {_}:-"


@pytest.fixture
def read(tmp_path):
    def rules(text):
        (tmp_path / "x.pstr").write_text(PAIRS, encoding="utf-8")
        (tmp_path / "x.twol").write_text(text, encoding="utf-8")
        return read_twol(tmp_path / "x.twol")

    return rules


@pytest.mark.parametrize(
    ("rules", "accepted", "rejected"),
    [
        ("{ao}:o => _ b ;", "{ao}:a b, {ao}:o b", "{ao}:o a"),
        ("{ao}:o <= _ b ;", "{ao}:o a, a b", "{ao}:a b"),
        ("{ao}:o <=> _ b ;", "{ao}:o b", "{ao}:a b, {ao}:o"),
        ("{ao}:o /<= _ b , b _ ;", "{ao}:o a", "{ao}:o b, b {ao}:o"),
        ("{ao}:o <-- _ b ;", "{ao}:a b, o a", "o b"),
        ("{ao}:o => _ b ; {ao}:o => a _ ;", "a {ao}:o b", "a {ao}:o, {ao}:o b"),
        ("{ao}: b => .#. _ .#. ;", "{ao}:a b, a {ao}:a", "a {ao}:o b"),
        ("{ao}:o {bØ}:b <= a _ ;", "a {ao}:o {bØ}:b, a {ao}:a", "a {ao}:o {bØ}:Ø"),
        ("a => _ :b.m ;", "a b, a {bØ}:Ø", "a o"),
        ("b => _ {ao}:o.s ;", "b o", "b {ao}:a"),
        ("b => _ [:a :b].m ;", "b {ao}:o {bØ}:Ø", "b o b"),
        ("b => _ \\o ;", "b a", "b o, b"),
        ("b => _ : : ;", "b a o", "b a"),
        ("b => .#. a+ (o) :Ø* _ ;", "a a o {bØ}:Ø b, a b", "b, a o o b"),
        ("Mid = :o & {ao}: ; b => Mid _ ;", "{ao}:o b", "o b, {ao}:a b"),
        ("b => :o - o _ ;", "{ao}:o b", "o b"),
        ("b => :o - o | a _ ;", "{ao}:o b", "a b"),
        ("{_}:%- => %% _ ; ! a comment; with a semicolon", "% {_}:-", "a {_}:-"),
        ("STOP\nnot read\nSTART\na => _ b ;\nSTOP\n***", "a b", "a"),
    ],
)
def test_operators(read, tmp_path, rules, accepted, rejected):
    lockstep = Lockstep(compile_rules(read(rules)))
    for strings, verdict in [(accepted, True), (rejected, False)]:
        (tmp_path / "y.txt").write_text(strings.replace(",", "\n"), encoding="utf-8")
        for example in read_pair_strings(tmp_path / "y.txt"):
            assert (not lockstep.refusals(list(example.pairs))) == verdict, example


def test_every_faulty_rule_is_named(read):
    with pytest.raises(TwolevelError) as caught:
        read("{oa}:o => _ b ;\n{ao}:o <=\n  _ Closd ;\n{ao}:a => _ b _ a ;\n{ao} => _ ;\na => _ [b ;")
    assert [re.sub(r".*x\.twol:", "", line) for line in str(caught.value).splitlines()] == [
        '1:1: in rule "{oa}:o =>": the pair {oa}:o is in no example',
        '3:5: in rule "{ao}:o <=": Closd is not defined',
        "4:15: in rule \"{ao}:a =>\": expected ',' or ';', but found '_'",
        '5:1: in rule "{ao} =>": the pair {ao} is in no example; write {ao}: for any of its realizations',
        "6:11: in rule \"a =>\": expected ']', but found ';'",
    ]


def test_rules_need_examples(tmp_path):
    (tmp_path / "x.twol").write_text("a => _ b ;")
    with pytest.raises(TwolevelError, match=r"give a \.pstr file"):
        read_twol(tmp_path / "x.twol")


def test_pair_strings_are_read_as_they_are_written(tmp_path):
    pairs = (*(Pair(sign, sign) for sign in "a!:%0Ø{"), Pair("{!:}", ":"), Pair("{0Ø}", "0"), Pair("{0Ø}", ""))
    (tmp_path / "x.pstr").write_text(f"! a comment\n\n{spell_pairs(pairs)} ! another", encoding="utf-8")
    assert [example.pairs for example in read_pair_strings(tmp_path / "x.pstr")] == [pairs]


@pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")
def test_damaged_files_are_read_or_refused(read):
    text, chance, refused = "Vo = :a | :o ;\n{ao}:o <=> Vo.m (b) _ [\\a | .#.] :Ø* , _ %% ;", random.Random(1), 0
    for _ in range(150):
        at = chance.randrange(len(text))
        try:
            compile_rules(read(text[:at] + chance.choice(["", *text, "!"]) + text[at + 1 :]))
        except TwolevelError as error:
            assert error.position.line
            refused += 1
    assert 0 < refused < 150


def test_a_letter_that_is_no_pair_can_be_a_name(read):
    assert read("V = a | b ; {ao}:o => V _ ;").rules == read("X = a | b ; {ao}:o => X _ ;").rules
    with pytest.raises(TwolevelError, match="1:1: a is a pair, and cannot be a name too"):
        read("a = b ;")
