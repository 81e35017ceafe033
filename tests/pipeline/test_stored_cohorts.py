import pytest
from small_corpus import STORED
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline import stored_cohorts
from spacy_twolevel.pipeline.stored_cohorts import KEY

TEXT = "Talo tuli nyt kylässä"


def test_cohorts_survive_a_docbin_and_bytes(small, analysis):
    doc = small()(TEXT)
    (stored,) = (
        DocBin(store_user_data=True).from_bytes(DocBin(store_user_data=True, docs=[doc]).to_bytes()).get_docs(Vocab())
    )
    assert (
        analysis(stored) == analysis(Doc(Vocab()).from_bytes(doc.to_bytes())) == analysis(doc.copy()) == analysis(doc)
    )


def test_a_docbin_of_the_first_release_opens(small):
    small()  # Registers the extensions.
    (doc,) = DocBin(store_user_data=True).from_disk(STORED / "cohorts-v1.spacy").get_docs(Vocab())
    assert [(reading.lemma, reading.morphs) for reading in doc[1]._.cohort] == [
        ("tulla", ("tul", "i")),
        ("tuli", ("tuli",)),
    ]
    assert doc[1]._.confidence == pytest.approx(0.622, abs=0.001)


def test_a_newer_format_is_refused(small):
    doc = small()(TEXT)
    doc.user_data[KEY] = (99, "something else")
    with pytest.raises(TwolevelError, match="format version 99; upgrade"):
        _ = doc[0]._.cohort


def test_merged_tokens_have_no_cohort_and_the_rest_keep_theirs(small):
    doc = small()(TEXT)
    before = doc[3]._.cohort
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    assert (doc[0]._.cohort, doc[0]._.confidence, doc[2]._.cohort) == ([], 0, before)


def test_split_tokens_have_no_cohort_until_the_component_runs_again(small):
    nlp = small(overwrite=True)
    doc = nlp("viikonloppu tuli")
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["viikon", "loppu"], heads=[(doc[0], 1), doc[1]])
    assert [len(token._.cohort) for token in doc] == [0, 0, 2]
    assert nlp(doc)[1]._.reading.lemma == "loppu"


def test_cut_and_joined_docs_keep_their_cohorts(small, analysis):
    nlp = small()
    docs = list(nlp.pipe([TEXT, "kuusi palaa", "", "kylä talon"] * 3))
    assert analysis(Doc.from_docs(docs)) == [row for doc in docs for row in analysis(doc)]
    assert analysis(docs[0][1:3].as_doc(copy_user_data=True)) == analysis(docs[0][1:3])
    # What the first part knows of `tuli` lies where the second part's `kylä` comes to stand.
    joined = Doc.from_docs([docs[0][:1].as_doc(copy_user_data=True), docs[3]])
    assert [token._.reading.lemma for token in joined] == ["talo", "kylä", "talo"]
    assert len(nlp(joined).user_data) == 1


def test_reading_a_loaded_and_merged_doc_goes_through_it_once(small, monkeypatch):
    nlp = small()
    doc = Doc(nlp.vocab).from_bytes(nlp("talo tuli nyt " * 50).to_bytes())
    with doc.retokenize() as retokenizer:
        for start in range(0, len(doc), 3):
            retokenizer.merge(doc[start : start + 2])
    passes, gather = [], stored_cohorts._gather
    monkeypatch.setattr(stored_cohorts, "_gather", lambda doc: passes.append(1) or gather(doc))
    assert [token._.deep for token in doc] == [None, "nyt"] * 50 and len(passes) == 1
