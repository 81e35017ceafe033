import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from small_corpus import GRAMMAR

import spacy_twolevel
from spacy_twolevel import Morphology
from spacy_twolevel.corpus.evaluation import Evaluation
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.treebanks import read_treebank
from spacy_twolevel.corpus.scored import from_text, from_words
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.chooser.evidence import Evidence
from spacy_twolevel.tagger.chooser.training import Trainer
from spacy_twolevel.tagger.options import Options

MARGIN = 0.3


def test_probabilities_and_gradient_match_brute_force(tmp_path):
    package = Path(spacy_twolevel.__file__).parent
    shutil.copytree(
        package, tmp_path / package.name, ignore=shutil.ignore_patterns("*.so", "*.pyd", "_cython.*", "grammars")
    )
    Morphology.load(GRAMMAR).save(tmp_path / "small.twolevel")
    script = shutil.copy(Path(__file__).with_name("exact_checks.py"), tmp_path)
    done = subprocess.run([sys.executable, script, tmp_path / "small.twolevel"], capture_output=True, text=True)
    assert done.stdout == "checked\n", done.stderr


@pytest.mark.parametrize(
    ("grammar", "treebank", "raw", "measured"),
    [
        ("fi", "fi_pud-ud-test", True, {"lemma_exact": 97.1, "upos": 97.85, "feats": 96.35}),
        ("en", "en_ewt-ud-dev", False, {"lemma_exact": 97.05, "upos": 94.7}),
    ],
)
def test_accuracy_has_not_fallen(shared, grammar, treebank, raw, measured):
    pipeline, evaluation = Pipeline(Engine.load(grammar)), Evaluation(None)
    golds = read_treebank(shared / f"data/ud/{treebank}.conllu", None)
    for scored in from_text(pipeline, golds, "twolevel") if raw else from_words(pipeline, golds):
        evaluation.add(*scored)
    figures = dict(evaluation.figures())
    assert {name: figures[name] for name, value in measured.items() if figures[name] <= value - MARGIN} == {}


@pytest.mark.parametrize(("other_feats", "allowed"), [("Case=Nom", 2), ("Case=Nom|Style=Coll", 1)])
def test_a_feature_that_a_file_never_gives_is_unknown_rather_than_absent(tmp_path, other_feats, allowed):
    entries = "talo+N+Nom:talo # ;\ntalo+N+Nom+Coll:talo # ;\ntalo+N+Gen:talo # ;"
    (tmp_path / "a.lexc").write_text(f"Multichar_Symbols +N +Nom +Gen +Coll\nLEXICON Root\n{entries}\n")
    (tmp_path / "tags.tsv").write_text(
        "tags,pos,features\n+N,NOUN,\n+Nom,,Case=Nom\n+Gen,,Case=Gen\n+Coll,,Style=Coll\n"
    )
    (tmp_path / "grammar.toml").write_text('tags = "tags.tsv"')
    trainer = Trainer(Engine.load(tmp_path).transducers, Options.parse({}), None)
    batch = trainer.workspace.new_batch()
    for token, label in enumerate([("talo", "NOUN", "Case=Nom"), ("talo", "NOUN", other_feats), ("", "NOUN", "_")]):
        trainer.workspace.tokenizer.take(["talo"], [False], batch.tokens, 0)
        batch.evidence[token] = Evidence(*label)
    given, _, without_lemma = (sum(instance.allowed.as_array()) for instance in trainer.instances(batch))
    assert (given, without_lemma) == (allowed, 3)
