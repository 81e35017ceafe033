import bz2
import gzip
import lzma
import sys
from pathlib import Path

import pytest
from small_corpus import GRAMMAR, TEXT

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

LIBRARIES = {".gz": gzip, ".bz2": bz2, ".xz": lzma, ".zst": zstd}

each_kind = pytest.mark.parametrize(("suffix", "library"), LIBRARIES.items(), ids=LIBRARIES)


@each_kind
def test_compressed_files_go_in_and_come_out(annotate, twolevel, monkeypatch, suffix, library):
    monkeypatch.setattr("spacy_twolevel.corpus.run.shards._SHARD_LENGTH", 1)
    expected, content = (
        annotate(stdin=TEXT).out,
        library.compress(TEXT[:9].encode()) + library.compress(TEXT[9:].encode()),
    )
    assert annotate(stdin=content).out == expected
    annotate("in", "-o", f"a.conllu{suffix}", files={f"in/a.txt{suffix}": content})
    assert library.decompress(Path(f"a.conllu{suffix}").read_bytes()).decode() == expected
    assert twolevel("lemmatize", "-g", GRAMMAR, "in", "-o", f"x{suffix}").status == 0
    lemmas = twolevel("lemmatize", "-g", GRAMMAR, stdin=TEXT).out
    assert library.decompress(Path(f"x{suffix}").read_bytes()).decode() == lemmas


@each_kind
def test_empty_output_is_a_compressed_file_too(annotate, twolevel, suffix, library):
    annotate("-o", f"a.conllu{suffix}")
    twolevel("lemmatize", "-g", GRAMMAR, "-o", f"b{suffix}", stdin="")
    for name in ("a.conllu", "b"):
        content = Path(name + suffix).read_bytes()
        assert content and library.decompress(content) == b""


@each_kind
def test_damage_is_named(annotate, suffix, library):
    content = library.compress(TEXT.encode())
    for damaged in (content[:-7], content[:10] + b"\xff" * 30):
        assert "<stdin>" in (message := annotate(stdin=damaged, status=2).err) and "cannot be unzipped" in message


def test_no_name_promises_compression_that_is_not_there(annotate):
    assert "use one of .gz" in annotate("-o", "a.zip", "--to", "conllu", status=2).err
    assert "leave out .xz" in annotate("-o", "a.spacy.xz", status=2).err
