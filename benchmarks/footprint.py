"""What the component costs to load, and its memory over a long run. Linux only."""

import argparse
import os
import random
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from benchmarks.measure import distinct_words

LOADING = """
import sys, time
start = time.process_time()
import spacy
imported = time.process_time()
nlp = spacy.blank("fi")
blank = time.process_time()
nlp.add_pipe("twolevel", config={"grammar": sys.argv[1]})
nlp("Ladoin halot pinoon Virtasen googlettelijalle.")
print(imported - start, time.process_time() - blank)
"""


def megabytes(kind: str = "Rss") -> float:
    return int(re.findall(rf"{kind}:\s*(\d+)", Path("/proc/self/smaps_rollup").read_text())[0]) / 1024


def watch_a_fork(nlp: Language, words: list[str]) -> None:
    sys.stdout.flush()
    if not os.fork():
        nlp(" ".join(words))
        print(
            f"a forked worker, after {len(words):,} words: {megabytes('Private_Dirty'):.0f} MB of its own", flush=True
        )
        os._exit(0)
    os.wait()


def watch(name: str, nlp: Language, word: Callable[[], str], tokens: int) -> None:
    """A memory zone keeps spaCy's own vocabulary from growing."""
    before, sizes = megabytes(), []
    for _ in range(10):
        for _ in range(tokens // 100_000):
            with nlp.memory_zone():
                list(nlp.pipe(Doc(nlp.vocab, words=[word() for _ in range(100)]) for _ in range(100)))
        sizes.append(f"{megabytes() - before:+.0f}")
    print(f"{name}, MB after each tenth of {tokens:,} tokens: {' '.join(sizes)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-g", "--grammar", default="fi")
    parser.add_argument("--tokens", type=int, default=10_000_000)
    args = parser.parse_args()
    words, chance, nlp = distinct_words(20_000), random.Random(0), spacy.blank("fi")
    runs = [subprocess.check_output([sys.executable, "-c", LOADING, args.grammar]).split() for _ in range(4)]
    importing, loading = (min(map(float, times)) for times in zip(*runs, strict=True))
    print(
        f"add_pipe and a first sentence: {loading:.3f} s, {loading / importing:.2f} × import spacy's {importing:.3f} s"
    )
    total = megabytes()
    nlp.add_pipe("twolevel", config={"grammar": args.grammar})
    nlp("Ladoin halot pinoon.")
    print(f"memory added: {megabytes() - total:.0f} MB")
    watch_a_fork(nlp, words[:1000])
    watch("20,000 words", nlp, lambda: chance.choice(words), args.tokens)
    watch("every word new", nlp, lambda: "-".join(chance.sample(words, 2)), args.tokens // 20)


if __name__ == "__main__":
    main()
