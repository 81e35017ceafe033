"""Long runs: killed and resumed, in several processes, and on a cluster."""

import itertools
import multiprocessing
import os
import signal
import socket
import subprocess
from contextlib import contextmanager
from multiprocessing.connection import Connection
from pathlib import Path

import pytest
from small_corpus import COMMAND, GRAMMAR, STORED, long_text

from spacy_twolevel.corpus.read.records import Records
from spacy_twolevel.corpus.run import journal, shards
from spacy_twolevel.corpus.run.annotator import Annotator
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.morphology.engine import Engine

TEXT = long_text(120)
SHARD_LENGTH = shards._SHARD_LENGTH


@pytest.fixture(autouse=True)
def small_shards(monkeypatch):
    monkeypatch.setattr(shards, "_SHARD_LENGTH", 1000)
    monkeypatch.setattr(journal, "_SECONDS_BETWEEN", 0)


@pytest.fixture
def midway(monkeypatch):
    """`with midway(action):` acts after the fifth shard is written, and before it is noted."""

    @contextmanager
    def patched(action):
        add, calls = Summary.add, itertools.count(1)

        def act_and_add(self, other):
            if next(calls) == 5:
                action()
            add(self, other)

        with monkeypatch.context() as patch:
            patch.setattr(Summary, "add", act_and_add)
            yield

    return patched


@pytest.fixture
def interrupted(annotate, midway):
    def run(*arguments, **options):
        with midway(lambda: signal.default_int_handler(signal.SIGINT, None)):
            annotate(*arguments, **options, status=130)

    return run


@pytest.mark.parametrize("suffix", ["conllu", "spacy", "jsonl.gz", "cg3"])
def test_resumed_and_parallel_runs_give_the_bytes_of_a_plain_one(annotate, interrupted, suffix):
    files = {"a.jsonl": "bad\n", "b.txt": TEXT}
    plain = annotate(*files, "--set-aside", "plain.bad", "-o", f"plain.{suffix}", files=files)
    arguments = [*files, "--set-aside", "broken.bad", "-o", f"broken.{suffix}"]
    interrupted(*arguments)
    assert not Path(f"broken.{suffix}").exists()
    resumed = annotate(*arguments, "--jobs", 2)
    assert "resuming" in resumed.err
    assert resumed.err.partition("\ntokens")[2] == plain.err.partition("\ntokens")[2] != ""
    for name in (suffix, "bad"):
        assert Path(f"broken.{name}").read_bytes() == Path(f"plain.{name}").read_bytes()
    assert not list(Path().glob(".*"))


@pytest.mark.parametrize(
    ("text", "options"), [("Nyt. " + TEXT, []), (TEXT, ["--mark-compounds"])], ids=["input", "options"]
)
def test_a_changed_job_starts_over(annotate, interrupted, text, options):
    interrupted("a.txt", "-o", "out.conllu", files={"a.txt": TEXT})
    assert "resuming" not in annotate("a.txt", "-o", "out.conllu", *options, files={"a.txt": text}).err
    assert Path("out.conllu").read_text() == annotate("a.txt", *options).out


def test_standard_input_resumes_only_if_it_is_the_same(annotate, interrupted):
    interrupted("-o", "out.conllu", stdin=TEXT)
    assert "not that of the unfinished run" in annotate("-o", "out.conllu", stdin="Nyt. " + TEXT, status=2).err
    interrupted("-o", "out.conllu", stdin=TEXT)
    assert "resuming" in annotate("-o", "out.conllu", stdin=TEXT).err
    assert Path("out.conllu").read_text() == annotate(stdin=TEXT).out


def test_a_killed_run_resumes_and_leaves_no_worker(annotate, monkeypatch):
    monkeypatch.setattr(shards, "_SHARD_LENGTH", SHARD_LENGTH)
    text = long_text(700)
    arguments = ["-o", "out.conllu", "--jobs", "2"]
    command = [*COMMAND, "annotate", "-g", GRAMMAR, *arguments]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            # Input keeps coming until there is a checkpoint, so the run cannot end before it is killed.
            sent = 0
            while not Path(".out.conllu.resume/journal.json").exists():
                process.stdin.write(text.encode())
                sent += 1
            assert "another run" in annotate(*arguments, stdin=text, status=2).err
        finally:
            process.kill()
        process.communicate(timeout=60)  # The workers hold the pipe open for as long as they live.
    assert "resuming" in annotate(*arguments, stdin=text * sent).err
    assert Path("out.conllu").read_text() == annotate(stdin=text * sent).out


