"""All readings of 200,000 distinct words as strings, against Voikko and hfst-optimized-lookup on our transducer."""

import argparse
import tempfile
from pathlib import Path

import libvoikko
from hfst_optimized_lookup import TransducerFile

from benchmarks.grammar_words import drawn_words, words_of_text
from benchmarks.measure import best_seconds, distinct_words, run, write_lines
from spacy_twolevel.export.att import att_text
from spacy_twolevel.export.projection import project
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.plan import tapes


def optimized_for_hfst(morphology: Engine, folder: Path) -> Path:
    """Without weights: that is HFST's faster format, and the only one that the Python package reads."""
    text = write_lines(folder / "fi.att", att_text(project(morphology.machine, tapes("s2t"))))
    run("hfst-txt2fst", text, "-o", folder / "fi.hfst")
    run("hfst-fst2fst", "-O", folder / "fi.hfst", "-o", folder / "fi.hfstol")
    return folder / "fi.hfstol"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-g", "--grammar", default="fi")
    parser.add_argument("--words", type=int, default=200_000)
    parser.add_argument("--text", type=Path, help="take the words from this text")
    args = parser.parse_args()
    morphology = Engine.load(args.grammar)
    is_finnish = morphology.settings.language == "fi"
    if args.text:
        words = words_of_text(args.text, args.words)
    else:
        words = distinct_words(args.words) if is_finnish else drawn_words(morphology.machine, args.words)
    voikko = libvoikko.Voikko("fi") if is_finnish else None
    with tempfile.TemporaryDirectory() as folder:
        optimized = optimized_for_hfst(morphology, Path(folder))
        word_file, hfst = write_lines(Path(folder, "words"), words), TransducerFile(optimized)
        sample = words[:2_000]
        ours = morphology.apply_all("s2t", sample)
        agreeing = sum(set(hfst.lookup(word)) == set(tags) for word, tags in zip(sample, ours, strict=True))
        print(f"HFST gives the same readings for {agreeing} of {len(sample)} words; {sum(map(bool, ours))} have some")
        times = best_seconds(
            {
                "apply_all": lambda: morphology.apply_all("s2t", words),
                "apply, a word at a time": lambda: [morphology.apply("s2t", word) for word in words],
                "analyze, a word at a time": lambda: [morphology.analyze(word) for word in words],
                "hfst-optimized-lookup, Python": lambda: [hfst.lookup(word) for word in words],
                "hfst-optimized-lookup, command": lambda: run(
                    "hfst-optimized-lookup", "-q", optimized, stdin=word_file
                ),
            }
            | ({"Voikko": lambda: [voikko.analyze(word) for word in words]} if voikko else {})
        )
    print("lookup\twords/s\ttime ÷ apply_all's")
    for name, took in times.items():
        print(f"{name}\t{len(words) / took:,.0f}\t{took / times['apply_all']:.1f}")


if __name__ == "__main__":
    main()
