import pytest

EXAMPLES = """\
k a l {ao}:a
k a l {ao}:a l l a
k a l {ao}:o {ij}:i l l a
k a l {ao}:o {ij}:j e n
"""
GLIDE = "{ij}:j <=> _ e ;"
TWOLC = 'Alphabet k a l i e n a:o 0:j ; Rules\n"Rounding" a:o {} _ i ;\n"Glide" 0:j {} i _ e ;'


@pytest.fixture
def run(twolevel, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def test(files, *arguments):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return twolevel("test", *arguments)

    return test


@pytest.mark.parametrize(
    ("rule", "status", "shown"),
    [
        ("{ao}:o <=> _ {ij}: ;", 0, ["4 examples, 2 rules (2 with an example that fails without it): passed"]),
        (
            "{ao}:o => _ {ij}:i ; {ao}:a /<= _ {ij}: ;",
            1,
            ['{ij}:j e n  (x.pstr:4) is rejected by "{ao}:o =>" (x.twol:1'],
        ),
        ("{ao}:o => _ : ; {ao}:a /<= _ {ij}: ;", 1, ['rule "{ao}:o =>" (x.twol:1:1) accepts', "k a l {ao}:o l l a"]),
        ("{ao}:o <= _ {ij}:i ;", 1, ['rule "{ao}:o <=" (x.twol:1:1) accepts', "*kalajen for kalojen"]),
        ("{ao}:o => _ {ij}: ;", 1, ["rules together allow", "k a l {ao}:a {ij}:j e n"]),
        ("", 1, ["rules together allow", "*kalo for kala"]),
    ],
)
def test_rules_on_pair_strings(run, rule, status, shown):
    outcome = run({"x.twol": f"{rule}\n{GLIDE}", "x.pstr": EXAMPLES}, "-g", "x.twol", "x.pstr")
    assert outcome.status == status
    assert all(text in outcome.out for text in shown), outcome.out


def test_only_the_whole_grammar_shows_two_errors_that_excuse_each_other(run):
    files = {"x.twol": "{ao}:o <=> _ {ij}:j ; {ij}:j <=> {ao}:o _ ;", "x.pstr": "{ao}:a {ij}:i\n{ao}:o {ij}:j e"}
    status, out, _ = run(files, "-g", "x.twol", "-g", "x.pstr")
    assert (status, "accepts" in out) == (1, False)
    assert "*oj for ai" in out


def test_an_idle_rule_fails_only_a_strict_run(run):
    files = {"x.twol": f"{{ao}}:o <=> _ {{ij}}: ; {GLIDE} k => .#. _ ;", "x.pstr": EXAMPLES}
    assert run(files, "-g", "x.twol", "x.pstr").status == 0
    status, out, _ = run(files, "-g", "x.twol", "x.pstr", "--strict")
    assert (status, 'rule "k =>"' in out) == (1, True)


@pytest.mark.parametrize(("arrows", "wrong"), [("<=> <=>", ""), ("=> <=>", "*kalai "), ("<=> =>", "*kaloien ")])
def test_twolc_rules_on_pair_strings(run, arrows, wrong):
    files = {"x.twolc": TWOLC.format(*arrows.split()), "x.pstr": "k a l a\nk a l a:o i\nk a l a:o i 0:j e n"}
    status, out, _ = run(files, "-g", "x.twolc", "x.pstr")
    assert status == bool(wrong)
    assert wrong in out


def test_twolc_rules_on_tag_examples(run):
    files = {
        "x.twolc": TWOLC.format("<=>", "<=>"),
        "x.lexc": "Multichar_Symbols +Pl +Gen\nLEXICON Root\nkala+Pl:kalai # ;\nkala+Pl+Gen:kalaien # ;",
        "x.tsv": "tags\tsurface\nkala+Pl\tkaloi *kalai\nkala+Pl+Gen\tkaloijen",
    }
    arguments = ["-g", "x.lexc", "-g", "x.twolc", "x.tsv"]
    status, out, _ = run(files, *arguments)
    assert (status, 'rule "Glide"' in out, 'rule "Rounding"' in out) == (0, True, False)
    status, out, _ = run({"x.tsv": "tags\tsurface\nkala+Pl+Gen\tkaloien"}, *arguments)
    assert status == 1
    assert 'x.tsv:2: kala+Pl+Gen gives kaloijen, not kaloien; it is refused by rule "Glide"' in out


def test_a_grammar_without_examples_does_not_pass(run):
    status, _, err = run({"x.twolc": TWOLC.format("<=>", "<=>")}, "-g", "x.twolc")
    assert (status, "no examples" in err) == (2, True)


def test_koskenniemis_rule_files(twolevel, shared):
    data = shared / "data" / "twol"
    assert twolevel("test", "-g", data / "grada.twol", data / "grada.pstr").status == 0
    status, _, err = twolevel("test", "-g", data / "graderr.twol", "-g", data / "grada.pstr")
    assert (status, 'in rule "{kØ}:Ø <=>": Closd is not defined' in err) == (2, True)
    status, out, _ = twolevel("test", "-g", data / "ksk-rules.twol", data / "ksk-examples.pstr")
    assert (status, out.count("is rejected by")) == (1, 4)


def test_a_grammar_in_place_of_examples_is_told_of_its_option(twolevel, small_folder):
    assert f"write -g {small_folder}" in twolevel("test", small_folder).err
