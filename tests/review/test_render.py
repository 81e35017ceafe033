import pytest
import spacy
from small_corpus import GRAMMAR

import spacy_twolevel


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"grammar": str(GRAMMAR)})
    return nlp


def test_spans_and_lists_are_rendered(nlp):
    doc = nlp("Talo palaa nyt")
    assert spacy_twolevel.render([doc[:1], doc[2:], nlp("")]).count('class="word"') == 2
    for other in ("Talo", doc[0]):
        with pytest.raises(ValueError, match="needs a Doc"):
            spacy_twolevel.render(other)


def test_it_shows_itself_in_a_notebook():
    nbclient = pytest.importorskip("nbclient", reason="needs nbclient to run a notebook")
    pytest.importorskip("ipykernel", reason="needs a Jupyter kernel")
    from nbformat.v4 import new_code_cell, new_notebook

    source = f"""import spacy_twolevel
nlp = spacy_twolevel.load({str(GRAMMAR)!r})
spacy_twolevel.render(nlp("tuli $"))"""
    notebook = nbclient.NotebookClient(new_notebook(cells=[new_code_cell(source)]), timeout=120).execute()
    (shown,) = [output for output in notebook.cells[0].outputs if output.output_type != "stream"]
    assert shown.output_type == "display_data"
    assert "<b>tulla</b>" in shown.data["text/html"] and "tex2jax_ignore" in shown.data["text/html"]
