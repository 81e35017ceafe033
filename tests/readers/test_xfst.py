import itertools
import random
import subprocess

import pytest

from spacy_twolevel import Morphology, TwolevelError, TwolevelWarning

WORDS = ["".join(letters) for length in range(1, 5) for letters in itertools.product("abz", repeat=length)]

RULES = [
    "a -> b",
    "a -> 0 || b _",
    "a (->) b || _ .#.",
    "a -> b, b -> a",
    "a -> b || .#. _ ,, b -> a || _ z",
    "a -> b || a _ , _ z",
    "a -> b // b _",
    "a -> b \\\\ _ b",
    "a b | b | b a -> x",
    "a+ @-> x",
    "a b | b | b a | a b a @-> x",
    "a+ @> x",
    "a+ @-> x || b _",
    "a+ @-> x ... y",
    "a -> ... y || _ b",
    "[..] -> x || a _ b",
    "[..] -> x",
    "[..] (->) x || a _",
    "[b <- a || z _].i",
    "[0 <- a, x <- b].i",
    "a => b _ , _ .#.",
    "a -> b || .#. \\b* _",
    "a -> x y | 0 || ? _ ?",
    "a -> b .o. b -> z || _ b",
    "~$[a b] .o. {ba} -> {xyz}",
]
# On these HFST differs from foma.
FOMA_RULES = ["a -> b \\/ b _ b", "? -> x || a _", "\\a -> 0 || _ a", "a -> b || z_a"]


def ours(path):
    morphology = Morphology.load(path, [])
    return {word: set(forms) for word, forms in zip(WORDS, map(morphology.generate, WORDS), strict=True)}


def looked_up(command):
    lines = subprocess.run(command, input="\n".join(WORDS), capture_output=True, text=True, timeout=20).stdout
    found = {word: set() for word in WORDS}
    for word, form, *_ in (line.split("\t") for line in lines.splitlines() if line):
        found[word] |= set() if form.endswith("+?") else {form}
    return found


def by_foma(path):
    saved = path.with_suffix(".bin")
    subprocess.run(["foma", "-l", path, "-e", f"save stack {saved}", "-s"], capture_output=True, cwd=path.parent)
    return looked_up(["flookup", "-i", saved])


def by_hfst(path):
    saved = path.with_suffix(".hfst")
    script = f"{path.read_text()}\nsave stack {saved}\n"
    subprocess.run(["hfst-xfst", "-q"], input=script, capture_output=True, text=True, cwd=path.parent, timeout=20)
    return looked_up(["hfst-lookup", "-q", saved])


@pytest.fixture
def script(tmp_path):
    def script(text, name="rules.xfscript"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return script


@pytest.mark.parametrize("rule", RULES + FOMA_RULES)
def test_replace_rules_agree_with_foma(rule, script, needs):
    needs("foma", "flookup")
    path = script(f"regex {rule} ;\n")
    assert ours(path) == by_foma(path)


@pytest.mark.parametrize("rule", [*RULES, "a b | b a ->@ x", "a+ >@ x"])
def test_replace_rules_agree_with_hfst(rule, script, needs):
    needs("hfst-xfst", "hfst-lookup")
    path = script(f"regex {rule} ;\n")
    assert ours(path) == by_hfst(path)


@pytest.mark.parametrize("seed", range(25))
def test_random_rules_agree_with_foma(seed, script, needs):
    needs("foma", "flookup")
    pick = random.Random(seed).choice
    arrow, mark = pick(["->", "(->)", "@->"]), pick(["||", "||", "//"])
    sides = ["", "", "a", "b", "a b*", "\\a", "[a | z]", "?"]
    rules = [
        f"{pick(['a', 'b', 'a b', 'a+', '[a | b z]'])} {arrow} {pick(['0', 'b', 'x', 'x a'])} "
        f"{mark} {pick(['', '', '.#.'])} {pick(sides)} _ {pick(sides)} {pick(['', '', '.#.'])}"
        for _ in range(2)
    ]
    path = script(f"regex {pick([' ,, ', ' .o. ']).join(rules)} ;\n")
    assert ours(path) == by_foma(path)


def test_a_script_with_a_lexicon_agrees_with_foma(script, needs):
    needs("foma", "flookup")
    script("LEXICON Root\nab End ;\nba End ;\nzz End ;\nLEXICON End\n# ;\nz:%^a # ;\n", "words.lexc")
    script("define Vowel a ; # a comment\n", "shared.xfscript")
    path = script(
        "source shared.xfscript\nread lexc words.lexc\ndefine Words ;\n"
        "define Twice(X) X X ;\ndefine Join Vowel -> Twice(x) || _ %^ ;\ndefine Clean %^ -> 0 ;\n"
        "echo done\nregex {zzz}:{y} .P. [Words .o. Join .o. Clean] ;\n"
    )
    assert ours(path) == by_foma(path)
    assert ours(path)["baz"] == {"bxxa"}


def test_a_script_beside_a_lexicon_rewrites_its_surface(script):
    words = script("Multichar_Symbols +Pl\nLEXICON Root\nfox+Pl:fox^s # ;\n", "words.lexc")
    script("[..] -> e || x _ %^ s ;", "insert.regex")
    path = script('read regex @"insert.hfst" .o. MARK -> 0 ;\ndefine Hat %^ ;\nsubstitute defined Hat for MARK\n')
    (reading,) = Morphology.load([words, path]).analyze("foxes")
    assert (reading.tags, reading.deep) == ("fox+Pl", "fox^s")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("define A a ;\nregex a -> || b ;", r"xfscript:2:12: expected .* in `a -> \|\| b`"),
        ("regex a ;\nsystem touch gone", "xfscript:2:1: expected define"),
        ("define A a ;", "leaves no transducer"),
        ("push B", "B is not defined"),
        ('regex @"other.hfst" ;', "no source of other.hfst"),
        ("source rules.xfscript", "TWOLEVEL_MAX_NESTING"),
        ("define F(X) F(X) ;\nregex F(a) ;", "TWOLEVEL_MAX_NESTING"),
    ],
)
def test_mistakes(script, text, message):
    with pytest.raises(TwolevelError, match=message):
        Morphology.load(script(text))


def test_brackets_are_counted_as_they_are_written(script):
    assert ours(script("[a | b " * 100 + "]*" * 100 + ";", "deep.regex"))["ab"] == {"ab"}
    with pytest.raises(TwolevelError, match="more than 100 levels"):
        ours(script("[" * 101 + "a" + "]" * 101 + ";", "deep.regex"))


def test_a_letter_that_an_expression_excludes_stays_excluded(script):
    morphology = Morphology.load(script("LEXICON Root\n< \\a > # ;", "words.lexc"))
    assert (morphology.generate("a"), morphology.generate("b")) == ([], ["b"])


def test_a_boundary_in_what_is_replaced_draws_a_warning(script):
    with pytest.warns(TwolevelWarning, match="write it in the context"):
        forms = ours(script("regex [a | .#.] b -> x ;"))
    assert (forms["b"], forms["ab"]) == ({"b"}, {"x"})
