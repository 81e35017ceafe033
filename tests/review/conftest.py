import http.client
import json
import shutil
import threading
from pathlib import Path

import pytest
from small_corpus import GRAMMAR, rows

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.calls import page_calls
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.server import ReviewServer

TEXT = "Talo palaa nyt. Tuli palaa talossa. Kylässä tuli kuusi viikonloppu.\n"


class Served:
    """A review server in this process, with what the tests ask of it."""

    def __init__(self, source, target=None, grammar=GRAMMAR):
        def load(words):
            return Pipeline(Engine.load(grammar, lexicons=[words] if words else []))

        self.path = Path(target or source)
        self.word_list = self.path.with_name("words.tsv")
        self.server = ReviewServer(0, page_calls(CorpusFile(source, self.path), load, "small", self.word_list, 0.9))
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection(*self.server.server_address)
        connection.request(method, path, body, {"Content-Type": "application/json", **headers})
        with connection.getresponse() as response:
            return response.status, response.read().decode()

    def call(self, name, **arguments):
        return json.loads(self.request("POST", f"/api/{name}", json.dumps(arguments))[1])

    def on_disk(self, form):
        """The lemma and POS of each word so spelled, with a tick if it is reviewed."""
        matching = [row for row in rows(self.path.read_text(encoding="utf-8")) if row[1].lower() == form]
        return [f"{row[2]} {row[3]}" + " ✓" * ("Reviewed=Yes" in row[9]) for row in matching]


@pytest.fixture
def corpus(twolevel, tmp_path):
    path = tmp_path / "corpus.conllu"
    assert twolevel("annotate", "-g", GRAMMAR, "-o", path, "--mark-compounds", stdin=TEXT).status == 0
    return path


@pytest.fixture
def serve():
    started = []

    def start(*arguments, **options):
        started.append(Served(*arguments, **options))
        return started[-1]

    yield start
    for served in started:
        served.server.shutdown()
        served.server.server_close()


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright to drive a browser")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the page asks for anything from another host."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    faults = []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or faults.append(request.url))
    yield page
    page.close()
    assert faults == []
