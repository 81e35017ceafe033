import os
import subprocess
import sys
import warnings
from contextlib import contextmanager

import pytest
from small_grammar import FILES, write_grammar, write_lexc

from spacy_twolevel import Morphology, TwolevelWarning
from spacy_twolevel.errors import LimitError
from spacy_twolevel.morphology import loading
from spacy_twolevel.runtime import cache

TALO = "talo\ttalo+N+Sg+Nom\t4.000000\n\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_CACHE", str(tmp_path / "not" / "there"))
    return tmp_path / "not" / "there"


@pytest.fixture
def compilations(monkeypatch):
    compiled, compile_sources = [], loading.compile_sources
    monkeypatch.setattr(loading, "compile_sources", lambda sources: compiled.append(1) or compile_sources(sources))
    return compiled


def warnings_of(*arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        Morphology.load(*arguments, **options)
    return [str(warning.message) for warning in caught]


def analyze_command(grammar):
    return [sys.executable, "-m", "spacy_twolevel", "analyze", "-g", grammar, "talo"]


def test_a_grammar_compiles_once_wherever_it_lies(tmp_path, compilations):
    for name in ("first", "copy"):
        assert Morphology.load(write_grammar(tmp_path / name)).analyze("talo")
    assert len(compilations) == 1


def test_each_file_of_a_grammar_is_in_its_key(tmp_path, compilations):
    Morphology.load(write_grammar(tmp_path))
    for name, text in FILES.items():
        (tmp_path / name).write_text(text + "\n", encoding="utf-8")
        Morphology.load(tmp_path)
    assert len(compilations) == 1 + len(FILES)


def test_an_edited_word_list_is_read_again(small_folder, tmp_path):
    for lemma in ("koti", "kone"):
        (tmp_path / "mine.tsv").write_text(f"lemma\tpos\tclass\n{lemma}\tNOUN\t1\n")
        assert Morphology.load(small_folder, lexicons=[tmp_path / "mine.tsv"]).analyze(lemma)


def test_an_edited_affix_file_is_read_again(tmp_path):
    (tmp_path / "a.dic").write_text("1\ncat/S\n")
    for suffix in "sz":
        (tmp_path / "a.aff").write_text(f"SFX S Y 1\nSFX S 0 {suffix} .\n")
        assert Morphology.load(tmp_path / "a.dic").analyze(f"cat{suffix}")


def test_the_encoding_is_in_the_key(tmp_path, monkeypatch):
    (tmp_path / "a.lexc").write_bytes(b"LEXICON Root\nk\xe4 # ;\n")
    for encoding, word in [("cp1252", "kä"), ("cp1251", "kд")]:
        monkeypatch.setenv("TWOLEVEL_ENCODING", encoding)
        assert Morphology.load(tmp_path / "a.lexc").analyze(word)


def test_a_lowered_limit_holds_for_a_cached_grammar(small_folder, monkeypatch):
    Morphology.load(small_folder)
    monkeypatch.setenv("TWOLEVEL_MAX_RULE_STATES", "2")
    with pytest.raises(LimitError, match="TWOLEVEL_MAX_RULE_STATES"):
        Morphology.load(small_folder)


@pytest.mark.parametrize("change", ["version", "code"])
def test_another_release_or_edited_code_compiles_anew(small_folder, tmp_path, compilations, monkeypatch, change):
    module = tmp_path / "grammar" / "lexc.py"
    module.parent.mkdir()
    module.touch()
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path)
    monkeypatch.setattr(cache, "_installation", cache._installation.__wrapped__)
    Morphology.load(small_folder)
    if change == "version":
        monkeypatch.setattr(cache, "__version__", "99")
    else:
        module.write_text("edited = True")
    Morphology.load(small_folder)
    assert len(compilations) == 2


