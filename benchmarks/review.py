"""How long the review page's server keeps the reviewer waiting.

python -m benchmarks.review [--tokens N] [--details LIST]

The corpus is the text of `benchmarks.annotate`. Times are by the clock, as the disk counts, and need an idle machine.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import time
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.request import Request, urlopen

from benchmarks.annotate import annotate

DECISIONS = 100
CORPUS = "corpus.conllu"


def timed(url: str, name: str, **arguments: Any) -> tuple[float, Any]:
    """In milliseconds, with the answer."""
    request = Request(f"{url}api/{name}", json.dumps(arguments).encode(), {"Content-Type": "application/json"})
    start = time.perf_counter()
    with urlopen(request) as response:
        answer = json.load(response)
    return (time.perf_counter() - start) * 1000, answer


def time_decisions(url: str) -> None:
    view, times = timed(url, "view")[1], []
    for number in range(DECISIONS):
        word = view["words"][view["word"]]
        choice = [*word["choices"], word["current"]][0]
        taken, view = timed(url, "decide", sentence=view["sentence"], word=view["word"], **choice)
        times.append(taken)
        if number == DECISIONS // 2:
            time.sleep(3.1)  # So that some decisions are made while the file is being written.
    print(f"a decision: median {statistics.median(times):.0f} ms, slowest of {DECISIONS} {max(times):.0f} ms")


def time_others(url: str) -> None:
    calls: dict[str, dict[str, Any]] = {
        "split-sentence": {"sentence": 0, "word": 1},
        "undo": {},
        "like-cases": {"sentence": 0, "word": 0, "lemma": "a"},
        "search": {"lemma": "olla", "feats": "Mood=Cnd"},
        "variation": {},
        "prepare-words": {},
        "save-word": {"lemma": "zorkki", "pos": "NOUN", "inflection": "", "like": "pankki"},
        "retrain": {},
    }
    for name, arguments in calls.items():
        print(f"{name}: {timed(url, name, **arguments)[0]:,.0f} ms", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tokens", type=int, default=1_000_000)
    parser.add_argument("--details", default="confidence")
    args = parser.parse_args()
    with TemporaryDirectory() as folder, chdir(folder):
        annotate(args.tokens, CORPUS, "--details", args.details, "--tokenizer", "twolevel")
        command = [sys.executable, "-m", "spacy_twolevel", "review", CORPUS, "--no-browser"]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                url = next(iter(server.stdout or ())).strip()
                megabytes = Path(CORPUS).stat().st_size / 1e6
                print(f"{args.tokens:,} tokens, {megabytes:.0f} MB: opens in {time.perf_counter() - start:.1f} s")
                time_decisions(url)
                time_others(url)
            finally:
                server.terminate()
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000:.0f} MB")


if __name__ == "__main__":
    main()
