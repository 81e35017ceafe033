"""What `twolevel annotate` costs: against another release, in each format, with two processes, on a cluster and at
ten times the size.

python -m benchmarks.annotate [release] [formats] [jobs] [cluster] [memory] [--tokens N] [--text FOLDER]
    [--other COMMAND]

With `--text`, the text is an equal part of each .txt.gz file of the folder. Without it the text is seeded: words drawn
by their frequency in wordfreq's Finnish list, so that new words keep coming as they do in a real corpus. `release`
needs `--other`, another release's `twolevel` command. `jobs` and `cluster` go by the clock, and need an idle machine.
"""

import argparse
import filecmp
import gzip
import os
import random
import re
import shlex
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from functools import partial
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "spacy_twolevel"]
# A small process stands between, since a child's peak memory starts from its parent's.
METER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)"""
WORDS_IN_SENTENCE, SENTENCES_IN_PARAGRAPH = 9, 5
TOKEN = re.compile(r"\w+(?:[-:]\w+)*|\S")
OWN_TOKENS = ("--tokenizer", "twolevel")


class Cost(NamedTuple):
    clock: float
    cpu: float
    megabytes: int


def write_text(tokens: int) -> Path:
    path = Path(f"{tokens}.txt")
    if not path.exists():
        import wordfreq

        frequencies = {word: share for word, share in wordfreq.get_frequency_dict("fi").items() if word.isalpha()}
        words, totals, chance = list(frequencies), list(accumulate(frequencies.values())), random.Random(1)
        with path.open("w", encoding="utf-8") as text:
            for number in range(1, tokens // (WORDS_IN_SENTENCE + 1) + 1):
                sentence = " ".join(chance.choices(words, cum_weights=totals, k=WORDS_IN_SENTENCE)).capitalize()
                text.write(sentence + (". " if number % SENTENCES_IN_PARAGRAPH else ".\n\n"))
    return path


def take_text(folder: Path, tokens: int) -> None:
    """Write real text where `write_text` will find it."""
    files = sorted(folder.glob("*.txt.gz"))
    with open(f"{tokens}.txt", "w", encoding="utf-8") as text:
        for file in files:
            left = tokens / len(files)
            with gzip.open(file, "rt", encoding="utf-8") as lines:
                while left > 0 and (line := lines.readline()):
                    left -= len(TOKEN.findall(line))
                    text.write(line)


def annotate(tokens: int, output: str, *options: str, other: Sequence[str] = ()) -> Cost:
    command = [*(other or COMMAND), "annotate", str(write_text(tokens)), "--quiet", "-o", output, *options]
    # The other release must not find this one's code.
    environment = {name: value for name, value in os.environ.items() if not other or name != "PYTHONPATH"}
    start = time.perf_counter()
    cpu, kilobytes = subprocess.check_output([sys.executable, "-c", METER, *command], env=environment).split()
    return Cost(time.perf_counter() - start, float(cpu), int(kilobytes) // 1024)


def release(tokens: int, other: Sequence[str]) -> None:
    annotate(0, "empty.conllu", other=other)
    before = annotate(tokens, "other.conllu", other=other)
    print(f"the other release: {before.cpu:.1f} s of CPU, {before.megabytes} MB")
    for name, options in [("default", ()), (" ".join(OWN_TOKENS), OWN_TOKENS)]:
        cost = annotate(tokens, f"{len(options)}.conllu", *options)
        print(f"{name}: {cost.cpu:.1f} s of CPU, {cost.megabytes} MB, {before.cpu / cost.cpu:.1f}x")
    theirs, ours = forms("other.conllu"), forms("0.conllu")
    print(f"{theirs.total():,} tokens; the default lacks {(theirs - ours).total():,} of them")


def forms(name: str) -> Counter[str]:
    with open(name, encoding="utf-8") as lines:
        return Counter(line.split("\t")[1] for line in lines if line[0].isdigit())


def formats(tokens: int) -> None:
    start_up = annotate(0, "empty.conllu", *OWN_TOKENS).cpu
    print(f"with {' '.join(OWN_TOKENS)}; start-up: {start_up:.1f} s of CPU, left out below")
    print("| output | tokens per CPU second | bytes per token |\n" + "|---" * 3 + "|")
    compressed = [[f"conllu.{suffix}"] for suffix in ("gz", "zst")]
    for name, *options in [["conllu"], *compressed, ["conllu", "--details", "all"], ["spacy"], ["jsonl"], ["cg3"]]:
        speed = tokens / (annotate(tokens, f"out.{name}", *OWN_TOKENS, *options).cpu - start_up)
        size = os.path.getsize(f"out.{name}") / tokens
        print(f"| {' '.join([f'.{name}', *options])} | {speed:,.0f} | {size:.0f} |")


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
        cost = annotate(size, "out.conllu", *OWN_TOKENS)
        print(f"{size:,} tokens: {cost.megabytes} MB at the peak, {cost.cpu:.1f} s of CPU")


def main() -> None:
    parts = {part.__name__: part for part in (formats, jobs, cluster, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of release, {', '.join(parts)} (default: all)")
    parser.add_argument("--tokens", type=int, default=2_000_000)
    parser.add_argument("--text", type=lambda name: Path(name).resolve(), metavar="FOLDER")
    parser.add_argument("--other", type=shlex.split, metavar="COMMAND", help="with a full path")
    args = parser.parse_args()
    if args.other:
        parts["release"] = partial(release, other=args.other)
    if unknown := set(args.parts) - parts.keys():
        parser.error("release needs --other" if "release" in unknown else f"no part is called {min(unknown)}")
    with TemporaryDirectory() as folder, chdir(folder):
        annotate(0, "empty.conllu")  # Compiles the grammar, if it is not compiled yet.
        for tokens in (args.tokens, args.tokens // 10) if args.text else ():
            take_text(args.text, tokens)
        for name in args.parts or parts:
            parts[name](args.tokens)


if __name__ == "__main__":
    main()
