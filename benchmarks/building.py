"""Compiling Finnish, against HFST on the same source; adding words; and how the time grows with the lexicon."""

import argparse
import random
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import run, seconds, write_lines
from spacy_twolevel.compiler.build import compile_grammar, full_lexicon
from spacy_twolevel.export.lexc import lexc_text
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.sources import BUILT_IN, locate
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.morphology.loading import compile_sources, finished, with_lexicons
from spacy_twolevel.runtime.storage import load_grammar

RULES = BUILT_IN / "fi" / "rules.twolc"


def compile_with_hfst(lexc: Path) -> None:
    lexicon, rules, composed = (lexc.with_name(name) for name in ("lexicon.hfst", "rules.hfst", "composed.hfst"))
    run("hfst-lexc", "-q", "--encode-weights", lexc, "-o", lexicon)
    run("hfst-twolc", "-q", RULES, "-o", rules)
    run("hfst-compose-intersect", "-q", "--encode-weights", "-1", lexicon, "-2", rules, "-o", composed)
    run("hfst-minimize", "--encode-weights", composed, "-o", lexc.with_name("minimal.hfst"))


def invented(words: list[Word], count: int) -> list[Word]:
    """Real words with made-up syllables before them, which inflect as those do."""
    rng = random.Random(0)
    plain = [word for word in words if word.lemma.islower() and word.lemma.isalpha() and not word.first]
    syllables = [onset + vowel for onset in "hjklmnprstv" for vowel in "ei"]
    return [
        word._replace(lemma="".join(rng.choices(syllables, k=2)) + word.lemma) for word in rng.choices(plain, k=count)
    ]


def compare(grammar: Grammar, folder: Path) -> None:
    lexicon = full_lexicon(grammar)
    assert lexicon
    lexc = write_lines(folder / "fi.lexc", lexc_text(lexicon))
    rows = (f"{word.lemma}\t{word.pos}\t{word.inflection}" for word in invented(grammar.words, 100))
    hundred = write_lines(folder / "hundred.tsv", ["lemma\tpos\tclass", *rows])
    stored = folder / "fi.twolevel"
    times = {
        "HFST: lexc, twolc, compose-intersect, minimize": seconds(lambda: compile_with_hfst(lexc)),
        "ours, the same two files": seconds(lambda: compile_sources(locate([lexc, RULES]))),
        "ours, with word lists, guesser and determinization": seconds(
            lambda: stored.write_bytes(finished(compile_sources(locate("fi"))))
        ),
        "ours, adding 100 words": seconds(lambda: finished(with_lexicons(load_grammar(stored), [hundred]))),
    }
    print("job\tseconds\t÷ HFST")
    for name, took in times.items():
        print(f"{name}\t{took:.1f}\t{took / next(iter(times.values())):.2f}", flush=True)


def scale(grammar: Grammar, sizes: list[int]) -> None:
    print("words\tseconds\t÷ the first")
    without_guesser = replace(grammar.settings, guesser={"readings": 0})
    times = []
    for size in sizes:
        sized = replace(grammar, words=invented(grammar.words, size), settings=without_guesser)
        times.append(seconds(lambda: compile_grammar(sized)))  # noqa: B023
        print(f"{size:,}\t{times[-1]:.1f}\t{times[-1] / times[0]:.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", nargs="+", type=int, metavar="WORDS", help="instead, time lexicons of these sizes")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    grammar = locate("fi").read()
    if args.scale:
        scale(grammar, args.scale)
        return
    with tempfile.TemporaryDirectory() as folder:
        compare(grammar, Path(folder))


if __name__ == "__main__":
    main()
