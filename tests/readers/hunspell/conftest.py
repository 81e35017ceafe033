import pytest


@pytest.fixture
def dictionary(tmp_path):
    """Writes an .aff file and a .dic file, and gives the path of the second."""

    def write(aff, entries, encoding="utf-8"):
        (tmp_path / "test.aff").write_bytes(aff.encode(encoding, "surrogateescape"))
        path = tmp_path / "test.dic"
        text = entries if isinstance(entries, str) else "\n".join([str(len(entries)), *entries, ""])
        path.write_bytes(text.encode(encoding, "surrogateescape"))
        return path

    return write


@pytest.fixture(scope="session")
def peer():
    from benchmarks import hunspell_peer

    if not hunspell_peer.LIBRARY:
        pytest.skip("needs libhunspell 1.7, which is not installed")
    return hunspell_peer
