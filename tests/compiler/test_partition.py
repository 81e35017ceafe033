import random
import re
from itertools import product
from pathlib import Path

import pytest

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.morphology.engine import Engine

PAPER = """
rule R1: V - B - *  =>  V - b - * ;
rule R2: B - B - *  =>  b - b - * ;
rule R3: c -   - d <=>  c - b - d ;
rule identity: * - X - * => * - X - * where X in (V c d) ;
"""
IDENTITY = "rule identity: * - X - * => * - X - * where X in (k g u) ;"
INSERT_A = IDENTITY + "rule a: k - 0 - k <=> k - a - k ;"
U_TO_V = IDENTITY + "rule v: g - u - * <=> g - v - * ; rule e: g - 0 - u => g - e - * ;"
TWO_AT_ONCE = IDENTITY + 'rule both: * - "ku" - * <=> * - q - * ;'


@pytest.fixture
def load(tmp_path):
    def compiled(text):
        path = tmp_path / "rules.partition"
        path.write_text(text, encoding="utf-8")
        return Engine.from_grammar(read_grammar(path), determinize=[])

    return compiled


@pytest.mark.parametrize(
    ("rules", "condition", "lexical", "surface"),
    [
        (PAPER, "2", "VBBB", ["Vbbb"]),
        (PAPER, "2", "BB", []),
        (PAPER, "2", "cd", ["cbd"]),
        (PAPER, "2", "dc", ["dc"]),
        (PAPER, "2ii", "cd", ["cbd"]),
        (PAPER, "2i", "cd", ["cbd", "cd"]),
        (INSERT_A, "2", "kk", ["kak"]),
        (INSERT_A, "2i", "kk", ["kak", "kk"]),
        (INSERT_A, "2ii", "kk", ["kak"]),
        (U_TO_V, "2", "gu", ["gv"]),
        (U_TO_V, "2ii", "gu", ["geu", "gv"]),
        (TWO_AT_ONCE, "2", "gku", ["gq"]),
        (TWO_AT_ONCE, "2ii", "gku", ["gku", "gq"]),
    ],
)
def test_the_papers_examples(load, rules, condition, lexical, surface):
    morphology = load(f"coercion {condition} ; {rules}")
    assert sorted(morphology.apply("d2s", lexical)) == surface
    assert all(lexical in morphology.apply("s2d", word) for word in surface)


# Each expression in our syntax, with a regular expression that says the same of one tape.
CONTEXTS = {"*": "", "a": "a", "b": "b", "(a|b) a": "[ab]a", "a b*": "ab*", "#": "#"}
CENTRES = {"0": "", "a": "a", "b": "b", '"ab"': "ab", "a|b": "a|b"}


def random_rules(chance, tapes):
    rules = []
    for arrow in ["=>"] * 4 + chance.choices(["=>", "<=", "<=>"], k=3):
        rarely = 0.05 if len(rules) < 4 else 0.35
        left, right = (
            [chance.choice([*CONTEXTS]) if chance.random() < rarely else "*" for _ in range(tapes)] for _ in "lr"
        )
        centre = chance.choices([*CENTRES], weights=[3, 2, 2, 1, 2], k=tapes)
        if set(centre) != {"0"}:
            rules.append((left, centre, right, arrow))
    return rules


def written(rules, lexical):
    def side(rule, tapes):
        return " - ".join(f"<{', '.join(part[tapes])}>" for part in rule[:3])

    return "".join(f"rule r: {side(r, slice(lexical))} {r[3]} {side(r, slice(lexical, None))} ;\n" for r in rules)


def accepted(strings, rules, lexical, condition):
    """Definition 2.6, tried on every partition."""

    def matches(rule, start, end):
        left, centre, right, _ = rule
        tapes = list(zip(strings, start, end, left, centre, right, strict=True))
        in_context = all(
            re.search(f"(?:{CONTEXTS[before]})$", "#" + text[:i]) and re.match(CONTEXTS[after], text[j:] + "#")
            for text, i, j, before, _, after in tapes
        )
        return [in_context and bool(re.fullmatch(CENTRES[own], text[i:j])) for text, i, j, _, own, _ in tapes]

    def disallowed(start, end):
        found = (matches(rule, start, end) for rule in rules if rule[3] != "=>")
        return any(all(tapes[:lexical]) and not all(tapes[lexical:]) for tapes in found)

    def completes(cuts):
        starts = {"2": cuts, "2i": cuts[-2:-1], "2ii": cuts[-2:]}[condition]
        if any(disallowed(start, cuts[-1]) for start in starts):
            return False
        ends = product(*(range(at, min(at + 2, len(text)) + 1) for at, text in zip(cuts[-1], strings, strict=True)))
        return cuts[-1] == tuple(map(len, strings)) or any(
            completes([*cuts, end])
            for end in ends
            if end != cuts[-1] and any(all(matches(rule, cuts[-1], end)) for rule in rules if rule[3] != "<=")
        )

    return completes([(0,) * len(strings)])


def strings_up_to(length):
    return ["".join(letters) for size in range(length + 1) for letters in product("ab", repeat=size)]


