"""A pipeline in a running service: its files change, and threads, forks and reloads meet."""

import multiprocessing
import os
import pickle
import random
import shutil
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from small_corpus import GRAMMAR
from spacy.tokens import Doc
from spacy.training import Example

import spacy_twolevel
from spacy_twolevel import TwolevelWarning

WORDS = ["Talo", "tuli", "nyt", "kylässä", "kuusi", "palaa", "viikonloppu", "talon", "outo", ".", "!"]

forking = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def in_a_fork(work):
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=lambda: theirs.send(work()))
    child.start()
    try:
        assert ours.poll(60), "the child hangs or has died"
        return ours.recv()
    finally:
        child.kill()
        child.join()


@pytest.mark.parametrize("content", [b"", b"\xff" * 100_000], ids=["emptied", "overwritten"])
def test_a_loaded_pipeline_does_not_depend_on_its_files(finnish, analysis, tmp_path, content):
    finnish.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    (tmp_path / "twolevel/grammar.twolevel").write_bytes(content)  # In place, as `cp` does it.
    text = "Ladoin halot blorppelin kesämökkipinoon."
    assert analysis(nlp(text)) == analysis(finnish(text))
    assert nlp.get_pipe("twolevel").morphology.inflect("halko", "NOUN", "Case=Gen|Number=Sing") == ["halon"]


def test_a_word_list_is_known_by_its_content(small, small_folder, tmp_path):
    words = tmp_path / "words.csv"
    words.write_text("lemma,pos,class\nlupu,NOUN,1*E\n")
    config, stamp = {"grammar": str(small_folder), "lexicons": [str(words)], "guess": False}, words.stat()
    small(**config).to_disk(tmp_path / "pipeline")
    words.write_text("lemma,pos,class\nropo,NOUN,1*E\n")
    os.utime(words, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert spacy.load(tmp_path / "pipeline")("rovon")[0].lemma_ == small(**config)("rovon")[0].lemma_ == "ropo"


def test_an_idle_component_says_so_once(small):
    def labelled(nlp):
        return nlp(Doc(nlp.vocab, words=["talossa"], lemmas=["given"], pos=["NOUN"]))[0].lemma_

    nlp = small()
    with pytest.warns(TwolevelWarning, match="overwrite"):
        assert labelled(nlp) == "given"
    with warnings.catch_warnings(action="error"):
        labelled(nlp)
        assert labelled(small(overwrite=["lemma"])) == "talo"
        rerun = small()
        rerun(rerun("talossa"))


def test_an_underscore_is_an_unknown_lemma(small, analysis):
    nlp = small()
    before = analysis(nlp("talo tuli"))
    blank = Example(nlp.make_doc("talo tuli"), Doc(nlp.vocab, words=["talo", "tuli"], lemmas=["_", "_"]))
    nlp.initialize(lambda: [blank] * 20)
    assert analysis(nlp("talo tuli")) == before
    assert [token.lemma_ for token in nlp(Doc(nlp.vocab, words=["talon", "_"], lemmas=["_", "_"]))] == ["talo", "_"]


@forking
def test_a_fork_while_another_thread_is_in_the_component(analysis):
    nlp, inside, forked = spacy_twolevel.load(GRAMMAR), threading.Event(), threading.Event()
    expected = analysis(nlp("Talo tuli"))

    def slow_docs():
        inside.set()
        forked.wait(60)
        yield from ()

    component = nlp.get_pipe("twolevel")
    for stay_inside in (component.predict, lambda docs: component.set_annotations(docs, component.predict([]))):
        inside.clear()
        forked.clear()
        with ThreadPoolExecutor(1) as pool:
            pool.submit(stay_inside, slow_docs())
            inside.wait(60)
            try:
                assert in_a_fork(lambda: analysis(nlp("Talo tuli"))) == expected
            finally:
                forked.set()


@forking
def test_threads_forks_pickles_and_reloads_give_the_results_of_one_thread(analysis, tmp_path, monkeypatch):
    rounds, rng = int(os.environ.get("SOAK_ROUNDS", 4)), random.Random(0)
    texts = [" ".join([*rng.choices(WORDS, k=8), f"uusi{number}"]) for number in range(40)]
    nlp = spacy_twolevel.load(GRAMMAR)
    expected = [analysis(nlp(text)) for text in texts]
    nlp.to_disk(tmp_path / "release")
    shutil.copytree(tmp_path / "release", tmp_path / "live")
    monkeypatch.setenv("TWOLEVEL_MAX_CACHED_WORDS", "16")  # So that the cache is pruned all the time.
    live, done = [spacy.load(tmp_path / "live")], threading.Event()

    def results(nlp, **options):
        return list(map(analysis, nlp.pipe(texts, batch_size=7, **options)))

    def traffic():
        served = 0
        while not done.is_set():
            assert results(live[0]) == expected
            served += 1
        return served

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    with ThreadPoolExecutor(3) as pool:
        threads = [pool.submit(traffic) for _ in range(3)]
        try:
            for _ in range(rounds):
                assert in_a_fork(lambda: results(live[0])) == expected
                assert results(live[0], n_process=2) == expected
                assert results(pickle.loads(pickle.dumps(live[0]))) == expected
                component = live[0].get_pipe("twolevel")
                component.from_bytes(component.to_bytes())
                shutil.copytree(tmp_path / "release", tmp_path / "live", dirs_exist_ok=True)
                live[0] = spacy.load(tmp_path / "live")
        finally:
            done.set()
            sys.setswitchinterval(interval)
    assert all(thread.result() for thread in threads)
