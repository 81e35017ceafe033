"""From raw strings to lists of lemma strings, against the peers, each run in a new process."""

import argparse
import gzip
import json
import re
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle
from pathlib import Path

FIRST_TEXT = "Ladoin halot pinoon."
TOKEN = re.compile(r"\w+(?:[-:]\w+)*|\S")
PAIRS = [("Lemmatizer", "simplemma"), ("Lemmatizer, relax=False", "simplemma"), ("load", "spacy.blank")]


def make_tool(name: str) -> Callable[[Iterable[str]], Iterable[list[str]]]:
    if name.startswith("Lemmatizer"):
        from spacy_twolevel import Lemmatizer

        return Lemmatizer.load("fi", relax=name == "Lemmatizer").pipe
    if name == "simplemma":
        import simplemma

        return lambda texts: (simplemma.text_lemmatizer(text, "fi") for text in texts)
    if name == "load":
        import spacy_twolevel

        nlp = spacy_twolevel.load("fi")
        return lambda texts: ([token.lemma_ for token in doc] for doc in nlp.pipe(texts))
    import spacy

    blank = spacy.blank("fi")
    return lambda texts: ([token.text for token in doc] for doc in blank.pipe(texts))


def read_texts(paths: Iterable[Path], tokens: int) -> Iterator[str]:
    """The first lines of each file, up to this many tokens of each."""
    for path in paths:
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            count = 0
            while count < tokens and (line := next(lines, None)) is not None:
                count += len(TOKEN.findall(line))
                yield line.strip()


def measure(name: str, paths: list[Path], tokens: int) -> None:
    """Runs in the new process, and prints CPU seconds."""
    lemmatize = make_tool(name)
    list(lemmatize([FIRST_TEXT]))
    start_up = time.process_time()
    texts = list(read_texts(paths, tokens // len(paths)))
    start = time.process_time()
    results = list(lemmatize(texts))
    print(json.dumps([start_up, time.process_time() - start, sum(map(len, results))]))


def compare(paths: list[Path], tokens: int, rounds: int, pairs: list[tuple[str, str]]) -> None:
    def run(name: str) -> list[float]:
        command = [sys.executable, "-m", __spec__.name, "--measure", name, "--tokens", str(tokens), "--", *paths]
        return json.loads(subprocess.check_output(command))

    for ours, theirs in pairs:
        runs = [(run(ours), run(theirs)) for _ in range(rounds)]
        ratios = [peer[1] / own[1] for own, peer in runs]
        speed = statistics.median(own[2] / own[1] for own, _ in runs)
        starts = [min(pair[side][0] for pair in runs) for side in (0, 1)]
        print(
            "+".join(path.name.partition(".")[0] for path in paths),
            f"{runs[0][0][2]:,} tokens: {ours} {speed:,.0f}/s,",
            f"{statistics.median(ratios):.2f} × {theirs} ({min(ratios):.2f} to {max(ratios):.2f});",
            f"to the first lemma {starts[0]:.2f} s against {starts[1]:.2f} s",
            flush=True,
        )


def watch_memory(paths: list[Path]) -> None:
    lemmatize, peaks, count = make_tool("Lemmatizer"), [], 0
    for lemmas in lemmatize(read_texts(cycle(paths), 10**9)):
        count += len(lemmas)
        if count >= 1_000_000 * (len(peaks) + 1):
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
            if len(peaks) == 10:
                break
    print("peak MB after each million tokens:", *peaks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", type=Path, help="gzipped text, a paragraph a line; each gives an equal share"
    )
    parser.add_argument("--tokens", type=int, nargs="+", default=[40_000, 1_000_000])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--each", action="store_true", help="time Lemmatizer on each file by itself")
    parser.add_argument("--only", choices=[ours for ours, _ in PAIRS], help="time one of ours alone")
    parser.add_argument("--memory", action="store_true", help="watch Lemmatizer's memory over ten million tokens")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    args = parser.parse_args()
    paths = args.files or sorted(Path("../shared/data/text").glob("*.txt.gz"))
    if args.measure:
        measure(args.measure, paths, args.tokens[0])
    elif args.memory:
        watch_memory(paths)
    else:
        pairs = [pair for pair in PAIRS if args.only in (None, pair[0])]
        for tokens in args.tokens:
            for group in [[path] for path in paths] if args.each else [paths]:
                compare(group, tokens, args.rounds, PAIRS[:1] if args.each else pairs)


if __name__ == "__main__":
    main()
