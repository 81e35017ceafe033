import random

import pytest
from hfst_comparison import accepts, language_of_att_rules, language_of_rules, run_hfst
from random_sources import GRAMMARS, random_twolc

from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.errors import LimitError, TwolevelError
from spacy_twolevel.grammar.readers.twolc import read_twolc

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.errors.TwolevelWarning")

HEAD = "Alphabet a b c a:b c:0 ;\nSets V = a b ;\nRules\n"


@pytest.fixture
def compiled(tmp_path):
    def compiled(text, resolve=False):
        (tmp_path / "rules.twolc").write_text(text, encoding="utf-8")
        return compile_rules(read_twolc(tmp_path / "rules.twolc"), resolve)

    return compiled


def allows(rules, string):
    pairs = [pair.replace("0", "").split(":") for pair in string.split()]
    return accepts(language_of_rules(rules), [(sides[0], sides[-1]) for sides in pairs])


def test_hfst_test_files_give_the_expected_languages(shared):
    sources = sorted((shared / "data" / "twolc").glob("*.twolc"))
    assert len(sources) >= 46
    for source in sources:
        expected = language_of_att_rules(source.with_suffix(".att").read_text("utf-8"))
        assert language_of_rules(compile_rules(read_twolc(source), resolve=True)) == expected, source.name


def test_random_grammars_agree_with_hfst(needs, compiled, tmp_path):
    needs("hfst-twolc", "hfst-fst2txt")
    compared = 0
    for seed in range(GRAMMARS):
        resolve = seed % 2 == 1
        ours = language_of_rules(compiled(random_twolc(seed), resolve))
        # HFST refuses a few, such as those with a set of pairs that is empty.
        if att := run_hfst("hfst-twolc", tmp_path / "rules.twolc", *["--resolve"] * resolve):
            assert ours == language_of_att_rules(att), seed
            compared += 1
    assert compared > 0.8 * GRAMMARS


@pytest.mark.parametrize(
    ("rule", "right", "wrong"),
    [
        ("a:b => .#. _ ;", "a:b a", "a a:b"),
        ("a:b <= _ .#. ;", "a a:b", "a:b a"),
        ("a:b <=> .#. _ .#. ;", "a:b", "a:b c"),
        ("a:b /<= .#. _ ;", "c a:b", "a:b c"),
        ("a:b => _ # ;", "a:b # a:b", "a:b c"),
        ("a:b => _ %# ;", "a:b #", "a:b"),
        ("a:b => ? _ \\c ;", "a:b", "a:b c"),
        ("a:b <= c 0 _ 0 ;", "c a:b", "c a"),
        ("a:b => V _ ;", "b a:b a:b", "c a:b"),
        ("a:b => c :b _ ;", "c b a:b", "c a:b"),
        ("a:b => c: b _ ;", "c:0 b a:b", "c a:b"),
        ("a:b => .#. [ b c ]/:0 _ ;", "c:0 b c:0 c a:b", "b a c a:b"),
        ("a:b => .#. c^2,3 _ ;", "c c c a:b", "c a:b"),
        ("a:b => .#. [ $.c & ~$b ] _ ;", "a c a a:b", "c c a:b"),
        ("a:b <=> c _ ; except _ c ;", "c a c a:b", "c a:b c"),
        ("a:b => c _ ; _ c ;", "a:b c a:b", "a:b"),
        ("0:e <=> b _ c ;", "b 0:e c", "b c"),
        ("0:e <=> b _ c ;", "c b", "b 0:e 0:e c"),
        ("0:e <=> .#. _ b ;", "0:e b b", "0:e b 0:e b"),
        ("a:X <=> X _ ; where X in ( b c ) ;", "b a:b c a:c", "b a:c"),
        ("a:X => Y _ ; where X in ( b c ) Y in ( c b ) matched ;", "c a:b", "b a:b"),
        ("a:X => Y _ ; where X in ( b c ) Y in ( c b ) mixed ;", "b a:b", "c a:b"),
        ("a:b | a:c <= c _ ;", "b a", "c a:b"),
        ("<[ a:b | a:c ]> <== c _ ;", "c a:b c a:c", "c a"),
        ("<[ a:b .#. ]> <== c _ ;", "c a c a:b", "c a"),
        ("<[ a:b b:a ]> <==> c _ ;", "a:b c a:b b:a", "c a b"),
    ],
)
def test_rules(compiled, rule, right, wrong):
    rules = compiled(f'{HEAD}"rule" {rule}')
    assert allows(rules, right)
    assert not allows(rules, wrong)


