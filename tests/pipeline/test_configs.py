"""The shipped configs, through spaCy's commands. `.ci/install` also builds and installs their packages."""

import json
from pathlib import Path

import pytest
import spacy
from gold_docs import read_gold
from small_corpus import GRAMMAR
from spacy.cli.debug_config import debug_config
from spacy.cli.package import package
from spacy.cli.train import train
from spacy.tokens import DocBin
from spacy.vocab import Vocab

CONFIGS = Path(__file__).parents[2] / "configs"
OUR_TOKENIZER = {"nlp.tokenizer.@tokenizers": "spacy_twolevel.Tokenizer.v1"}


def packaged(pipeline, folder):
    """The requirements of the package, and its pipeline."""
    folder.mkdir()
    package(pipeline, folder, name="lemmas", create_sdist=False)
    (meta,) = folder.glob("*/meta.json")
    (config,) = folder.glob("*/*/*/config.cfg")
    return json.loads(meta.read_bytes())["requirements"], spacy.load(config.parent)


@pytest.mark.parametrize(
    ("name", "changes"), [*((path.name, {}) for path in sorted(CONFIGS.glob("*.cfg"))), ("train.cfg", OUR_TOKENIZER)]
)
def test_a_config_is_valid_and_trains_and_is_packaged(name, changes, treebank, tmp_path):
    data = tmp_path / "data.spacy"
    DocBin(docs=read_gold(treebank, Vocab())).to_disk(data)
    changes = {**changes, "paths.train": str(data), "paths.dev": str(data), "components.twolevel.grammar": str(GRAMMAR)}
    debug_config(CONFIGS / name, overrides=changes)
    train(CONFIGS / name, tmp_path / "trained", overrides=changes)
    requirements, nlp = packaged(tmp_path / "trained/model-last", tmp_path / "package")
    assert any(requirement.startswith("spacy-twolevel") for requirement in requirements)
    assert [token.lemma_ for token in nlp("tuli palaa")] == ["tuli", "palaa"]  # Untrained, the first is a verb.
    assert nlp("Talo tuli").has_annotation("SENT_START") == (OUR_TOKENIZER.items() <= changes.items())


def test_the_tokenizer_alone_makes_us_a_requirement(tmp_path):
    tokenizer = {"@tokenizers": "spacy_twolevel.Tokenizer.v1", "grammar": str(GRAMMAR)}
    spacy.blank("xx", config={"nlp": {"tokenizer": tokenizer}}).to_disk(tmp_path / "pipeline")
    requirements, _ = packaged(tmp_path / "pipeline", tmp_path / "package")
    assert any(requirement.startswith("spacy-twolevel") for requirement in requirements)


def test_the_scores_of_a_morphologizer_still_count():
    for order in (["morphologizer", "twolevel"], ["twolevel", "morphologizer"]):
        nlp = spacy.blank("fi")
        for name in order:
            nlp.add_pipe(name, config={"grammar": str(GRAMMAR)} if name == "twolevel" else {})
        weights = nlp.config["training"]["score_weights"]
        assert min(weights["pos_acc"], weights["morph_acc"], weights["lemma_acc"]) > 0
