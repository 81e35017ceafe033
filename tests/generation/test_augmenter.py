import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span

from spacy_twolevel import TwolevelError
from spacy_twolevel.pipeline.augmenter import create_word_swapper

SENTENCE = [
    ("Vanhassa", "vanha", "ADJ", "Case=Ine|Degree=Pos|Number=Sing", 1, "amod", "O"),
    ("autossa", "auto", "NOUN", "Case=Ine|Number=Sing", 2, "obl", "O"),
    ("puhuttiin", "puhua", "VERB", "Mood=Ind|Tense=Past|VerbForm=Fin|Voice=Pass", 2, "ROOT", "O"),
    ("EU:n", "EU", "PROPN", "Abbr=Yes|Case=Gen|Number=Sing", 4, "nmod:poss", "B-ORG"),
    ("opettajasta", "opettaja", "NOUN", "Case=Ela|Derivation=Ja|Number=Sing", 2, "obl", "O"),
]


def augmented(tmp_path, lemmas, level=1.0):
    """Through spaCy's own corpus reader and config."""
    nlp = spacy.blank("fi")
    columns = dict(
        zip(
            ["words", "lemmas", "pos", "morphs", "heads", "deps", "ents"],
            map(list, zip(*SENTENCE, strict=True)),
            strict=True,
        )
    )
    doc = Doc(nlp.vocab, **columns)
    doc.cats, doc.spans["topic"] = {"news": 1.0}, [Span(doc, 3, 5, "TOPIC")]
    DocBin(docs=[doc]).to_disk(tmp_path / "train.spacy")
    augmenter = {"@augmenters": "spacy_twolevel.swap_words.v1", "lemmas": lemmas, "level": level, "rate": 1.0}
    config = {
        "corpus": {
            "@readers": "spacy.Corpus.v1",
            "gold_preproc": False,
            "path": str(tmp_path / "train.spacy"),
            "augmenter": augmenter,
        }
    }
    (example,) = spacy.util.registry.resolve(config)["corpus"](nlp)
    assert example.predicted.text == example.reference.text
    return example.reference


def test_swapped_words_get_their_own_annotation_and_the_rest_stays(tmp_path):
    doc = augmented(tmp_path, {"ADJ": ["sininen"], "NOUN": ["käsi"], "puhua": ["zorkata"], "ORG": ["Nokia"]})
    assert doc.text.split() == ["Sinisessä", "kädessä", "zorkattiin", "Nokian", "kädestä"]
    assert [token.lemma_ for token in doc] == ["sininen", "käsi", "zorkata", "Nokia", "käsi"]
    assert [str(token.morph) for token in doc[3:]] == ["Case=Gen|Number=Sing", "Case=Ela|Number=Sing"]
    assert [(token.pos_, token.head.i, token.dep_) for token in doc] == [(row[2], *row[4:6]) for row in SENTENCE]
    assert [(entity.text, entity.label_) for entity in doc.ents] == [("Nokian", "ORG")]
    assert (doc.spans["topic"][0].text, doc.cats) == ("Nokian kädestä", {"news": 1.0})


def test_a_plural_only_word_goes_only_where_nothing_agrees_and_entities_only_by_label(tmp_path):
    doc = augmented(tmp_path, {"NOUN": ["housut"], "PROPN": ["Pekka"]})
    assert doc.text.split() == ["Vanhassa", "autossa", "puhuttiin", "EU:n", "housuista"]
    assert str(doc[4].morph) == "Case=Ela|Number=Plur"


def test_level_0_changes_nothing(tmp_path):
    assert augmented(tmp_path, {"NOUN": ["käsi"]}, level=0.0).text.split() == [row[0] for row in SENTENCE]


@pytest.mark.parametrize(
    "settings", [{"lemmas": {"NOUN": "käsi"}}, {"lemmas": {"GPE": ["New York"]}}, {"lemmas": {}, "level": 2}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(TwolevelError):
        create_word_swapper(**settings)
