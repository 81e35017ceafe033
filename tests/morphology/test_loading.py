import subprocess
import sys

import pytest
from small_grammar import write_grammar, write_lexc

from spacy_twolevel import Morphology, TwolevelError


def test_a_compiled_grammar_loads_without_the_compilers_libraries(small, tmp_path):
    small.save(tmp_path / "small.twolevel")
    script = (
        "import sys, spacy_twolevel as t; assert t.Morphology.load(sys.argv[1]).analyze('talo'); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script, tmp_path / "small.twolevel"], text=True).split()
    assert not {"pyfoma", "lark", "spacy"}.intersection(modules)


def test_users_words_compound_with_the_grammars(small_folder, tmp_path):
    words = tmp_path / "mine.tsv"
    words.write_text("lemma\tpos\tclass\nlupu\tNOUN\t1*E\npapu\tNOUN\t1\n")
    morphology = Morphology.load(small_folder, lexicons=[words])
    assert morphology.analyze("kylänluvuntalo")[0].parts == ("kylä", "lupu", "talo")
    assert morphology.generate("papu+N+Sg+Gen") == ["papun"]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('sources = ["nouns.lexc"]\nbeem = 3\n', r"grammar.toml:2: unknown key 'beem'; the keys are sources"),
        ('sources = "nouns.lexc"\n', r"grammar.toml:1: sources must be a list of strings"),
        ('\nsources = ["verbs.lexc"]\n', r"grammar.toml:2: sources names 'verbs.lexc', but there is no such file"),
        ('compiler = "fast"\n', r'grammar.toml:1: compiler must be "walk" or "superpose"'),
        ("\n\nsources = [,\n", r"grammar.toml:3:12: .* in `sources = \[,`"),
        ('sources =\xa0["a**\xa0"]\n', r"grammar.toml:1: sources names 'a\*\*\\xa0', but there is no such file"),
        pytest.param("beam = " + "9" * 5000, "grammar.toml: a value is too long", id="huge number"),
        ('words = ["words.tsv"]\n', r"grammar.toml: word lists need a class table"),
    ],
)
def test_a_mistake_in_the_config_is_located(tmp_path, config, message):
    with pytest.raises(TwolevelError, match=message):
        Morphology.load(write_grammar(tmp_path, grammar_toml=config))


def test_what_is_no_grammar_is_refused(tmp_path, small_folder):
    with pytest.raises(TwolevelError, match=r"no grammar 'xx'.*en, fi"):
        Morphology.load("xx")
    with pytest.raises(TwolevelError, match=r"has no grammar\.toml"):
        Morphology.load(tmp_path)
    with pytest.raises(TwolevelError, match="not a grammar file"):
        Morphology.load(small_folder / "words.tsv")
    with pytest.raises(TwolevelError, match=r"words\.lexc:2:.* the weight 1e\+09"):
        Morphology.load(write_lexc(tmp_path, 'LEXICON Root\na # "weight: 1000000000" ;\n'))
    with pytest.raises(TwolevelError, match="no class table"):
        Morphology.load(write_lexc(tmp_path, "LEXICON Root\na # ;\n"), lexicons=[small_folder / "words.tsv"])
