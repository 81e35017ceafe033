import pytest

from spacy_twolevel import Morphology, TwolevelError

LEXC = """Multichar_Symbols +N +Pl +Old +v1 +v12 +very @P.Low.ON@
LEXICON Root
fox+N+v1:fox Number ;
ox+Old+N+v12:ox Number ; ! rare
@P.Low.ON@ Names ;
LEXICON Names
Rex+N+very:Rex Number ;
LEXICON Number
# ;
+Pl:%>s # ;
"""


@pytest.fixture
def load(tmp_path):
    def load(*steps, head=""):
        (tmp_path / "stems").mkdir(exist_ok=True)
        (tmp_path / "stems/words.lexc").write_text(LEXC)
        (tmp_path / "e.twolc").write_text('Alphabet x s %>:0 %>:e ; Rules "e" %>:e <=> x _ s ;')
        (tmp_path / "z.twolc").write_text('Alphabet e s s:z ; Rules "z" s:z <=> e _ ;')
        text = "".join(f"[[steps]]\n{step}\n" for step in steps)
        (tmp_path / "grammar.toml").write_text(f'sources = ["**/*.lexc"]{head}\n{text}')
        return Morphology.load(tmp_path)

    return load


@pytest.mark.parametrize(
    ("steps", "tags", "forms"),
    [
        (['delete_surface = [">"]'], "fox+N+v1+Pl", ["foxs"]),
        (['rename_surface = { ">" = "-" }'], "fox+N+v1+Pl", ["fox-s"]),
        (['optional_surface = [">"]'], "fox+N+v1+Pl", ["fox>s", "foxs"]),
        (['surface_rules = "e.twolc"', 'surface_rules = "z.twolc"'], "fox+N+v1+Pl", ["foxez"]),
        (['surface_regex = "x (->) k s"\nweight = 1'], "fox+N+v1", ["fox", "foks"]),
        (['surface_regex = "k <- x"\ninvert = true'], "fox+N+v1", ["fok"]),
        (["surface_regex = 'R -> r || \"@P.Low.ON@\" _'"], "Rex+N+very", ["rex"]),
        (["surface_regex = 'R -> r || .#. _'"], "Rex+N+very", ["rex"]),
        (['tag_regex = \'"+Noun" <- "+N"\''], "fox+Noun+v1", ["fox"]),
        (['delete_tags = ["+v[0-9]*"]'], "ox+Old+N", ["ox"]),
        (['delete_tags = ["+v[0-9]*"]'], "Rex+N", []),
        (['optional_tags = ["+Old", "+v12"]'], "ox+N+v12", ["ox"]),
        (['forbid_tags = ["+Old"]'], "ox+Old+N+v12", []),
        (['move_tags = ["+Old"]\npast = ["+N", "+v*"]'], "ox+N+v12+Old", ["ox"]),
        (['move_tags = ["+Old"]\npast = ["+N", "+v*"]'], "ox+N+Old+v12", []),
        (['skip_lines = ["rare"]'], "ox+Old+N+v12", []),
    ],
)
def test_a_step(load, steps, tags, forms):
    morphology = load(*steps)
    assert morphology.generate(tags) == forms
    assert all(tags in morphology.apply("s2t", form) for form in forms)


@pytest.mark.parametrize("compiler", ["walk", "superpose", "pyfoma"])
def test_a_step_for_one_direction(load, compiler):
    steps = ['skip_lines = ["rare"]\nonly = "generation"', 'surface_regex = "f (->) v"\nonly = "analysis"']
    morphology = load(*steps, head=f'\ncompiler = "{compiler}"')
    assert morphology.analyze("ox") and not morphology.generate("ox+Old+N+v12")
    assert morphology.analyze("vox") and morphology.generate("fox+N+v1") == ["fox"]


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ('only = "analysis"', "toml:4: a step has exactly one of"),
        ('delete_tags = "+N"', "toml:4: delete_tags must be a list"),
        ('delete_tags = []\nonly = "both"', "toml:4: only must be"),
        ("delete_tags = []\nweight = 1", "weight does not go with delete_tags"),
        ('tag_rules = "none.regex"', "toml:4: the step names 'none.regex'"),
        ('tag_regex = "a ->"', "toml:4.*expected"),
        ('forbid_tags = ["+N"]', "toml:4: the grammar has no words left"),
    ],
)
def test_mistakes(load, step, message):
    with pytest.raises(TwolevelError, match=message):
        load("delete_tags = []", step)
