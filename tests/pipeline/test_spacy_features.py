"""Those features of spaCy that touch extensions or user data."""

import copy
import json
import pickle
import subprocess
import sys

import numpy
import pytest
from small_corpus import STORED
from spacy import displacy
from spacy.matcher import DependencyMatcher, Matcher
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_twolevel import TwolevelError

TEXT = "Talo tuli\n123 kylässä viikonloppu."
SENTENCE = ["Kuusi", "tuli", "kylässä", "."]


def test_cohorts_go_to_json_and_back(finnish, analysis):
    doc = finnish("Ladoin halot\nkesämökin EU-maissa linja-autoon, blorppelissa #kesä en tieda mita tehda.")
    stored = json.loads(json.dumps(doc.to_json(underscore=["twolevel_cohorts"]), allow_nan=False))
    first = stored["_"]["twolevel_cohorts"]["cohorts"][0][0]
    assert (first["lemma"], first["deep"], first["probability"]) == ("latoa", doc[0]._.deep, doc[0]._.confidence)
    restored = Doc(Vocab()).from_json(stored)
    assert analysis(restored) == analysis(Doc(Vocab()).from_bytes(restored.to_bytes())) == analysis(doc)


def test_json_of_version_1_opens(small):
    doc = Doc(small().vocab).from_json(json.loads((STORED / "cohorts-v1.json").read_bytes()))
    assert [reading.lemma for reading in doc[0]._.cohort] == ["tulla", "tuli"]
    assert (doc[1]._.parts, doc[1]._.reading.marked_lemma) == (("viikko", "loppu"), "viikon#loppu")


@pytest.mark.parametrize(
    ("stored", "cause"),
    [
        ({"version": 99}, "upgrade"),
        ({"version": 1, "cohorts": []}, "0 cohorts for 1 tokens"),
        ({"version": 1, "cohorts": [[{"lemma": "talo"}]]}, "not cohorts"),
        ("talo", "not cohorts"),
    ],
)
def test_bad_json_is_refused_and_changes_nothing(small, stored, cause):
    doc = small()("talo")
    with pytest.raises(TwolevelError, match=cause):
        doc._.twolevel_cohorts = stored
    assert doc[0]._.deep == "talo"


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ({"deep_": {"REGEX": ">ssA$"}}, ["kylässä"]),
        ({"deep_": "tul>i"}, ["tuli"]),
        ({"deep_": {"IN": ["talo", "tuli"]}}, ["Talo"]),
        ({"deep_forms": {"INTERSECTS": ["tuli"]}}, ["tuli"]),
        ({"parts": {"IS_SUPERSET": ["loppu"]}}, ["viikonloppu"]),
        ({"confidence": {">": 0, "<": 0.9}}, ["tuli"]),
    ],
)
def test_a_matcher_reads_the_extensions_past_tokens_without_readings(small, pattern, expected):
    nlp = small()
    matcher = Matcher(nlp.vocab, validate=True)
    matcher.add("found", [[{"_": pattern}]])
    assert [span.text for span in matcher(nlp(TEXT), as_spans=True)] == expected


def test_a_dependency_matcher_and_displacy(small):
    nlp = small()
    doc = nlp(Doc(nlp.vocab, words=SENTENCE, heads=[1] * 4, deps=["nsubj", "ROOT", "obl", "punct"]))
    matcher = DependencyMatcher(nlp.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "tulla"}}
    place = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "place", "RIGHT_ATTRS": {"_": {"deep_": {"REGEX": "ssA"}}}}
    matcher.add("found", [[verb, place]])
    assert [tokens for _, tokens in matcher(doc)] == [[1, 2]]
    assert all(">tulla<" in displacy.render(part, options={"add_lemma": True}) for part in (doc, doc[:2]))


def test_every_copy_of_a_doc_has_its_cohorts(small, analysis):
    doc = small()(TEXT)
    copies = [doc.copy(), copy.copy(doc), copy.deepcopy(doc), pickle.loads(pickle.dumps(doc))]
    copies += [Doc(Vocab()).from_dict(doc.to_dict()), Example(doc, doc).copy().predicted]
    assert list(map(analysis, copies)) == [analysis(doc)] * len(copies)


def test_cohorts_outlive_the_doc_cleaner_and_a_memory_zone(small):
    nlp = small(overwrite=True)
    nlp.add_pipe("doc_cleaner")
    assert nlp(nlp("kylässä"))[0]._.deep == "kylä>ssA"
    nlp = small()
    with nlp.memory_zone():
        stored = DocBin(store_user_data=True, docs=[nlp("talossa")]).to_bytes()
    assert next(DocBin().from_bytes(stored).get_docs(nlp.vocab))[0]._.deep == "talo>ssA"


@pytest.mark.parametrize("origin", ["fresh", "with a tensor", "loaded", "copied", "joined"])
def test_the_sentences_of_a_doc_take_little_more_room_than_it_does(small, analysis, origin):
    nlp = small()
    doc = Doc(nlp.vocab, words=SENTENCE * 100, sent_starts=[True, False, False, False] * 100)
    if origin == "with a tensor":
        doc.tensor = numpy.ones((len(doc), 2), "f")
    doc = nlp(doc)
    if origin in ("loaded", "copied", "joined"):
        doc = {"loaded": Doc(nlp.vocab).from_bytes(doc.to_bytes()), "copied": doc.copy()}.get(origin, doc)
        doc = Doc.from_docs([doc, doc]) if origin == "joined" else doc
        assert doc[0]._.reading
    sentences = [sentence.as_doc(copy_user_data=True) for sentence in doc.sents]
    assert sum(len(sentence.to_bytes()) for sentence in sentences) < 3 * len(doc.to_bytes())
    assert analysis(Doc.from_docs(sentences)) == analysis(doc)


def test_a_tensor_computes_as_before(small):
    nlp = small()
    doc = nlp.make_doc("talo tuli")
    doc.tensor = numpy.array([[1, 2], [3, 4]], "f")
    nlp(doc)
    assert type(doc.tensor.sum()) is numpy.float32 and doc.vector.tolist() == [2, 3]
    derived = doc.tensor * 2, doc[0].vector, pickle.loads(pickle.dumps(doc.tensor)), doc[:1].as_doc().tensor
    assert {type(array) for array in derived} == {numpy.ndarray}


def test_parts_of_unread_docs_join_with_their_own_cohorts(small, analysis):
    """The second Doc has the same words at the same places as the first had, in other readings."""
    nlp = small()
    first = Doc(nlp.vocab).from_bytes(nlp("talo tuli tuli").to_bytes())
    second = nlp(Doc(nlp.vocab, words=["tuli", "tuli"], pos=["NOUN", "NOUN"]))
    joined = Doc.from_docs([first[:1].as_doc(copy_user_data=True), second])
    assert analysis(joined) == analysis(first[:1]) + analysis(second)


def test_stored_docs_are_read_with_no_component():
    script = (
        "import sys, spacy, spacy_twolevel; spacy_twolevel.register_extensions();"
        "(doc,) = spacy.tokens.DocBin().from_disk(sys.argv[1]).get_docs(spacy.Vocab()); print(doc[1]._.deep)"
    )
    done = subprocess.run([sys.executable, "-c", script, STORED / "cohorts-v1.spacy"], capture_output=True, text=True)
    assert done.stdout == "tul>i\n", done.stderr
