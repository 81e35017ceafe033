import random
import re

import pytest
from hfst_comparison import accepts, language_of_att_rules, read_networks

from spacy_twolevel.grammar.symbols import OTHER

# The lecture's table of what each operator allows: lar, lbr and xay, with a as itself or as b.
STRINGS = ["l a:b r", "l a r", "l b r", "x a:b y", "x a y"]
OPERATORS = {"<=>": "+-+-+", "<=": "+-+++", "=>": "+++-+", "/<=": "-++++"}


@pytest.fixture
def pairs(twolevel, tmp_path):
    def run(rules, lines, *options):
        (tmp_path / "rules.twolc").write_text(rules, encoding="utf-8")
        return twolevel("pairs", "-g", tmp_path / "rules.twolc", *options, stdin="".join(f"{line}\n" for line in lines))

    return run


def signs(outcome):
    return "".join(line[0] for line in outcome.out.splitlines())


@pytest.mark.parametrize("operator", OPERATORS)
def test_what_each_operator_allows(pairs, operator):
    assert (
        signs(pairs(f'Alphabet a b l r x y a:b ;\nRules\n"r" a:b {operator} l _ r ;', STRINGS)) == OPERATORS[operator]
    )


def test_each_line_is_echoed_with_what_rejects_it(pairs, tmp_path):
    outcome = pairs(
        'Alphabet a b a:b 0:e ;\nRules\n"one" a:b <=> b _ ;\n"two" 0:e => _ b ;', ["b  a:b 0:e b", "", "b a 0:e", "b:a"]
    )
    file = tmp_path / "rules.twolc"
    assert outcome.status == 0
    assert outcome.out.splitlines() == [
        "+\tb  a:b 0:e b",
        "+\t",
        f'-\tb a 0:e\t"one" ({file}:3:1) at pair 2, a; "two" ({file}:4:1) at the end',
        "-\tb:a\tb:a is not a feasible pair",
    ]


def test_escapes(pairs):
    rules = 'Alphabet %0:%: %0 % :%% %{A%}:0 ;\nRules\n"r" %0:%: <=> _ % : ;'
    assert signs(pairs(rules, ["%0:%: % :%%", "%0 % :%%", "0 % :%%", "%{A%}:0 {A}:0 0:0", "%0:%:"])) == "+-++-"


def test_symbols_that_the_alphabet_does_not_name(pairs):
    rules = 'Alphabet a a:b ;\nRules\n"r" a:b <=> \\a _ ;'
    assert signs(pairs(rules, ["z a:b", "z a", "+Tag a:b", "z:y", "z:0", "b"])) == "+-+---"


def test_resolve(pairs):
    rules = 'Alphabet a b c x y a:b a:c ;\nRules\n"general" a:b <= x _ ;\n"special" a:c <= x _ y ;'
    assert signs(pairs(rules, ["x a:c y", "x a:b"])) == "-+"
    assert signs(pairs(rules, ["x a:c y", "x a:b"], "--resolve")) == "++"


@pytest.mark.parametrize("token", ["a:", "a:b:c", "a%"])
def test_a_malformed_pair(pairs, token):
    outcome = pairs('Alphabet a a:b ;\nRules\n"r" a:b => a _ ;', ["a", f"a {token}"])
    assert outcome.status == 2
    assert "<stdin>:2:3: expected a symbol or deep:surface" in outcome.err


def written(symbol):
    return "ж" if symbol == OTHER else re.sub(r"[\W0]", r"%\g<0>", symbol) or "0"


def test_the_command_agrees_with_hfst_on_its_test_files(twolevel, shared):
    rng, verdicts = random.Random(0), ""
    for source in sorted((shared / "data" / "twolc").glob("*.twolc")):
        att = source.with_suffix(".att").read_text(encoding="utf-8")
        language = language_of_att_rules(att)
        used = {pair for arcs, _ in read_networks(att) for row in arcs.values() for pair, _, _ in row}
        pairs = sorted(pair for pair in used if any(pair) and "@#@" not in pair)
        strings = [rng.choices(pairs, k=rng.randint(0, 6)) for _ in range(200)]
        lines = "".join(" ".join(":".join(map(written, pair)) for pair in string) + "\n" for string in strings)
        expected = "".join("+" if accepts(language, string) else "-" for string in strings)
        assert signs(twolevel("pairs", "-g", source, "--resolve", stdin=lines)) == expected, source.name
        verdicts += expected
    assert min(map(verdicts.count, "+-")) > 1000


def test_lines_of_a_pstr_file_can_be_checked(twolevel, tmp_path):
    examples = "k a {tØ}:Ø\nk {tØ}:t\n"
    (tmp_path / "a.pstr").write_text(examples, encoding="utf-8")
    (tmp_path / "a.twol").write_text("{tØ}:Ø <=> a _ ;", encoding="utf-8")
    lines = twolevel("pairs", "-g", tmp_path, stdin=examples + "k {tØ}:Ø\n").out.splitlines()
    assert [line[0] for line in lines] == ["+", "+", "-"]
