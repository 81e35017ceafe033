import pytest
import spacy
from small_corpus import GRAMMAR
from spacy.tokens import Doc

import spacy_twolevel


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"grammar": str(GRAMMAR)})
    return nlp


def test_a_browser_shows_every_cohort_and_text_as_text(page, nlp):
    doc = nlp(Doc(nlp.vocab, ["Talossa", "tuli", "<i>x</i>"]))
    page.set_content(spacy_twolevel.render(doc, page=True))
    words = page.locator(".word")
    assert words.nth(0).locator(".morphs code").all_inner_texts() == ["talo", ">ssA"]
    assert words.nth(1).locator(".lemma b").all_inner_texts() == ["tulla", "tuli"]
    assert words.nth(1).locator(".chosen .pos").inner_text() == "VERB"
    assert "<i>x</i>" in words.nth(2).inner_text()
    assert page.locator("i, script").count() == 0


def test_spans_and_lists_are_rendered(nlp):
    doc = nlp("Talo palaa nyt")
    assert spacy_twolevel.render([doc[:1], doc[2:], nlp("")]).count('class="word"') == 2
    for other in ("Talo", doc[0]):
        with pytest.raises(ValueError, match="needs a Doc"):
            spacy_twolevel.render(other)


def test_it_shows_itself_in_a_notebook(nlp, monkeypatch):
    formatters = pytest.importorskip("IPython.core.formatters", reason="needs IPython")
    shown = []
    monkeypatch.setattr("IPython.display.display", shown.append)
    monkeypatch.setattr("spacy_twolevel.pipeline.render.is_in_jupyter", lambda: True)
    assert spacy_twolevel.render(nlp("tuli")) is None
    html = formatters.DisplayFormatter().format(*shown)[0]["text/html"]
    assert "<b>tulla</b>" in html and "tex2jax_ignore" in html
