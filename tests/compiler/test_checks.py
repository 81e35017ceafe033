"""What the compiler says of conflicts, of slips in a grammar, and of a grammar with no words."""

import re
import warnings

import pytest

from spacy_twolevel.compiler.build import compile_grammar
from spacy_twolevel.compiler.checks import check_grammar
from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.lexc import read_lexc
from spacy_twolevel.grammar.readers.twolc import read_twolc
from spacy_twolevel.morphology.loading import load_compiled

HEAD = "Alphabet a b c d a:b a:c 0:e x:y ;\nRules\n"


@pytest.fixture
def warnings_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def warnings_of(lexc=None, twolc=None, resolve=False):
        (tmp_path / "w.lexc").write_text(lexc or "")
        (tmp_path / "r.twolc").write_text(HEAD + (twolc or ""))
        with warnings.catch_warnings(record=True, action="always") as caught:
            lexicon, rules = lexc and read_lexc(["w.lexc"]), twolc and read_twolc("r.twolc")
            compile_grammar(Grammar(lexicon=lexicon, rules=rules, resolve=resolve))
        return [str(warning.message) for warning in caught]

    return warnings_of


@pytest.mark.parametrize(
    ("twolc", "expected"),
    [
        (
            '"one" a:b <= c _ ;\n"two" a:c <= _ d ;',
            r'r.twolc:4:1: left-arrow \(<=\) conflict between "one" \(line 3\) and "two": '
            r"a:b and a:c are both required in \.#\. c _ d \.#\.; neither context contains the other",
        ),
        ('"one" a:b <= c _ ; "two" a:c <= d c _ ;', r'.* in \.#\. d c _ \.#\.; --resolve would let "two" win'),
        ('"one" a:X <= c _ ; where X in ( b c ) ;', r'.*conflict between two cases of "one"'),
        (
            '"one" a:b => c _ ;\n"two" a:b => d _ ;',
            r'r.twolc:4:1: right-arrow \(=>\) conflict between "one" \(line 3\) and "two": '
            r"only one allows a:b in \.#\. c _ \.#\.",
        ),
        ('"r" a:b => Vowle _ ;', r"r.twolc:3:12: undeclared symbol Vowle"),
        ('"r" a:d => c:0 _ ;', r"r.twolc:3:5: undeclared pairs a:d c:0"),
        ('"r" a:b => b | :q _ ;', r"r.twolc:3:16: :q matches no pair"),
        ('"r" a:b <= c .#. _ ;', r'r.twolc:3:1: rule "r" can never apply: no word has its context'),
        ('"r" a:b <= c & d _ ;', r".*can never apply: no word has its context"),
        ('"r" a:b <= c _ ; except c: _ ;', r".*can never apply: no word has its context"),
        ('"r" a:b & c => c _ ;', r".*can never apply: its centre matches no feasible pair"),
        ('"r" 0:e <=> c _ ;', r'.*rule "r" forbids its own context'),
    ],
)
def test_rule_warnings(warnings_of, twolc, expected):
    (warning,) = warnings_of(twolc=twolc)
    assert re.match(expected, warning)


def test_a_resolved_conflict_names_the_winner(warnings_of):
    (warning,) = warnings_of(twolc='"one" a:c <= d c _ ; "two" a:b <= c _ ;', resolve=True)
    assert warning.endswith('resolved in favour of "one"')


@pytest.mark.parametrize("resolve", [False, True])
@pytest.mark.parametrize(
    "twolc",
    [
        '"one" a:b <=> c _ ; "two" a:c <=> d _ ;',
        '"one" a:b <= c _ ; "two" a:b <= d c _ ;',
        '"one" a:b <= c _ ; "two" x:y <= c _ ;',
        '"one" a:b <= c _ ; except d c _ ; "two" a:c <= d c _ ;',
        '"one" a:b <= .#. c _ ; "two" a:c <= d ? ? _ ;',
        '"one" a:b => c | d _ ; "two" a:b => d _ ; c _ ;',
        '"one" a:b <=> X _ ; where X in ( c d ) ;',
        '"one" 0:e <=> c _ d ;',
    ],
)
def test_rules_that_agree_get_no_warning(warnings_of, twolc, resolve):
    assert warnings_of(twolc=twolc, resolve=resolve) == []


