from pathlib import Path

import pytest

from spacy_twolevel.explain.explanation import Cause
from spacy_twolevel.explain.why import why
from spacy_twolevel.morphology.engine import Engine

PAPU = Path(__file__).parent.parent / "samples" / "papu"


@pytest.fixture(scope="module")
def papu():
    return Engine.load(PAPU).parts()


@pytest.mark.parametrize(
    ("word", "cause", "says"),
    [
        ("pavussa", Cause.NONE, "papu+N+Ine"),
        ("Pavussa", Cause.NONE, "pavussa is accepted"),
        ("papussa", Cause.RULE, "blocks $:0 after letter 4"),
        ("Papussa", Cause.RULE, "The rules want P:v in place of P:p at letter 3"),
        ("pavua", Cause.RULE, "blocks the end of the word"),
        ("palun", Cause.PAIR, "infeasible pair P:l at letter 3; P has only P:p P:v"),
        ("talossia", Cause.CONTINUATION, "infeasible pair 0:i at letter 7"),
        ("talolla", Cause.CONTINUATION, 'no continuation of it gives "lla"'),
        ("talot", Cause.CONTINUATION, 'no continuation of it gives "t"'),
        ("tammessa", Cause.STEM, 'none begins with "tam"'),
        ("t", Cause.STEM, "no stem for the word"),
    ],
)
def test_causes(papu, word, cause, says):
    explanation = why(word, papu)
    assert explanation.cause is cause
    assert says in str(explanation)


def test_the_data_of_a_refusal(papu):
    explanation = why("papussa", papu)
    (refusal,) = explanation.refusals
    assert (refusal.rule, Path(refusal.position.file).name, refusal.position.line) == ("Gradation", "rules.twolc", 3)
    assert (explanation.nearest.deep, explanation.right_forms) == ("paPu+$ssa", ("pavussa",))


def test_marks_that_the_rules_forgot(twolevel, tmp_path):
    (tmp_path / "a.lexc").write_text("Multichar_Symbols %{A%}\nLEXICON Root\ntalo+ss%{A%} # ;\n")
    (tmp_path / "a.twolc").write_text('Alphabet a l o s t ;\nRules\n"r" a => s _ ; t _ ;\n')
    report = twolevel("why", "-g", tmp_path, "talossa").out
    assert "+:0 after letter 4" in report
    assert "{A}:a at letter 7" in report


def test_a_grammar_that_its_rules_empty_can_be_asked(twolevel, tmp_path):
    (tmp_path / "a.lexc").write_text("LEXICON Root\nab # ;\n")
    (tmp_path / "a.twolc").write_text('Alphabet a b ;\nRules\n"never" b /<= a _ ;\n')
    report = twolevel("why", "-g", tmp_path, "ab").out
    assert 'Rule "never"' in report
    assert "no right form" in report


@pytest.mark.parametrize(
    ("word", "deep", "rule", "right"),
    [
        ("foxs", "fox+s", "Epenthesis", "foxes"),
        ("cates", "cat+s", "Epenthesis", "cats"),
        ("beging", "beg+ing", "Gemination", "begging"),
        ("makeing", "make+ing", "Elision", "making"),
        ("trys", "try+s", "Y-spelling", "tries"),
        ("cats's", "cat+s+'s", "S-deletion", "cats'"),
    ],
)
def test_the_word_that_was_meant_is_found_among_thousands(word, deep, rule, right):
    explanation = why(word, Engine.load("en").parts())
    assert (explanation.nearest.deep, explanation.right_forms) == (deep, (right,))
    assert [refusal.rule for refusal in explanation.refusals] == [rule]


def test_finnish(twolevel):
    report = twolevel("why", "papussa").out
    assert "papu+N+Sg+Ine" in report
    assert "rules.twolc:" in report
    assert "Right form: pavussa" in report


def test_trace_shows_the_backtracking_of_papua(twolevel):
    lines = twolevel("trace", "-g", PAPU, "papua").out.splitlines()
    notes = [line for line in lines if "blocked" in line or "accepted" in line]
    assert "paPu+$" in notes[0]
    assert 'blocked by "Gradation"' in notes[0]
    assert "backtrack to step 5" in lines[lines.index(notes[0]) + 1]
    assert "accepted as papu+N+Par" in notes[-1]
    assert lines[-1] == "result: papua  paPu+a  papu+N+Par"


def test_trace_generates_too(twolevel):
    lines = twolevel("trace", "-g", PAPU, "--from", "tags", "--changes", "papu+N+Gen").out.splitlines()
    assert any("backtrack to step" in line for line in lines)
    assert lines[-1] == "result: pavun  paPu+$n  papu+N+Gen"


def test_the_likeliest_cause_comes_first(tmp_path):
    (tmp_path / "a.lexc").write_text("LEXICON Root\nmake+ing # ; C++ # ;\n")
    (tmp_path / "a.twolc").write_text(
        'Alphabet a e g i k m n s C %+:0 %+:e e:0 ;\nRules\n"add" %+:e <=> g _ ;\n"drop" e:0 <=> _ %+: ;\n'
    )
    assert [refusal.rule for refusal in why("makeing", Engine.load(tmp_path).parts()).refusals] == ["drop"]
    assert why("dog", Engine.load(tmp_path / "a.lexc").parts()).cause is Cause.STEM


def test_a_tag_form_is_pointed_to_trace(papu):
    assert "trace --from tags" in str(why("papu+N+Gem", papu))
    assert "trace" not in str(why("papugem", papu))


@pytest.fixture
def deletions(tmp_path):
    """Any of some marks may stand anywhere unwritten, and each rule remembers whether one has."""
    marks = "CDEFGHIJK"
    rules = "".join(f'"{mark}" {mark}:0 /<= {mark}: ?* _ ;\n' for mark in marks)
    alphabet = " ".join(f"{mark}:0" for mark in marks)
    (tmp_path / "a.twolc").write_text(f'Alphabet a b Z:a {alphabet} ;\nRules\n"no bb" b /<= :b :0* _ ;\n{rules}')
    return tmp_path / "a.twolc"


@pytest.mark.parametrize(
    ("word", "says"),
    [
        ("ab", "ab is accepted\n  Zb   Zb\n  ab   ab\n  CZb"),
        ("abb", 'Rule "no bb"'),
        ("aZé", "infeasible pair Z:Z at letter 2"),
    ],
)
def test_rules_alone_with_endless_deep_forms(twolevel, deletions, word, says):
    assert says in twolevel("why", "-g", deletions, word).out


def test_a_long_trace_is_cut_short_and_still_has_its_results(twolevel, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_TRACED_STEPS", "3")
    *_, stopped, result = twolevel("trace", "-g", PAPU, "papua").out.splitlines()
    assert stopped == "stopped after 3 rows; set TWOLEVEL_MAX_TRACED_STEPS to see more"
    assert result == "result: papua  paPu+a  papu+N+Par"


@pytest.mark.parametrize(("word", "right"), [("goed", "went"), ("mouses", "mice"), ("runned", "ran"), ("eated", "ate")])
def test_a_regular_ending_on_an_irregular_word_keeps_its_lemma_and_tags(twolevel, word, right):
    lines = twolevel("why", "-g", "en", word).out.splitlines()
    assert lines[2].startswith(f"  Right form: {right} (")
    assert not any("Nearest" in line for line in lines)


@pytest.mark.parametrize("columns", [60, 80])
def test_a_trace_fits_the_terminal(twolevel, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = twolevel("trace", "-g", "en", "unhappiest", "stopped").out.splitlines()
    assert max(map(len, lines)) <= columns
    assert any(line.startswith("result: stopped") for line in lines)
