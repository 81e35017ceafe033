import shutil
import time

import pytest
from small_corpus import GRAMMAR, STORED, TREEBANK
from spacy.training.converters import conllu_to_docs

from spacy_twolevel.errors import TwolevelError

FIRE = {"lemma": "tuli", "pos": "NOUN", "feats": "Case=Nom|Number=Sing", "deep": "tuli"}
FIRST_TULI = {"sentence": 1, "word": 0}


def test_the_least_certain_come_first(serve, corpus):
    view = serve(corpus).call("view")
    assert [listed["open"] for listed in view["list"]] == [2, 1, 0]
    assert [view["words"][number]["form"] for number in view["by_doubt"][:2]] == ["kuusi", "tuli"]
    assert view["word"] == view["by_doubt"][0]
    assert view["words"][3]["choices"][0]["lemma"] == "viikon#loppu"


def test_a_word_that_the_grammar_would_read_otherwise_is_doubtful(serve, corpus):
    corpus.write_text(corpus.read_text().replace("nyt\tADV", "nyt\tNOUN"))
    view = serve(corpus).call("view")
    assert view["words"][view["word"]]["form"] == "nyt"


def test_cohorts_and_confidences_in_the_file_are_used(serve, tmp_path):
    path = tmp_path / "a.conllu"
    path.write_text((STORED / "cohorts-v1.conllu").read_text().replace("tulla", "saapua").replace("=0.622", "=0.25"))
    word = serve(path).call("view")["words"][1]
    assert (word["confidence"], word["choices"][0]["lemma"]) == (0.25, "saapua")


def test_a_decision_changes_one_row_and_spacy_converts_the_file(serve, tmp_path):
    path = tmp_path / "a.conllu"
    path.write_text(TREEBANK)
    serve(path).call("decide", sentence=0, word=0, lemma=" talo ", pos="noun", feats="Number=Sing Case=Nom", deep="")
    corrected = TREEBANK.replace("wrong\tADJ\tA\tCase=Ess", "talo\tNOUN\tN\tCase=Nom|Number=Sing")
    assert path.read_text() == corrected.replace("|Odd", "|Odd|Reviewed=Yes")
    (doc,) = conllu_to_docs(path.read_text(), no_print=True)
    assert doc[0].lemma_ == "talo"


def test_decisions_are_undone_after_a_restart(serve, corpus):
    original = corpus.read_text()
    served = serve(corpus)
    assert served.call("decide", **FIRST_TULI, **FIRE)["alike"] == 1
    served.call("decide-alike", **FIRST_TULI, rank=0, **FIRE)
    with corpus.with_name(".corpus.conllu.undo").open("a") as history:
        history.write('{"version": 1, "chan')  # As a crash would leave it.
    served = serve(corpus)
    assert (served.call("view")["reviewed"], served.on_disk("tuli")) == (2, ["tuli NOUN ✓"] * 2)
    served.call("undo")
    assert served.on_disk("tuli") == ["tuli NOUN ✓", "tulla VERB"]
    assert not served.call("undo")["can_undo"]
    assert corpus.read_text() == original


def test_a_history_of_the_first_version_is_undone(serve, tmp_path):
    path = shutil.copy(STORED / "reviewed-v1.conllu", tmp_path / "a.conllu")
    history = shutil.copy(STORED / "review-history-v1.jsonl", tmp_path / ".a.conllu.undo")
    served = serve(path)
    served.call("undo")
    assert served.on_disk("tuli") == ["tulla VERB"]
    history.write_text('{"version": 3}\n')
    with pytest.raises(TwolevelError, match="has version 3"):
        serve(path)


def test_a_history_of_the_second_version_is_replayed_undone_and_redone(serve, tmp_path):
    path = shutil.copy(STORED / "reviewed-v2.conllu", tmp_path / "a.conllu")
    shutil.copy(STORED / "review-history-v2.jsonl", tmp_path / ".a.conllu.undo")
    served = serve(path)
    assert served.on_disk("tuli") == ["tuli NOUN ✓"]  # The corpus did not have it yet.
    assert served.call("redo")["sentences"] == 2
    for _ in range(2):
        served.call("undo")
    assert path.read_bytes() == (STORED / "reviewed-v2.conllu").read_bytes()