def test_only_the_rules_that_name_a_diacritic_see_it(compiled):
    rules = compiled("""Alphabet a b c ; Diacritics ' ; Rules "blind" a:b <=> c _ ; "seeing" b:c <=> ' _ ;""")
    assert allows(rules, "c ':0 a:b ':0 b:c b")
    assert not allows(rules, "c ':0 a")
    assert not allows(rules, "':0 b")


def test_the_cases_of_a_rule_make_one_automaton(compiled):
    rules = compiled(f'{HEAD}"first" X:c <=> _ b ; where X in V ;\n  "second" c:0 => _ c ;')
    assert [(rule.name, *rule.position[1:]) for rule in rules.automata] == [("first", 4, 1), ("second", 5, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + '"r" a:b => [ c _ ;', r"twolc:4:16: expected '\]', but found '_' in `\"r\" a:b => \[ c _ ;`"),
        (HEAD + '"r" a:b => c ;', r"twolc:4:14: expected '_', but found ';'"),
        (HEAD + '"r" a:b -> c _ ;', r"twolc:4:14: expected => or <= "),
        (HEAD + '"r" a:b => c _', r"twolc:4:14: expected .*';'.* but found the end of the file"),
        (HEAD + "a:b => c _ ;", r"twolc:4:1: expected a rule's name in double quotes.* found 'a:b'"),
        (HEAD + '"r" => c _ ;', r"twolc:4:5: expected a pair before =>"),
        (HEAD + '"r" X:Y => _ ; where X in V Y in ( c ) matched ;', r"twolc:4:40: .* X has 2, Y has 1"),
        ("Alphabet a: ;", r"twolc:1:10: the Alphabet needs a symbol on both sides of a:"),
        ("Sets V = a:b ;", r"twolc:1:10: expected a symbol or a name, found the pair a:b"),
        ('Definitions D = a b ; Rules "r" a:b => D: _ ;', r"twolc:1:40: D in D: is a definition"),
        ("", r"twolc:1:1: there is no Alphabet"),
    ],
)
def test_mistakes_are_located(compiled, text, message):
    with pytest.raises(TwolevelError, match=message):
        compiled(text)


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        (HEAD + '"r" a:b => ' + "[" * 3000 + "a" + "]" * 3000 + " _ ;", "NESTING"),
        ("Definitions D = a ;" + " D = [ D | b ] ;" * 3000, "NESTING"),
        (HEAD + '"r" a:b => c ?^30 _ ;', "RULE_STATES"),
        (HEAD + '"r" a:b => _ ?^30 c ;', "RULE_STATES"),
        ("Definitions D = a ;" + " D = D D ;" * 60 + ' Rules "r" a:b => D _ ;', "RULE_STATES"),
        (HEAD + '"r" a:b => _ ; where ' + " ".join(f"X{number} in V" for number in range(60)) + " ;", "RULE_CASES"),
    ],
    ids=["brackets", "definitions", "left", "right", "doubling", "variables"],
)
def test_limits(compiled, monkeypatch, text, setting):
    monkeypatch.setenv("TWOLEVEL_MAX_RULE_STATES", "500")
    with pytest.raises(LimitError, match=rf"twolc:\d+:.*TWOLEVEL_MAX_{setting}"):
        compiled(text)


def test_damaged_files_are_read_or_refused(compiled):
    rng, refused = random.Random(0), 0
    for seed in range(100):
        text = list(random_twolc(seed))
        text[rng.randrange(len(text))] = rng.choice(["", *'<>"%:;![]()^\\0#?_=\n '])
        try:
            compiled("".join(text))
        except TwolevelError as error:
            assert error.position.line
            refused += 1
    assert 10 < refused < 90
