"""The two compilers side by side: CPU time and peak memory for a whole grammar, each in a process of its own.

python -m benchmarks.compilers [GRAMMAR ...] [--compilers walk superpose]
"""

import argparse
import multiprocessing
import resource
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from spacy_twolevel.compiler.build import full_lexicon
from spacy_twolevel.compiler.compose import compose
from spacy_twolevel.compiler.flags import eliminate_flags
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.superpose.grammar import compile_by_superposition
from spacy_twolevel.compiler.superpose.lexicon import superpose_lexicon
from spacy_twolevel.grammar.readers.sources import read_grammar

FINNISH = Path(__file__).parent.parent / "grammars" / "fi"


def measure(path: Path, compiler: str) -> str:
    warnings.simplefilter("ignore")
    clock = [time.process_time()]
    grammar = read_grammar([path])
    classes = full_lexicon(grammar)
    clock.append(time.process_time())
    lexicon = eliminate_flags(compile_lexicon(classes) if compiler == "walk" else superpose_lexicon(classes))
    clock.append(time.process_time())
    if compiler == "walk":
        machine = compose(lexicon, compile_rules(grammar.rules, grammar.resolve))
    else:
        machine = compile_by_superposition(lexicon, grammar.rules, grammar.resolve)
    clock.append(time.process_time())
    seconds = " | ".join(f"{clock[step + 1] - clock[step]:.1f}" for step in range(3))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    size = f"{machine.automaton.state_count:,} | {machine.automaton.arc_count:,}"
    return f"| {path.stem} | {compiler} | {seconds} | {megabytes:,} | {size} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammars", nargs="*", type=Path, default=[FINNISH])
    parser.add_argument("--compilers", nargs="+", choices=["walk", "superpose"], default=["walk", "superpose"])
    args = parser.parse_args()
    print("| grammar | compiler | reading s | lexicon s | rules s | peak MB | states | arcs |\n" + "|---" * 8 + "|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for path in args.grammars:
            for compiler in args.compilers:
                print(pool.submit(measure, path, compiler).result(), flush=True)


if __name__ == "__main__":
    main()
