import pytest
import spacy
from small_corpus import GRAMMAR

FIRE = "tuli\ttuli\tNOUN\t_\tCase=Nom|Number=Sing"
CAME = "tuli\ttulla\tVERB\t_\tPerson=3|Tense=Past|VerbForm=Fin"
BURNS = "palaa\tpalaa\tVERB\t_\tPerson=3|Tense=Pres|VerbForm=Fin"
NOW = "nyt\tnyt\tADV\t_\t_"
HOUSE = "talo\ttalo\tNOUN\t_\tCase=Nom|Number=Sing"


@pytest.fixture(scope="session")
def finnish():
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel")
    return nlp


@pytest.fixture
def small():
    """Makes a pipeline with a grammar of a few words and no model, in which `tuli` is likelier a verb."""

    def make(**config):
        nlp = spacy.blank("fi")
        nlp.add_pipe("twolevel", config={"grammar": str(GRAMMAR), **config})
        return nlp

    return make


@pytest.fixture
def treebank(tmp_path):
    """`tuli` is a noun before `palaa`, and else a verb."""
    sentences = [[FIRE, BURNS], [NOW, FIRE, BURNS], [HOUSE, CAME], [HOUSE, CAME, NOW]] * 5
    blocks = ("".join(f"{n}\t{word}\t{n - 1}\tdep\t_\t_\n" for n, word in enumerate(words, 1)) for words in sentences)
    path = tmp_path / "treebank.conllu"
    path.write_text("\n".join(blocks) + "\n", encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def analysis():
    """All that the component says of each token."""
    return lambda tokens: [(t.lemma_, t.pos_, str(t.morph), t._.cohort, t._.confidence) for t in tokens]
