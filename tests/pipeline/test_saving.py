import pickle
import shutil
import subprocess
import sys

import spacy
from small_corpus import GRAMMAR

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
