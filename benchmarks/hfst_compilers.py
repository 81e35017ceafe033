"""Times our lexc and twolc compilers against hfst-lexc and hfst-twolc, in CPU seconds.

Without arguments it takes the Finnish rules and a generated lexicon of 100,000 entries.
"""

import argparse
import multiprocessing
import random
import tempfile
import time
import warnings
from pathlib import Path

from benchmarks.measure import run, seconds
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.grammar.readers.lexc import read_lexc
from spacy_twolevel.grammar.readers.twolc import read_twolc

FINNISH_RULES = Path(__file__).parent.parent / "grammars" / "fi" / "rules.twolc"


def write_lexicon(path: Path, size: int) -> Path:
    rng = random.Random(0)
    syllables = [onset + vowel for onset in "hjklmnprstv" for vowel in "aeiouyäö"]
    stems = ("".join(rng.choices(syllables, k=rng.randint(2, 5))) for _ in range(size))
    entries = (f'{stem}+N:{stem}{{A}} Number "weight: {rng.randint(1, 20)}" ;' for stem in stems)
    lines = ["Multichar_Symbols +N +Sg +Pl {A}", "LEXICON Root", *entries, "LEXICON Number", "+Sg:0 # ;", "+Pl:t # ;"]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def our_seconds(source: Path) -> float:
    warnings.simplefilter("ignore")
    start = time.process_time()
    if source.suffix == ".lexc":
        compile_lexicon(expand_expressions(read_lexc([source])))
    else:
        compile_rules(read_twolc(source))
    return time.process_time() - start


def hfst_seconds(source: Path, output: Path) -> float:
    program = "hfst-lexc" if source.suffix == ".lexc" else "hfst-twolc"
    return seconds(lambda: run(program, "-q", source, "-o", output))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path, help="lexc and twolc files")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print("source\tours\tHFST\tHFST / ours")
        for source in args.sources or [FINNISH_RULES, write_lexicon(Path(folder, "generated.lexc"), 100_000)]:
            # A new process, so that nothing is remembered from the file before.
            with multiprocessing.Pool(1) as pool:
                ours = pool.apply(our_seconds, [source])
            theirs = hfst_seconds(source, Path(folder, "output.hfst"))
            print(f"{source.name}\t{ours:.2f}\t{theirs:.2f}\t{theirs / ours:.1f}", flush=True)


if __name__ == "__main__":
    main()