@pytest.mark.parametrize("condition", ["2", "2i", "2ii"])
@pytest.mark.parametrize(("lexical", "surface", "longest"), [(1, 1, 3), (2, 1, 2), (1, 2, 2)])
def test_compiled_rules_accept_what_the_definition_does(load, lexical, surface, longest, condition):
    verdicts = set()
    for seed in range(12 if lexical + surface == 2 else 4):
        rules = random_rules(random.Random(seed), lexical + surface)
        # Only the first surface tape may grow without end.
        rules = [rule for rule in rules if surface == 1 or rule[1][0] != "0" or rule[3] == "<="]
        names = [f"t{number}" for number in range(lexical + surface)]
        entries = " ".join(f'"{string}" ;' for string in strings_up_to(longest))
        text = f"tapes {' '.join(names[:lexical])} -> {' '.join(names[lexical:])} ; coercion {condition} ;\n"
        text += written(rules, lexical) + "".join(f"lexicon {name}: {entries}\n" for name in names[:lexical])
        morphology = load(text)
        for word in product(strings_up_to(longest), repeat=surface):
            found = morphology.apply("s2d", "|".join(word))
            for deep in product(strings_up_to(longest), repeat=lexical):
                verdict = accepted(deep + word, rules, lexical, condition)
                assert ("|".join(deep) in found) == verdict, (text, deep, word)
                verdicts.add(verdict)
    assert verdicts == {True, False}


FEATURES = """
feature class = strong weak ;
rule identity: * - X - * => * - X - * where X in (r i n g e d) ;
rule boundary: * - "+" - * => * - 0 - * ;
rule ablaut: * - i[class=strong] - ?* "+" <=> * - a - * ;
rule "no ending": ?[class=strong] - "+ed" - * <=> * - 0 - * ;
lexicon lexical: "ring+Bell":"ring" [class=strong] -> Tense ; "ring+Circle":"ring" [class=weak] -> Tense ;
lexicon Tense: "" ; "+Past":"+ed" ;
"""


def test_a_rule_applies_only_to_entries_with_its_features(load):
    morphology = load(FEATURES)
    assert morphology.generate("ring+Bell+Past") == ["rang"]
    assert morphology.generate("ring+Circle+Past") == ["ringed"]
    assert morphology.apply("s2d", "rang") == ["[ring:class=strong]+ed"]
    assert morphology.apply("d2t", "[ring:class=strong]+ed") == ["ring+Bell+Past"]


RULE = "rule r: * - a - * => * - a - * ;\n"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (RULE + "rule s: * - a => * - a - * ;", 2, "but found '=>'"),
        (RULE + "rule s: * - Vowel - * => * - a - * ;", 2, "Vowel is no set or variable"),
        (RULE + "rule s: * - <a, b> - * => * - a - * ;", 2, "each of 1 tapes, but found 2"),
        (RULE + "rule s: * - a+ - * => * - a - * ;", 2, "must list what it permits"),
        (RULE + "rule s: * - 0 - * => * - 0 - * ;", 2, "empty on every tape"),
        (RULE + "rule s: * - X - * => * - Y - * where X in (a b), Y in (a) matched ;", 2, "not 2 and 1"),
        (RULE + "rule s: * - a[f=x] - * => * - a - * ;", 2, "feature f is not declared"),
        (RULE + 'feature f = x ;\nlexicon lexical: "a" [f=y] ;', 3, "has the values x, not y"),
        (RULE + 'lexicon lexical: "a" -> Nouns ;', 2, "no lexicon Nouns"),
        (RULE + 'lexicon lexcal: "a" ;', 2, "nor named after a lexical tape"),
        (RULE + 'lexicon lexical: "" -> lexical ;', 2, "leads back to itself"),
        (RULE + "coercion 3 ;", 2, "2, 2i or 2ii"),
        (RULE + "rule s: " + "(a " * 200 + ")" * 200 + " - a - * => * - a - * ;", 2, "TWOLEVEL_MAX_NESTING"),
        ("tapes a b -> s ;\nrule r: * - <x, y> - * => * - z - * ;", 1, "tape b has no lexicon"),
        ('tapes a b -> s ; rule r: * - <x, y> - * => * - z - * ; lexicon b: "y" ; "y" -> b ;', 1, "grow without end"),
        ("rule r: * - a - * <= * - a - * ;", 1, "no word is possible"),
    ],
)
def test_mistakes_have_a_place_and_a_cause(load, text, line, cause):
    with pytest.raises(TwolevelError, match=re.escape(cause)) as caught:
        load(text)
    assert (Path(caught.value.position.file).name, caught.value.position.line) == ("rules.partition", line)


def test_damaged_files_are_compiled_or_refused(load):
    chance, refused = random.Random(1), 0
    for _ in range(60):
        pieces = FEATURES.split(" ")
        pieces[chance.randrange(len(pieces))] = chance.choice([*pieces, "", "#", "<", '"', "0", "(", "?*"])
        try:
            load(" ".join(pieces))
        except TwolevelError as error:
            assert error.position
            refused += 1
    assert 0 < refused < 60
