"""What `twolevel annotate` costs in each format, with two processes, on a cluster and at ten times the size,
and how quickly the review page's server answers.

python -m benchmarks.annotate [formats] [jobs] [cluster] [memory] [review] [--tokens N]

The text is seeded: words drawn by their frequency in wordfreq's Finnish list, so that new words keep coming as they
do in a real corpus. `jobs`, `cluster` and `review` report time by the clock, and need an idle machine.
"""

import argparse
import filecmp
import os
import random
import statistics
import subprocess
import sys
import time
from contextlib import chdir
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import wordfreq

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.settings import DOUBTFUL_BELOW
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.desk import Desk

COMMAND = [sys.executable, "-m", "spacy_twolevel", "annotate"]
# A small process stands between, since a child's peak memory starts from its parent's.
METER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)"""
WORDS_IN_SENTENCE, SENTENCES_IN_PARAGRAPH = 9, 5
REVIEW_TOKENS = 100_000


class Cost(NamedTuple):
    clock: float
    cpu: float
    megabytes: int


def write_text(tokens: int) -> Path:
    path = Path(f"{tokens}.txt")
    if not path.exists():
        frequencies = {word: share for word, share in wordfreq.get_frequency_dict("fi").items() if word.isalpha()}
        words, totals, chance = list(frequencies), list(accumulate(frequencies.values())), random.Random(1)
        with path.open("w", encoding="utf-8") as text:
            for number in range(1, tokens // (WORDS_IN_SENTENCE + 1) + 1):
                sentence = " ".join(chance.choices(words, cum_weights=totals, k=WORDS_IN_SENTENCE)).capitalize()
                text.write(sentence + (". " if number % SENTENCES_IN_PARAGRAPH else ".\n\n"))
    return path


def annotate(tokens: int, output: str, *options: str) -> Cost:
    command = [*COMMAND, str(write_text(tokens)), "--quiet", "-o", output, *options]
    start = time.perf_counter()
    cpu, kilobytes = subprocess.check_output([sys.executable, "-c", METER, *command]).split()
    return Cost(time.perf_counter() - start, float(cpu), int(kilobytes) // 1024)


def formats(tokens: int) -> None:
    start_up = annotate(0, "empty.conllu").cpu
    print(f"start-up: {start_up:.1f} s of CPU, left out below")
    print("| output | tokens per CPU second | bytes per token | CPU hours per billion |\n" + "|---" * 4 + "|")
    for name, *options in [["conllu"], ["conllu.gz"], ["conllu", "--details", "all"], ["spacy"], ["jsonl"], ["cg3"]]:
        speed = tokens / (annotate(tokens, f"out.{name}", *options).cpu - start_up)
        size = os.path.getsize(f"out.{name}") / tokens
        print(f"| {' '.join([f'.{name}', *options])} | {speed:,.0f} | {size:.0f} | {1e9 / speed / 3600:.1f} |")


def compare(tokens: int, name: str, *options: str) -> None:
    alone, shared = annotate(tokens, "alone.conllu"), annotate(tokens, "shared.conllu", *options)
    same = filecmp.cmp("alone.conllu", "shared.conllu", shallow=False)
    print(f"one process: {alone.clock:.1f} s, {alone.cpu:.1f} s of CPU")
    print(f"{name}: {shared.clock:.1f} s, {alone.clock / shared.clock:.2f}x; same bytes: {same}")
    print(f"  the command and its own children used {shared.cpu:.1f} s of CPU")


def jobs(tokens: int) -> None:
    compare(tokens, "--jobs 2", "--jobs", "2")


def cluster(tokens: int) -> None:
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None, **loopback) as workers:
        compare(tokens, "two Dask workers", "--scheduler", workers.scheduler_address)


def memory(tokens: int) -> None:
    for size in (tokens // 10, tokens):
        cost = annotate(size, "out.conllu")
        print(f"{size:,} tokens: {cost.megabytes} MB at the peak, {cost.cpu:.1f} s of CPU")


def review(_tokens: int) -> None:
    pipeline = Pipeline(Engine.load("fi"))
    for details in ("none", "all"):
        path = Path(f"{details}.conllu")
        annotate(REVIEW_TOKENS, str(path), "--details", details)
        start = time.perf_counter()
        desk = Desk(CorpusFile(path, path), pipeline, DOUBTFUL_BELOW)
        opening, view, times = time.perf_counter() - start, desk.view(), []
        for _ in range(20):
            start = time.perf_counter()
            view = desk.decide(view["sentence"], view["word"], "talo", "NOUN", "", "")
            times.append(time.perf_counter() - start)
        decision = statistics.median(times) * 1000
        print(
            f"{REVIEW_TOKENS:,} tokens, --details {details}: opens in {opening:.1f} s, a decision in {decision:.0f} ms"
        )


def main() -> None:
    parts = {part.__name__: part for part in (formats, jobs, cluster, memory, review)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(parts)} (default: all)")
    parser.add_argument("--tokens", type=int, default=2_000_000)
    args = parser.parse_args()
    with TemporaryDirectory() as folder, chdir(folder):
        annotate(0, "empty.conllu")  # Compiles the grammar, if it is not compiled yet.
        for name in args.parts or parts:
            parts[name](args.tokens)


if __name__ == "__main__":
    main()