def test_a_large_file_is_written_at_a_pause_or_after_a_crash(serve, corpus, monkeypatch):
    monkeypatch.setattr("spacy_twolevel.review.corpus_file.LARGEST_SAVED_AT_ONCE", 0)
    monkeypatch.setattr("spacy_twolevel.review.saving._PAUSE", 1000)
    original, served = corpus.read_text(), serve(corpus)
    served.call("decide", **FIRST_TULI, **FIRE)
    served.call("split-sentence", sentence=0, word=1)
    assert corpus.read_text() == original
    corpus.write_text(TREEBANK + original)  # Another program adds a sentence while the server is down.
    served = serve(corpus)
    assert (served.call("view")["sentences"], served.on_disk("tuli")[-2]) == (5, "tuli NOUN ✓")

    monkeypatch.setattr("spacy_twolevel.review.saving._PAUSE", 0.05)
    for _ in range(2):
        served.call("undo")
    deadline = time.monotonic() + 20
    while corpus.read_text() != TREEBANK + original:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_crash_just_after_the_file_was_replaced_does_nothing_twice(serve, corpus):
    serve(corpus).call("split-sentence", sentence=0, word=1)
    journal = corpus.with_name(".corpus.conllu.undo")
    *events, last = journal.read_text().splitlines(keepends=True)
    assert "saved" in last
    journal.write_text("".join(events))
    assert serve(corpus).call("view")["sentences"] == 4


def test_gold_words_are_left_out_of_like_cases_unless_they_are_named(serve, corpus):
    corpus.write_text(corpus.read_text().replace("# syntax = placeholder\n", ""))
    served = serve(corpus)
    served.call("decide", **FIRST_TULI, **FIRE)
    (case,) = served.call("like-cases", **FIRST_TULI, lemma="tuli")["hits"]
    assert (case["left"], case["form"], case["status"]) == ("Kylässä ", "tuli", "gold")
    assert "no like case" in served.call("decide-alike", **FIRST_TULI, rank=0, **FIRE)["error"]
    assert "not like cases" in served.call("decide-alike", **FIRST_TULI, rank=0, **FIRE, cases=[[0, 0]])["error"]
    assert served.call("decide-alike", **FIRST_TULI, rank=0, **FIRE, cases=[[2, 1]])["changed"] == 1


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ({"form": "TALO*"}, "Talo talossa"),
        ({"form": "*l*ss*"}, "talossa Kylässä"),
        ({"lemma": "viikonloppu"}, "viikonloppu"),
        ({"pos": "noun", "feats": "case=ine Number"}, "talossa Kylässä"),
        ({"status": "doubtful", "pos": "VERB"}, "Tuli tuli"),
        ({"status": "reviewed"}, ""),
    ],
)
def test_search(serve, corpus, query, forms):
    assert [hit["form"] for hit in serve(corpus).call("search", **query)["hits"]] == forms.split()


@pytest.mark.parametrize("by_document", [False, True])
def test_skipping_visits_every_doubtful_word_and_no_other(serve, corpus, by_document):
    served = serve(corpus)
    view, visited = served.call("reorder", by_document=by_document, sentence=0, word=0), []
    for _ in range(4):
        view = served.call("skip", sentence=view["sentence"], word=view["word"])
        visited.append(view["words"][view["word"]]["form"])
    assert visited == (["Tuli", "tuli", "kuusi", "Tuli"] if by_document else ["kuusi", "tuli", "Tuli", "kuusi"])


def test_retraining_learns_from_decisions_and_reorders_the_rest(serve, twolevel, tmp_path):
    path = tmp_path / "a.conllu"
    text = "Kuusi talossa. " + "Nyt tuli palaa. " * 8
    assert twolevel("annotate", "-g", GRAMMAR, "-o", path, "--details", "all", stdin=text).status == 0
    served = serve(path)
    assert "no decision" in served.call("retrain")["error"]
    for sentence in range(1, 8):
        served.call("decide", sentence=sentence, word=1, **FIRE)
    before = served.call("view", sentence=8)
    served.call("retrain")
    after = served.call("view", sentence=8)
    assert [view["words"][1]["choices"][0]["pos"] for view in (before, after)] == ["VERB", "NOUN"]
    assert after["rank"] <= 1 < before["rank"] and after["words"][1]["confidence"] == 0


def test_corrections_can_go_to_another_file(serve, corpus, tmp_path):
    original, target = corpus.read_text(), tmp_path / "corrected.conllu"
    serve(corpus, target).call("decide", **FIRST_TULI, **FIRE)
    assert serve(corpus, target).call("view")["reviewed"] == 1
    assert corpus.read_text() == original
    target.write_text(TREEBANK)
    with pytest.raises(TwolevelError, match="other words"):
        serve(corpus, target)


