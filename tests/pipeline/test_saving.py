import pickle
import shutil
import subprocess
import sys

import pytest
import spacy
from small_corpus import GRAMMAR, STORED
from spacy.util import ignore_error

from spacy_twolevel import TwolevelError

TEXT = "Talo tuli nyt kylässä"


def test_a_saved_pipeline_needs_no_sources(small, tmp_path):
    sources = shutil.copytree(GRAMMAR, tmp_path / "grammar")
    small(grammar=str(sources)).to_disk(tmp_path / "pipeline")
    shutil.rmtree(sources)
    script = (
        "import spacy, sys; token = spacy.load(sys.argv[1])('talossa')[0];"
        "print(token.lemma_, token._.deep, {'pyfoma', 'lark'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "pipeline"], capture_output=True, text=True)
    assert done.stdout == "talo talo>ssA set()\n", done.stderr


def test_bytes_carry_the_grammar(small, analysis):
    nlp, other = small(), spacy.blank("fi")
    other.add_pipe("twolevel")
    other(TEXT)
    assert analysis(other.from_bytes(nlp.to_bytes())(TEXT)) == analysis(nlp(TEXT))


def test_pickling_keeps_the_options(small, analysis):
    nlp = small(overwrite=["pos"])
    expected, copy = analysis(nlp(TEXT)), pickle.loads(pickle.dumps(nlp))
    assert analysis(copy(TEXT)) == expected
    assert copy.get_pipe("twolevel").options.overwrite == {"pos"}


def test_worker_processes_give_the_same(finnish, analysis):
    texts = [TEXT, "Kuusi kaatui teille.", "", "Obaman puhe"] * 3
    found = finnish.pipe(texts, n_process=2, batch_size=2)
    assert list(map(analysis, found)) == list(map(analysis, finnish.pipe(texts)))


def test_pickling_keeps_the_error_handler(small):
    nlp = small()
    nlp.set_error_handler(ignore_error)
    assert pickle.loads(pickle.dumps(nlp)).get_pipe("twolevel").get_error_handler() is ignore_error


def test_word_lists_can_be_added_when_a_pipeline_is_loaded(small, small_folder, tmp_path):
    old, new = tmp_path / "old.tsv", tmp_path / "new.tsv"
    old.write_text("lemma\tpos\tclass\nlupu\tNOUN\t1*E\n")
    new.write_text("lemma\tpos\tclass\nropo\tNOUN\t1*E\n")
    small(grammar=str(small_folder), lexicons=[str(old)], guess=False).to_disk(tmp_path / "pipeline")
    old.unlink()
    assert [token.lemma_ for token in spacy.load(tmp_path / "pipeline")("luvun rovon")] == ["lupu", "rovon"]
    nlp = spacy.load(tmp_path / "pipeline", config={"components.twolevel.lexicons": [str(new)]})
    assert [token.lemma_ for token in nlp("luvun rovon")] == ["lupu", "ropo"]


def test_a_pipeline_can_be_saved_over_the_one_it_was_loaded_from(small, tmp_path, analysis):
    small().to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    nlp.to_disk(tmp_path)
    assert analysis(nlp(TEXT)) == analysis(spacy.load(tmp_path)(TEXT)) == analysis(small()(TEXT))


def test_a_component_saved_by_the_first_release_opens(tmp_path):
    shutil.copy(STORED / "grammar-1.twolevel", tmp_path / "grammar.twolevel")
    shutil.copy(STORED / "lexicons-v1.json", tmp_path / "lexicons.json")
    config = {"nlp": {"pipeline": ["c"]}, "components": {"c": {"factory": "twolevel", "lexicons": ["gone.tsv"]}}}
    nlp = spacy.blank("fi", config=config)
    assert nlp.get_pipe("c").from_disk(tmp_path)(nlp.make_doc("pavussa"))[0].lemma_ == "papu"
    (tmp_path / "lexicons.json").write_text('{"version": 3}')
    with pytest.raises(TwolevelError, match=r"lexicons\.json.*upgrade"):
        nlp.get_pipe("c").from_disk(tmp_path)
