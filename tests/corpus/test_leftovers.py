"""What a run needs of the file system, and what it leaves on a cluster."""

import errno
import os
import subprocess
import time
from pathlib import Path

import pytest
from small_corpus import COMMAND, GRAMMAR, TEXT, long_text


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_costs_a_warning(annotate, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    expected = annotate(stdin=TEXT).out
    monkeypatch.setattr(pytest.importorskip("fcntl", reason="needs Unix"), "flock", refuse)
    assert "cannot lock" in annotate("-o", "out.conllu", stdin=TEXT).err
    assert os.listdir() == ["out.conllu"] and Path("out.conllu").read_text() == expected


def test_a_killed_run_leaves_nothing_on_the_cluster(tmp_path):
    distributed = pytest.importorskip("distributed", reason="needs Dask, the extra `cluster`")
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "local_directory": tmp_path}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        (worker,) = cluster.workers.values()
        plugins, deadline = set(worker.plugins), time.monotonic() + 60
        command = [*COMMAND, "annotate", "-g", GRAMMAR, "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
            try:
                while not worker.data and time.monotonic() < deadline:
                    process.stdin.write(long_text(100).encode())
                    time.sleep(0.05)
                assert worker.data
            finally:
                process.kill()
                process.communicate()
        while (worker.data or cluster.scheduler.tasks) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert (len(worker.data), len(cluster.scheduler.tasks), set(worker.plugins)) == (0, 0, plugins)