def test_another_programs_edit_is_not_written_over(serve, corpus):
    served = serve(corpus)
    corpus.write_text(TREEBANK)
    assert "another program" in served.call("decide", **FIRST_TULI, **FIRE)["error"]
    assert corpus.read_text() == TREEBANK
    assert not served.call("view")["can_undo"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lemma": " "}, "lemma is missing"),
        ({"lemma": "a\0"}, "control character"),
        ({"pos": "N"}, "must be one of"),
        ({"feats": "Case"}, "written like"),
        ({"feats": "Case=Nom|Case=Gen"}, "twice"),
        ({"feats": "Case=Inee"}, "did you mean Case=Ine?"),
        ({"revision": "old"}, "out of date"),
        ({"word": 99}, "no word 100"),
        ({"word": "1"}, "wrong type"),
        ({"other": 1}, "not understood"),
    ],
)
def test_a_bad_decision_is_refused(serve, corpus, change, cause):
    original = corpus.read_text()
    assert cause in serve(corpus).call("decide", **{**FIRST_TULI, **FIRE, **change})["error"]
    assert corpus.read_text() == original


def test_only_its_own_page_is_answered(serve, corpus):
    served = serve(corpus)
    host, port = served.server.server_address
    assert host == "127.0.0.1"
    assert (
        served.request("POST", "/api/view", "{}", Host=f"localhost:{port}", Origin=f"http://localhost:{port}")[0] == 200
    )
    for headers in [{"Host": f"other.invalid:{port}"}, {"Origin": "null"}, {"Origin": f"http://{host}:{port + 1}"}]:
        assert (
            served.request("GET", "/", **headers)[0] == served.request("POST", "/api/view", "{}", **headers)[0] == 403
        )
    assert served.request("POST", "/api/view", "{}", **{"Content-Type": "text/plain"})[0] == 415
    assert served.request("GET", "/../server.py")[0] == served.request("GET", "/api/undo")[0] == 404


def test_a_request_over_the_limit_gets_its_refusal(serve, corpus):
    served = serve(corpus)
    assert "TWOLEVEL_MAX_REQUEST_BYTES" in served.call("word", word="a" * 30_000_000)["error"]
    assert "talo" in served.call("word", word="talossa")["table"]


def test_a_new_word_is_saved_mended_and_undone_with_its_forms(serve, twolevel, tmp_path):
    path = tmp_path / "a.conllu"
    assert twolevel("annotate", "-o", path, "--details", "all", stdin="blorpossa on blorpon blorppoja").status == 0
    original, listed = path.read_text(), "My words\nPOS;Lemma;Like;Class\nNOUN;zumba;;9\n"
    (tmp_path / "words.tsv").write_text(listed)
    served = serve(path, grammar="fi")
    assert "guessed" in served.call("view")["words"][0]["table"]
    word = {"lemma": "blorppo", "pos": "NOUN", "inflection": ""}
    for _ in range(2):  # The second time, the grammar may come from the cache.
        assert "xyzzy" in served.call("save-word", **word, like="xyzzy")["error"]
    assert served.call("save-word", **word, like="loppu") == {}
    assert served.word_list.read_text() == listed + "NOUN;blorppo;loppu;\n"
    shown = served.call("view")["words"][0]
    assert shown["choices"][0]["lemma"] == "blorppo" and "guessed" not in shown["table"]
    assert served.on_disk("blorpon") == ["blorppo NOUN"]
    assert [hit["form"] for hit in served.call("forms", lemma="blorppo")["hits"]] == [
        "blorpossa",
        "blorpon",
        "blorppoja",
    ]

    line = served.call("saved-words")["words"][0]["line"]
    served.call("save-word", lemma="blorppo", pos="ADJ", inflection="1*B", like="", replaces=line)
    assert served.word_list.read_text() == listed + "ADJ;blorppo;;1*B\n" and served.on_disk("blorpon") == [
        "blorppo ADJ"
    ]
    served.call("remove-word", line=line)
    assert served.word_list.read_text() == listed
    for _ in range(3):
        shown = served.call("undo")["words"][0]
    assert (path.read_text(), served.word_list.read_text()) == (original, listed) and "guessed" in shown["table"]


def test_the_corrected_file_feeds_train(serve, corpus, twolevel, tmp_path):
    serve(corpus).call("decide", **FIRST_TULI, **FIRE)
    outcome = twolevel("train", "-g", GRAMMAR, corpus, "-o", tmp_path / "chooser")
    assert outcome.status == 0, outcome.err
