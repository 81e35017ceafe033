import pytest
from small_corpus import GRAMMAR


@pytest.fixture
def annotate(twolevel, tmp_path, monkeypatch):
    """Runs `twolevel annotate` with the small grammar in an empty folder, after writing `files` there."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, files=None, stdin="", status=0):
        for name, content in (files or {}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        outcome = twolevel("annotate", "-g", GRAMMAR, *arguments, stdin=stdin)
        assert outcome.status == status, outcome.err
        return outcome

    return run
