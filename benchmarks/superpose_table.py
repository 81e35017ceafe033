"""Table 1 of Yli-Jyrä 2009: each Hunspell dictionary as one context restriction, by SUPERPOSE and by the baseline.

python -m benchmarks.superpose_table [NAME_OR_PATH ...] [--cap SECONDS] [--every N]
"""

import argparse
import multiprocessing
import resource
import tempfile
import time
import warnings
from multiprocessing.connection import Connection
from pathlib import Path

from benchmarks.hunspell_peer import NAMES, dic_path
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.superpose.algorithm import superpose
from spacy_twolevel.compiler.superpose.baseline import double_complement
from spacy_twolevel.compiler.superpose.lexicon import lexicon_restriction, without_class_names
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts
from spacy_twolevel.grammar.readers.folders import beside
from spacy_twolevel.grammar.readers.hunspell.reader import read_dictionary, read_hunspell

COLUMNS = ["", "dic", "aff", "arcs i/o/m", "states i/o/m", "baseline s", "superpose s", "ratio", "µs an arc"]


def row(path: Path, cap: int) -> list[str]:
    affixes, stems = read_dictionary(path)
    counts = [sum(not stem.upper_only for stem in stems), len(affixes.prefixes) + len(affixes.suffixes)]
    restriction, labels = lexicon_restriction(read_hunspell(path).lexicon)
    restriction = restriction._replace(contexts=tuple(map(minimize, restriction.contexts)))
    start = time.process_time()
    output = superpose(restriction)
    seconds = time.process_time() - start
    stages = [restriction.contexts, [output], [without_class_names(output, labels)]]
    arcs = [sum(automaton.arc_count for automaton in stage) for stage in stages]
    states = [sum(automaton.state_count for automaton in stage) for stage in stages]
    baseline, finished = time_baseline(restriction, output, cap)
    at_least = "" if finished else "> "
    return [
        path.stem,
        *(f"{count:,}" for count in counts),
        *(" / ".join(f"{size / 1000:,.0f}" for size in sizes) for sizes in (arcs, states)),
        f"{at_least}{baseline:.0f}",
        f"{seconds:.3f}",
        f"{at_least}{baseline / seconds:,.0f}",
        f"{1e6 * seconds / (arcs[0] + arcs[1]):.2f}",
    ]


def time_baseline(restriction: RestrictionParts, expected: Automaton, cap: int) -> tuple[float, bool]:
    """The CPU time of the baseline, and whether it finished before its time or the memory ran out."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    child = multiprocessing.get_context("fork").Process(target=run_baseline, args=(restriction, cap, sender))
    child.start()
    sender.close()
    try:
        seconds, result = receiver.recv()
    except EOFError:
        child.join()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, False
    child.join()
    if minimize(result) != minimize(expected):
        raise SystemExit("the baseline and SUPERPOSE give different languages")
    return seconds, True


def run_baseline(restriction: RestrictionParts, cap: int, sender: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (cap, cap))
    start = time.process_time()
    result = double_complement(restriction)
    sender.send((time.process_time() - start, result))


def thinned(path: Path, every: int, folder: Path) -> Path:
    """A copy of the dictionary with every nth word."""
    copy = folder / path.name
    copy.write_bytes(b"\n".join(path.read_bytes().split(b"\n")[::every]))
    beside(copy, ".aff").write_bytes(beside(path, ".aff").read_bytes())
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionaries", nargs="*", type=dic_path, default=list(map(dic_path, NAMES)))
    parser.add_argument("--cap", type=int, default=60, help="CPU seconds allowed to the baseline")
    parser.add_argument("--every", type=int, default=1, help="take only every nth word")
    args = parser.parse_args()
    print("Arcs and states are in thousands: input, output and minimized.")
    print("|", " | ".join(COLUMNS), "|\n" + "|---" * len(COLUMNS) + "|")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for path in args.dictionaries:
            print("|", " | ".join(row(thinned(path, args.every, Path(folder)), args.cap)), "|", flush=True)


if __name__ == "__main__":
    main()
