import io
import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent
SHARED = Path(os.environ.get("TWOLEVEL_SHARED") or ROOT.parent / "shared").expanduser().resolve()


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keeps the tests out of the user's cache, unless a cache is named."""
    with pytest.MonkeyPatch.context() as patch:
        if not os.environ.get("TWOLEVEL_CACHE"):
            patch.setenv("TWOLEVEL_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


class SharedFolder:
    """Other people's data. A test that asks for a part that is absent skips, so a part of the data is enough."""

    def __init__(self, path):
        self._path = path

    def __truediv__(self, name):
        path = self._path / name
        if not path.exists():
            pytest.skip(f"needs {path}, which is not part of the project: see CONTRIBUTING.md")
        return SharedFolder(path) if path.is_dir() else path

    def __fspath__(self):
        return str(self._path)

    def glob(self, pattern):
        folder, _, names = pattern.rpartition("/")
        return Path(self / folder).glob(names)


@pytest.fixture(scope="session")
def shared():
    return SharedFolder(SHARED)


@pytest.fixture(scope="session")
def needs():
    """`needs("hfst-lexc")` skips the test where that program is not installed."""

    def check(*programs):
        for program in programs:
            if not shutil.which(program):
                pytest.skip(f"needs {program}, which is not installed")

    return check


@pytest.fixture(scope="session")
def fi():
    from spacy_twolevel import Morphology

    return Morphology.load("fi")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def twolevel(capsys, monkeypatch):
    """Runs the command in this process: `twolevel("analyze", "-g", folder, stdin="talo\\n")`."""
    from spacy_twolevel.cli.main import main

    def run(*arguments, stdin=""):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def small_folder(tmp_path_factory):
    from small_grammar import write_grammar

    return write_grammar(tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="session")
def small(small_folder):
    from spacy_twolevel import Morphology

    return Morphology.load(small_folder)


@pytest.fixture(scope="session")
def lemmatizer():
    from spacy_twolevel import Lemmatizer

    return Lemmatizer.load("fi")