def test_a_file_that_is_edited_while_it_compiles_leaves_no_stale_entry(tmp_path, monkeypatch):
    source, compile_sources = write_lexc(tmp_path, "LEXICON Root\nold # ;"), loading.compile_sources

    def edit_and_compile(sources):
        write_lexc(tmp_path, "LEXICON Root\nnew # ;")
        return compile_sources(sources)

    with monkeypatch.context() as patch:
        patch.setattr(loading, "compile_sources", edit_and_compile)
        Morphology.load(source)
    assert Morphology.load(write_lexc(tmp_path, "LEXICON Root\nold # ;")).analyze("old")


def test_cached_warnings_name_the_files_at_hand(small_folder, tmp_path):
    for place in (tmp_path / "first", tmp_path / "copy"):
        place.mkdir()
        (place / "mine.tsv").write_text("lemma\tpos\tclass\nkoti\tNOUN\t7\n")
        (message,) = warnings_of(small_folder, lexicons=[place / "mine.tsv"])
        assert message.startswith(f"{place / 'mine.tsv'}:2")


def test_superposition_warns_once_from_the_cache_too(tmp_path):
    write_lexc(tmp_path, "LEXICON Root\nab # ;")
    (tmp_path / "a.twolc").write_text('Alphabet a b a:b ;\nRules\n"one" a:b => _ a ;\n"two" a:b => _ b ;')
    assert [len(warnings_of(tmp_path, compiler="superpose")) for _ in range(2)] == [1, 1]


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda content: content[:500], lambda content: content[:500] + b"\xff" * 9 + content[509:]],
    ids=["empty", "truncated", "altered"],
)
def test_a_damaged_entry_is_replaced(small_folder, folder, damage):
    Morphology.load(small_folder)
    (entry,) = folder.iterdir()
    content = entry.read_bytes()
    entry.unlink()
    entry.write_bytes(damage(content))
    assert Morphology.load(small_folder).analyze("talo")
    assert entry.read_bytes() == content


def test_a_folder_that_cannot_be_made_costs_a_warning(small_folder, folder):
    folder.parent.write_text("a file where the folder should be")
    with pytest.warns(TwolevelWarning, match="TWOLEVEL_CACHE"):
        assert Morphology.load(small_folder).analyze("talo")


@contextmanager
def without_privileges():
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
def test_a_read_only_folder_costs_a_warning(small, folder):
    folder.mkdir(parents=True, exist_ok=True)
    folder.chmod(0o555)
    content = small._engine.to_bytes()
    with pytest.warns(TwolevelWarning, match="Permission denied.*TWOLEVEL_CACHE"), without_privileges():
        assert cache.cached("key", lambda: content, loading.load_grammar).stored == content
    assert not list(folder.iterdir())


def test_a_full_disk_costs_a_warning_and_leaves_nothing(small_folder, folder):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        analyze_command(small_folder),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.stdout, list(folder.iterdir())) == (TALO, [])
    assert "the result is not cached" in done.stderr


def test_ctrl_c_while_writing_leaves_nothing(twolevel, small_folder, folder, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    assert twolevel("analyze", "-g", small_folder, "talo").status == 130
    assert not list(folder.iterdir())


def test_two_processes_can_fill_it_at_once(small_folder, folder):
    processes = [subprocess.Popen(analyze_command(small_folder), stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert [process.communicate()[0] for process in processes] == [TALO] * 2
    assert [path.suffix for path in folder.iterdir()] == [".cached"]


def test_it_drops_what_was_used_least_lately_and_only_its_own_files(tmp_path, folder, compilations, monkeypatch):
    def load(word):
        Morphology.load(write_lexc(tmp_path, f"LEXICON Root\n{word} # ;"))
        for path in folder.iterdir():
            os.utime(path, (0, path.stat().st_mtime - 100_000))

    load("a")
    (entry,) = folder.iterdir()
    monkeypatch.setattr(cache, "_MOST_BYTES", 2.5 * entry.stat().st_size)
    (folder / f".{entry.name}.1234.part").write_text("of a killed process")
    (folder / "notes.cached").write_text("a user's own" * 1000)
    for word in "baca":
        load(word)
    assert len(compilations) == 3
    assert sorted(len(path.stem) for path in folder.iterdir()) == [len("notes"), 40, 40]
