"""The three compilers side by side: CPU time and peak memory for a whole grammar, each in a process of its own.

python -m benchmarks.compilers [GRAMMAR[:WORDS] ...] [--compilers walk superpose pyfoma]

`fi:1114` is the grammar with only its 1,114 commonest listed words. Fails if the compilers' machines differ.
"""

import argparse
import hashlib
import multiprocessing
import resource
import time
import warnings
from array import array
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from benchmarks.determinization import with_commonest_words
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.build import compile_grammar
from spacy_twolevel.errors import LimitError
from spacy_twolevel.grammar.model import COMPILERS
from spacy_twolevel.grammar.readers.sources import read_grammar


def language_digest(machine: Machine) -> str:
    """The same for machines with the same paths, however they number their states and labels."""
    used = sorted({machine.labels[label] for label in set(machine.automaton.labels)})
    numbers = {label: number for number, label in enumerate(used, 1)}
    labels = array("i", (numbers[machine.labels[label]] for label in machine.automaton.labels))
    arrays = minimize(machine.automaton._replace(labels=labels))
    return hashlib.sha256(repr(used).encode() + b"".join(map(bytes, arrays))).hexdigest()


def measure(name: str, compiler: str) -> tuple[str, tuple[str, str] | None]:
    """The cost, and the size and digest of the result. Reading the files and the guesser are left out."""
    warnings.simplefilter("ignore")
    source, _, words = name.partition(":")
    grammar = read_grammar(source)
    grammar = with_commonest_words(grammar, int(words)) if words else grammar
    grammar = replace(grammar, compiler=compiler, settings=replace(grammar.settings, guesser={"readings": 0}))
    start = time.process_time()
    try:
        machine = compile_grammar(grammar).machine
    except LimitError:
        return f"refused in {time.process_time() - start:.1f} s", None
    cost = f"{time.process_time() - start:.2f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024:,} MB"
    return cost, (f"{machine.automaton.state_count:,} / {machine.automaton.arc_count:,}", language_digest(machine))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammars", nargs="*", default=["ja", "tl", "en", "fi:1114", "fi"])
    parser.add_argument("--compilers", nargs="+", choices=COMPILERS, default=COMPILERS)
    args = parser.parse_args()
    print("| grammar |", " | ".join(args.compilers), "| states / arcs |\n" + "|---" * (len(args.compilers) + 2) + "|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in args.grammars:
            measured = [pool.submit(measure, name, compiler).result() for compiler in args.compilers]
            results = {result for _, result in measured if result}
            sizes = " or ".join(size for size, _ in results)
            print(f"| {name} |", " | ".join(cost for cost, _ in measured), f"| {sizes} |", flush=True)
            if len(results) > 1:
                raise SystemExit(f"the compilers give different machines for {name}")


if __name__ == "__main__":
    main()
