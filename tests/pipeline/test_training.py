import json
import pickle
import random
import subprocess
import sys
from array import array

import pytest
import spacy
from gold_docs import read_gold
from small_corpus import GRAMMAR, STORED
from spacy.tokens import DocBin
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.tagger.chooser.features import FEATURES
from spacy_twolevel.tagger.chooser.model import Model

CONFIG = STORED.parent.parent / "configs" / "train.cfg"


def has_learned(nlp):
    return nlp("tuli palaa")[0].lemma_ == "tuli" and nlp("talo tuli")[1].lemma_ == "tulla"


def examples_of(nlp, path):
    return [Example(nlp.make_doc(gold.text), gold) for gold in read_gold(path, nlp.vocab)]


def with_model(folder, content):
    folder.mkdir(exist_ok=True)
    for path in GRAMMAR.iterdir():
        (folder / path.name).write_bytes(path.read_bytes())
    (folder / "grammar.toml").write_text('chooser = "model"\n' + (GRAMMAR / "grammar.toml").read_text())
    (folder / "model").write_bytes(content)
    return str(folder)


def test_initialize_trains_and_the_model_is_saved(small, treebank, tmp_path, analysis):
    nlp = small()
    examples = examples_of(nlp, treebank)
    assert not has_learned(nlp) and nlp.evaluate(examples)["lemma_acc"] == pytest.approx(0.8)
    nlp.initialize(lambda: examples)
    scores = nlp.evaluate(examples)
    assert (scores["lemma_acc"], scores["pos_acc"], scores["morph_acc"]) == (1, 1, 1)
    nlp.to_disk(tmp_path / "trained")
    for copy in (spacy.load(tmp_path / "trained"), small().from_bytes(nlp.to_bytes()), pickle.loads(pickle.dumps(nlp))):
        assert analysis(copy("nyt tuli palaa")) == analysis(nlp("nyt tuli palaa"))


def test_update_trains(small, treebank):
    nlp = small()
    losses = [nlp.update(examples_of(nlp, treebank))["twolevel"] for _ in range(3)]
    assert losses == sorted(losses, reverse=True) and losses[-1] < losses[0] / 2
    assert has_learned(nlp) and has_learned(small().from_bytes(nlp.to_bytes()))


def test_examples_without_labels_keep_the_shipped_model(finnish):
    nlp = spacy.blank("fi")
    component = nlp.add_pipe("twolevel")
    nlp.initialize()
    nlp.update([Example.from_dict(nlp.make_doc("Kuusi kaatui"), {"entities": []})])
    assert component.to_bytes() == finnish.get_pipe("twolevel").to_bytes()


def test_a_treebanks_compound_marks_are_no_errors(small):
    nlp = small()
    example = Example.from_dict(nlp.make_doc("viikonloppu talon"), {"lemmas": ["viikon#loppu", "talon"]})
    assert nlp.evaluate([example])["lemma_acc"] == 0.5


def test_after_a_morphologizer_it_is_a_lemmatizer(small, treebank):
    spacy.util.fix_random_seed(0)
    nlp = spacy.blank("fi")
    nlp.add_pipe("morphologizer")
    examples = examples_of(nlp, treebank)
    optimizer = nlp.initialize(lambda: examples)
    for _ in range(30):
        nlp.update(examples[:4], sgd=optimizer)
    nlp.add_pipe("twolevel", config={"grammar": str(GRAMMAR), "overwrite": ["lemma"]})
    assert has_learned(nlp) and not has_learned(small())


