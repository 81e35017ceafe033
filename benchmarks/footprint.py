"""Start-up time and memory of the default pipeline. Memory is read from /proc, so this needs Linux."""

import argparse
import importlib
import random
import re
from pathlib import Path
from typing import Any

from benchmarks.measure import distinct_words, seconds

DOC_TOKENS = 1_000


def megabytes() -> tuple[float, float]:
    """Resident in all, and the part of that which is mapped from files, and so shared between processes."""
    status = Path("/proc/self/status").read_text()
    total, shared = (int(re.findall(rf"{field}:\s*(\d+)", status)[0]) / 1000 for field in ("VmRSS", "RssFile"))
    return total, shared


def feed(nlp: Any, words: list[str], tokens: int, all_new: bool) -> None:
    from spacy.tokens import Doc

    rng = random.Random(0)
    for done in range(DOC_TOKENS, tokens + 1, DOC_TOKENS):
        if all_new:
            # The zone keeps spaCy's own vocabulary from growing, so that only our cache is seen.
            with nlp.memory_zone():
                nlp(Doc(nlp.vocab, words=[rng.choice(words) + word for word in rng.choices(words, k=DOC_TOKENS)]))
        else:
            nlp(Doc(nlp.vocab, words=rng.choices(words, k=DOC_TOKENS)))
        if done % (tokens // 5) == 0:
            print(f"{done:,}\t{megabytes()[0]:.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-g", "--grammar", default="fi")
    parser.add_argument("--tokens", type=int, default=10_000_000)
    args = parser.parse_args()
    importing = seconds(lambda: importlib.import_module("spacy"))
    nlp = importlib.import_module("spacy").blank("fi")
    nlp("Tämä lämmittää vain saneistimen.")
    before = megabytes()
    starting = seconds(
        lambda: (nlp.add_pipe("twolevel", config={"grammar": args.grammar}), nlp("Ladoin halot pinoon."))
    )
    total, shared = (after - earlier for after, earlier in zip(megabytes(), before, strict=True))
    print(f"import spacy\t{importing:.2f} s\nadd_pipe and a sentence\t{starting:.2f} s\t{starting / importing:.2f}×")
    print(f"memory added\t{total:.0f} MB\t{shared:.0f} MB of it mapped")
    words = distinct_words(50_000)
    print("tokens of 50,000 words\tMB")
    feed(nlp, words, args.tokens, all_new=False)
    print("tokens, every one new\tMB")
    feed(nlp, words, args.tokens // 10, all_new=True)


if __name__ == "__main__":
    main()