@pytest.mark.parametrize(
    ("entries", "twolc", "expected"),
    [
        ("b Nuon ;", None, r"w.lexc:3:1: LEXICON Nuon is undefined"),
        ("LEXICON Verb\n< b+ > # ;", None, r"w.lexc:3:1: LEXICON Verb is unreachable"),
        ("b+Pl:b # ;", None, r"w.lexc:3:1: undeclared symbol \+Pl: it is not in Multichar_Symbols"),
        ("b:b{A} # ;", None, r"w.lexc:3:1: undeclared symbol \{A\}"),
        ("b@P.F.x@ # ;", None, r"w.lexc:3:1: undeclared symbol @P.F.x@"),
        ("cq1 # ;", '"r" a:b => c _ ;', r"w.lexc:3:1: undeclared symbol q: in the lexicon but not in the rules"),
        ("cy # ;", '"r" a:b => c _ ;', r"w.lexc:3:1: no feasible pair has the deep symbol y"),
        ("c # ;", '"r" x:y => c _ ;', r'r.twolc:3:1: rule "r" can never apply: the lexicon has no deep x$'),
        ("c # ;", '"r" a:b => c d+ _ ;', r'r.twolc:3:1: rule "r" can never apply: the lexicon has no deep d$'),
    ],
)
def test_lexicon_warnings(warnings_of, entries, twolc, expected):
    (warning,) = warnings_of(f"LEXICON Root\na # ;\n{entries}", twolc)
    assert re.match(expected, warning)


def test_a_sound_grammar_gets_no_warning(warnings_of):
    lexc = "Multichar_Symbols +N\nLEXICON Root\nca Noun ;\n< b+ > Noun ;\nLEXICON Noun\n+N:0 # ;"
    assert warnings_of(lexc, '"r" a:b <=> c ( d ) _ ;') == []


@pytest.mark.parametrize(
    ("entries", "twolc", "expected"),
    [
        ("a Nowhere ;", '"r" a:b => c _ ;', r"no path through the lexicon reaches #"),
        ("ay # ; yy # ;", '"r" a:b => c _ ;', r"the deep symbol y, which no feasible pair realizes"),
        ("cx # ;", '"idle" a:b => c _ ;\n"r" x:y => d _ ;', r': rule "r" \(r.twolc:4:1\) refuses every word'),
        ("ca # ;", '"p" a:b <= _ ; "idle" x:y => _ c ; "q" a:b /<= _ ;', r': rules "p" \S+ and "q" \S+ together'),
    ],
)
def test_an_empty_result_is_explained(warnings_of, entries, twolc, expected):
    with pytest.raises(TwolevelError, match=expected):
        warnings_of(f"LEXICON Root\n{entries}", twolc)


def test_classes_that_wait_for_words_are_not_unreachable(tmp_path):
    path = tmp_path / "w.lexc"
    path.write_text("LEXICON Root\n# ;\nLEXICON Noun\nCase ;\nLEXICON NounOld\nLEXICON Case\n# ;\nLEXICON Typo")
    table = ClassTable([ClassRow("class", joins="Root", continuation="Noun"), ClassRow("style", continuation="*Old")])
    with pytest.warns(TwolevelWarning) as caught:
        check_grammar(read_lexc([path]), None, None, table)
    assert [re.findall(r"LEXICON \w+", str(warning.message)) for warning in caught] == [["LEXICON Typo"]]


def test_conflicts_are_grouped_and_need_a_word_that_meets_them(tmp_path, recwarn):
    def conflicts(*words):
        (tmp_path / "words.lexc").write_text("LEXICON Root\n" + "".join(f"{word} # ;\n" for word in words))
        recwarn.clear()
        load_compiled(tmp_path, [])
        return [str(warning.message) for warning in recwarn if "-arrow" in str(warning.message)]

    rules = "".join(f'"before {letter}" a:c <= _ {letter} ;\n' for letter in "defg")
    (tmp_path / "r.twolc").write_text(f'Alphabet a d e f g x a:b a:c ; Rules\n"after x" a:b <= x _ ;\n{rules}')
    assert conflicts("xa", "adefg") == []
    (only,) = conflicts("xa", "xae")
    assert 'between "after x" (line 2) and "before e"' in only
    (grouped,) = conflicts("xa", "xad", "xae", "xaf", "xag")
    assert "4 left-arrow (<=) conflicts" in grouped and grouped.endswith("lines 2 and 4, 2 and 5, 2 and 6")