def test_the_config_runs_through_spacys_command_line(treebank, tmp_path):
    data = tmp_path / "data.spacy"
    DocBin(docs=read_gold(treebank, Vocab())).to_disk(data)
    paths = ["--paths.train", data, "--paths.dev", data, "--components.twolevel.grammar", GRAMMAR]
    for command in (
        ["train", CONFIG, "-o", tmp_path, *paths],
        ["benchmark", "accuracy", tmp_path / "model-best", data, "-o", tmp_path / "scores.json"],
    ):
        done = subprocess.run([sys.executable, "-m", "spacy", *command], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    scores = json.loads((tmp_path / "scores.json").read_text())
    assert (scores["lemma_acc"], scores["pos_acc"], scores["morph_acc"]) == (1, 1, 1)


@pytest.mark.parametrize("docbin", [False, True])
def test_train_writes_a_grammar(small, twolevel, treebank, tmp_path, docbin):
    if docbin:
        DocBin(docs=read_gold(treebank, Vocab())).to_disk(treebank := tmp_path / "data.spacy")
    for name in ("one", "two"):
        assert twolevel("train", "-g", GRAMMAR, treebank, "-o", tmp_path / name).status == 0
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()
    assert has_learned(small(grammar=str(tmp_path / "one")))
    assert not has_learned(small(grammar=str(tmp_path / "one"), disambiguate=False))


def test_train_goes_on_from_the_grammars_model(small, twolevel, treebank, tmp_path):
    other = tmp_path / "other.conllu"
    other.write_text("1\tkuusi\tkuusi\tNOUN\t_\t_\t0\troot\t_\t_\n\n")
    twolevel("train", "-g", GRAMMAR, treebank, "-o", tmp_path / "model", "--model-only")
    folder = with_model(tmp_path / "grammar", (tmp_path / "model").read_bytes())
    twolevel("train", "-g", folder, other, "-o", tmp_path / "more")
    twolevel("train", "-g", folder, other, "-o", tmp_path / "anew", "--from-scratch")
    more, anew = small(grammar=str(tmp_path / "more")), small(grammar=str(tmp_path / "anew"))
    assert has_learned(more) and more("kuusi")[0].pos_ == "NOUN"
    assert more("tuli palaa")[0]._.confidence > 0.9 > anew("tuli palaa")[0]._.confidence


def test_a_related_treebank_teaches_through_its_conventions(small, twolevel, treebank, tmp_path):
    own, table = tmp_path / "own.conllu", tmp_path / "conventions.tsv"
    own.write_text("1\tnyt\tnyt\tADV\t_\t_\t0\troot\t_\t_\n\n")
    treebank.write_text(treebank.read_text().replace("NOUN", "X"))
    table.write_text("theirs\tours\nX\tNOUN PROPN\n")
    command = ["train", "-g", GRAMMAR, own, "--related", treebank, "-o", tmp_path / "trained"]
    assert twolevel(*command).status == 0 and not has_learned(small(grammar=str(tmp_path / "trained")))
    assert twolevel(*command, "--conventions", table).status == 0 and has_learned(
        small(grammar=str(tmp_path / "trained"))
    )
    table.write_text("theirs\tours\nX\tnoun\n")
    assert "conventions.tsv:2: expected parts of speech" in twolevel(*command, "--conventions", table).err


def test_train_refuses_what_it_cannot_use(twolevel, treebank, tmp_path):
    assert "would replace" in twolevel("train", "-g", GRAMMAR, treebank, "-o", treebank).err
    assert "from 1 to" in twolevel("train", "-g", GRAMMAR, treebank, "-o", tmp_path / "x", "--epochs", "0").err
    treebank.write_text("1\ttuli\t_\t_\t_\t_\t_\t_\t_\t_\n\n")
    assert "no word has a lemma" in twolevel("train", "-g", GRAMMAR, treebank, "-o", tmp_path / "x").err
    assert not (tmp_path / "x").exists()


def test_a_model_of_the_first_release_opens(small, tmp_path):
    assert has_learned(small(grammar=with_model(tmp_path / "grammar", (STORED / "chooser-v1.model").read_bytes())))


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (Model.untrained(16).to_bytes()[:-3], "truncated"),
        (b"not a model at all", "not a chooser model"),
        (Model(FEATURES, array("h", [0] * 12)).to_bytes(), "power of two"),
        (Model(FEATURES, array("h")).to_bytes(), "power of two"),
        (Model(FEATURES | {"own": ["colour"]}, array("h", [0])).to_bytes(), "no slot 'colour'"),
        (Model(FEATURES | {"places": {"here": [1, "any", "", "here"]}}, array("h", [0])).to_bytes(), "damaged"),
    ],
    ids=range(6),
)
def test_a_damaged_model_is_refused(small, tmp_path, model, message):
    with pytest.raises(TwolevelError, match=message):
        small(grammar=with_model(tmp_path / "grammar", model))


def test_any_weights_give_probabilities(small, tmp_path):
    chance = random.Random(0)
    model = Model(FEATURES, array("h", chance.choices([-32768, 32767], k=64)))
    doc = small(grammar=with_model(tmp_path / "grammar", model.to_bytes()))("tuli kuusi tuli " * 100)
    assert all(0 <= token._.confidence <= 1 and token.lemma_ == token._.reading.lemma for token in doc)
