import http.client
import json
import shutil
import threading
import time
from pathlib import Path

import pytest
from small_corpus import GRAMMAR, rows

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.calls import page_calls
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.server import ReviewServer

TEXT = "Talo palaa nyt. Tuli palaa talossa. Kylässä tuli kuusi viikonloppu.\n"
BROWSERS = {
    "chromium": (["chromium", "chromium-browser"], "chromedriver"),
    "firefox": (["firefox-esr", "firefox"], "geckodriver"),
}


class Served:
    """A review server in this process, with what the tests ask of it."""

    def __init__(self, source, target=None, grammar=GRAMMAR, port=0):
        def load(words):
            return Pipeline(Engine.load(grammar, lexicons=[words] if words else []))

        self.path = Path(target or source)
        self.word_list = self.path.with_name("words.tsv")
        self.server = ReviewServer(port, page_calls(CorpusFile(source, self.path), load, "small", self.word_list, 0.9))
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self.server.shutdown()
        self.server.server_close()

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
        served.stop()


class Page:
    """What a person does in a browser, through Selenium."""

    def __init__(self, driver):
        from selenium.webdriver import ActionChains, Keys

        self.driver, self.actions, self.keys = driver, lambda: ActionChains(driver, duration=0), Keys

    def open(self, url):
        self.driver.get("about:blank")
        self.driver.get(url)
        self.driver.execute_script("window.faults = []; onerror = onunhandledrejection = (e) => faults.push(`${e}`)")
        if url.startswith("http"):
            self.expect("#where", "Sentence")

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        """Of the elements that are on show."""
        script = "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"
        return self.driver.execute_script(f"{script}.map((e) => e.textContent.trim())", selector)

    def until(self, condition, describe=lambda: ""):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline, describe()
            time.sleep(0.02)

    def settle(self):
        self.until(lambda: not self.all('[aria-busy="true"]'))

    def expect(self, selector, text):
        self.until(lambda: text in " ".join(self.texts(selector)), lambda: self.texts(f"{selector}, .error"))
        self.settle()

    def press(self, *keys):
        """Text is typed, and a word in capitals names a key."""
        self.actions().send_keys(*(getattr(self.keys, key, key) if key.isupper() else key for key in keys)).perform()
        self.settle()

    def find(self, selector, text=""):
        return next(found for found in self.all(selector) if text in found.text and found.is_displayed())

    def click(self, selector, text=""):
        """Returns once the page has done what the click asks."""
        self.find(selector, text).click()
        self.settle()

    def command(self, name):
        self.click(f'[data-command="{name}"]')

    def fill(self, selector, text):
        self.find(selector).clear()
        self.find(selector).send_keys(text)


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def browser(request):
    webdriver = pytest.importorskip("selenium.webdriver", reason="needs selenium to drive a browser")
    names, driver_name = BROWSERS[request.param]
    program, driver = next(filter(None, map(shutil.which, names)), None), shutil.which(driver_name)
    if not program or not driver:
        pytest.skip(f"needs {request.param} and {driver_name} on PATH")
    kind = {"chromium": "Chrome", "firefox": "Firefox"}[request.param]
    options = getattr(webdriver, f"{kind}Options")()
    options.binary_location = program
    for argument in ["--headless", *["--no-sandbox", "--disable-gpu", "--disable-quic"] * (kind == "Chrome")]:
        options.add_argument(argument)
    with getattr(webdriver, kind)(options=options, service=getattr(webdriver, f"{kind}Service")(driver)) as started:
        yield started


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the page asks for anything from another host."""
    browser.set_window_size(1280, 860)
    yield Page(browser)
    requests = browser.execute_script("return performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert [url for url in requests if not url.startswith("http://127.0.0.1:")] == []
    assert not browser.execute_script("return window.faults")
