import subprocess
import sys

import pytest
from small_grammar import FILES, write_grammar, write_lexc

from spacy_twolevel import Morphology, TwolevelError, TwolevelWarning
from spacy_twolevel.morphology import loading


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_CACHE", str(tmp_path / "not" / "there"))
    return tmp_path / "not" / "there"


def test_a_grammar_compiles_once_and_again_when_it_changes(tmp_path, cache, monkeypatch):
    compiled, compile_sources = [], loading.compile_sources
    monkeypatch.setattr(loading, "compile_sources", lambda sources: compiled.append(1) or compile_sources(sources))
    for name in ("first", "copy"):
        assert not Morphology.load(write_grammar(tmp_path / name)).analyze("koti")
    assert len(compiled) == 1
    write_grammar(tmp_path / "first", words_tsv=FILES["words.tsv"] + "koti\tNOUN\t1\n")
    assert Morphology.load(tmp_path / "first").analyze("koti")


def test_warnings_come_from_the_cache_too(small_folder, tmp_path, cache):
    (tmp_path / "mine.tsv").write_text("lemma\tpos\tclass\nkoti\tNOUN\t7\n")
    for _ in range(2):
        with pytest.warns(TwolevelWarning, match=r"mine\.tsv:2") as caught:
            Morphology.load(small_folder, lexicons=[tmp_path / "mine.tsv"])
        assert len(caught) == 1


def test_a_damaged_cache_entry_is_replaced(small_folder, cache):
    Morphology.load(small_folder)
    (entry,) = cache.iterdir()
    entry.unlink()
    entry.write_bytes(b"TWOLEVEL and then nothing of use")
    assert Morphology.load(small_folder).analyze("talo")
    assert entry.stat().st_size > 1000


def test_a_cache_that_cannot_be_written_costs_a_warning(small_folder, cache):
    cache.parent.write_text("a file where the folder should be")
    with pytest.warns(TwolevelWarning, match="TWOLEVEL_CACHE"):
        assert Morphology.load(small_folder).analyze("talo")


def test_two_processes_can_fill_the_cache_at_once(small_folder, cache):
    command = [sys.executable, "-m", "spacy_twolevel", "analyze", "-g", small_folder, "talo"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert [process.communicate()[0] for process in processes] == ["talo\ttalo+N+Sg+Nom\t4.000000\n\n"] * 2
    assert [path.suffix for path in cache.iterdir()] == [".cached"]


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
