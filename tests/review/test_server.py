import shutil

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
    corrected = TREEBANK.replace("wrong\tADJ\tA\tCase=Ess", "talo\tNOUN\tA\tCase=Nom|Number=Sing")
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
    history.write_text('{"version": 2}\n')
    with pytest.raises(TwolevelError, match="has version 2"):
        serve(path)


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


def test_a_new_word_goes_to_the_users_list_and_into_the_cohorts(serve, twolevel, tmp_path):
    path = tmp_path / "a.conllu"
    assert twolevel("annotate", "-o", path, "--details", "all", stdin="blorpossa").status == 0
    (tmp_path / "words.tsv").write_text("My words\nPOS;Lemma;Like;Class\nNOUN;zumba;;9")
    served = serve(path, grammar="fi")
    assert "guessed" in served.call("view")["words"][0]["table"]
    word = {"lemma": "blorppo", "pos": "NOUN", "inflection": ""}
    for _ in range(2):  # The second time, the grammar may come from the cache.
        assert "xyzzy" in served.call("save-word", **word, like="xyzzy")["error"]
    assert served.call("save-word", **word, like="loppu") == {}
    assert served.word_list.read_text().endswith("\nNOUN;zumba;;9\nNOUN;blorppo;loppu;\n")
    shown = served.call("view")["words"][0]
    assert shown["choices"][0]["lemma"] == "blorppo" and "guessed" not in shown["table"]


def test_the_corrected_file_feeds_train(serve, corpus, twolevel, tmp_path):
    serve(corpus).call("decide", **FIRST_TULI, **FIRE)
    outcome = twolevel("train", "-g", GRAMMAR, corpus, "-o", tmp_path / "chooser")
    assert outcome.status == 0, outcome.err