def test_spawned_workers_give_the_same_bytes(annotate, monkeypatch):
    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context("spawn").Process)
    assert annotate("--jobs", 2, stdin=TEXT).out == annotate(stdin=TEXT).out


def test_a_worker_that_is_killed_while_it_answers_stops_the_run(annotate, monkeypatch):
    send, command = Connection._send, os.getpid()

    def send_half_and_die(connection, message):
        if os.getpid() != command and len(message) > 4:
            send(connection, message[: len(message) // 2])
            os.kill(os.getpid(), signal.SIGKILL)
        send(connection, message)

    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context("fork").Process)
    monkeypatch.setattr(Connection, "_send", send_half_and_die)
    assert "a worker process was killed" in annotate("-o", "out.conllu", "--jobs", 2, stdin=TEXT, status=2).err
    assert not os.listdir() and not multiprocessing.active_children()


def test_a_full_disk_is_named_and_the_run_resumes(annotate, midway):
    def fill_the_disk():
        raise OSError(28, "No space left on device")

    with midway(fill_the_disk):
        assert "out.conllu: cannot write: No space" in annotate("-o", "out.conllu", stdin=TEXT, status=2).err
    assert os.listdir() == [".out.conllu.resume"]
    assert "resuming" in annotate("-o", "out.conllu", stdin=TEXT).err
    assert Path("out.conllu").read_text() == annotate(stdin=TEXT).out


def test_a_journal_of_the_first_version_is_read(tmp_path):
    checkpoint = journal.read_checkpoint(STORED / "journal-v1.json")
    assert (checkpoint.shards, checkpoint.summary.unknown["outoa"]) == (4, 4)
    (tmp_path / "newer.json").write_text(
        (STORED / "journal-v1.json").read_text().replace('"version": 1', '"version": 2')
    )
    assert journal.read_checkpoint(tmp_path / "newer.json") is None


def test_memory_does_not_grow_with_new_words(monkeypatch, tmp_path):
    monkeypatch.setattr("spacy_twolevel.corpus.pipeline._MOST_STRINGS", 3000)
    monkeypatch.setattr("spacy_twolevel.corpus.run.summary._REMEMBERED", 100)
    (tmp_path / "a.txt").write_text("".join(f"Talo outo uusi{number}a\n\n" for number in range(5000)))
    annotator, summary = Annotator(Engine.load(GRAMMAR), RunSettings()), Summary()
    for shard in shards.cut_shards(Records([str(tmp_path / "a.txt")])):
        summary.add(annotator(shard).summary)
        assert len(annotator._pipeline.vocab().strings) < 3200 and len(summary.unknown) <= 200
    assert summary.commonest_unknown(1) == [("outo", 5000)]


def test_a_scheduler_that_cannot_be_reached_is_named(annotate):
    pytest.importorskip("distributed", reason="needs Dask, the extra `cluster`")
    import dask

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        for address in ["nonsense://", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"]:
            assert f"cannot reach a Dask scheduler at {address}" in annotate("--scheduler", address, status=2).err


def test_a_cluster_gives_the_local_bytes_though_a_worker_is_killed(annotate, midway, tmp_path):
    distributed = pytest.importorskip("distributed", reason="needs Dask, the extra `cluster`")
    annotate("a.txt", "-o", "local.spacy", files={"a.txt": long_text(300)})
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path / "dask"}
    # The scheduler serves HTTP even with no dashboard.
    scheduler_options = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler_options, **loopback
    ) as cluster:
        scheduler = cluster.scheduler
        killed = []

        def kill_a_worker_that_has_shards():
            busy = {worker.address for worker in scheduler.workers.values() if worker.processing or worker.has_what}
            victim = next(nanny for nanny in cluster.workers.values() if nanny.worker_address in busy)
            killed.append(victim.worker_address)
            os.kill(victim.pid, signal.SIGKILL)

        with midway(kill_a_worker_that_has_shards):
            annotate("a.txt", "-o", "cluster.spacy", "--scheduler", cluster.scheduler_address)
        assert killed and killed[0] not in scheduler.workers
    assert Path("cluster.spacy").read_bytes() == Path("local.spacy").read_bytes()
