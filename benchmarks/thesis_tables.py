"""The experiment of chapter 8 of Härkönen's thesis on its own terms, with our Finnish grammar cut to its 1,114 words.

python -m benchmarks.thesis_tables [--bound PAIRS]
"""

import argparse
import gc
import warnings
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from benchmarks.determinization import TOKENS, at_thesis_scale
from benchmarks.measure import running_words
from benchmarks.word_transducers import WordTransducer, determinize, from_arcs, parse, reduce
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SURFACE, TAG, Label, Machine
from spacy_twolevel.automata.orient import relabel
from spacy_twolevel.automata.transducer import ARC_SIZE, LATER_CODES, NEEDS_SIGN, NEXT_CODES, Transducer
from spacy_twolevel.grammar.lexicon import END, Lexicon
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.plan import build_transducer


class Characters(dict[str, str]):
    """One character for each symbol."""

    def __missing__(self, symbol: str) -> str:
        self[symbol] = symbol if len(symbol) <= 1 else chr(0xF0000 + len(self))
        return self[symbol]


def surface_deep(machine: Machine, characters: Characters) -> tuple[list[tuple], list[int]]:
    """What algorithms 6.J and 6.L give, minimized as a same-length transducer. It is unique, so any compiler does."""
    automaton, labels = relabel(machine, lambda label: Label("", label.deep, label.surface), lambda _: False)
    arcs = [
        (state, characters[labels[label].surface], characters[labels[label].deep], target)
        for state in range(automaton.state_count)
        for label, target in automaton.arcs(state)
    ]
    return arcs, [state for state, final in enumerate(automaton.finals) if final]


def deep_tag_arcs(lexicon: Lexicon, characters: Characters) -> Iterator[tuple]:
    """Algorithm 6.I: a chain for each entry, first its stem and then its tags. A lemma is one tag."""
    for name, entries in lexicon.classes.items():
        for number, entry in enumerate(entries):
            runs = groupby(filter(None, entry.tags), key=lambda tag: len(tag) == 1)
            tags = [tag for are_letters, run in runs for tag in (["".join(run)] if are_letters else run)]
            steps = [(characters[deep], "") for deep in entry.deep if deep] + [("", characters[tag]) for tag in tags]
            states = [name, *((name, number, place) for place in range(len(steps))), entry.continuation]
            for source, step, target in zip(states, [*steps, ("", "")], states[1:], strict=False):
                yield source, *step, target


def thesis_transducers(lexicon: Lexicon, machine: Machine) -> dict[str, WordTransducer]:
    characters = Characters()
    (pairs, finals), entries = surface_deep(machine, characters), list(deep_tag_arcs(lexicon, characters))

    def inverted(arcs: list[tuple]) -> list[tuple]:
        return [(source, written, read, target) for source, read, written, target in arcs]

    return {
        "s2d": from_arcs(0, pairs, finals),
        "d2t": from_arcs(lexicon.root, entries, [END]),
        "t2d": from_arcs(lexicon.root, inverted(entries), [END]),
        "d2s": from_arcs(0, inverted(pairs), finals),
    }


def visited_by_thesis(s2d: WordTransducer, d2t: WordTransducer, words: Counter[str]) -> dict[str, int]:
    """A determinized transducer visits one state for each symbol and one to start with, so it need not be built."""
    first, second, first_determinized, second_determinized = 0, 0, 0, 0
    for word, times in words.items():
        deep_forms, visited = parse(s2d, word)
        first += times * visited
        first_determinized += times * (len(word) + 1)
        analyses = [parse(d2t, deep) for deep in deep_forms]
        if not analyses or not all(tags for tags, _ in analyses):
            raise SystemExit(f"the thesis's transducers do not analyze {word!r}")
        second += times * sum(visited for _, visited in analyses)
        second_determinized += times * sum(len(deep) + 1 for deep in deep_forms)
    return {
        "s2d d2t": first + second,
        "s2d d2t*": first + second_determinized,
        "s2d* d2t*": first_determinized + second_determinized,
        "s2t*": first_determinized,
    }


def without_lookahead(transducer: Transducer) -> Transducer:
    arcs = array("i", transducer.arcs)
    arcs[NEXT_CODES::ARC_SIZE] = arcs[LATER_CODES::ARC_SIZE] = array("i", [~NEEDS_SIGN]) * transducer.arc_count
    return transducer._replace(arcs=arcs)


def visited_by_ours(morphology: Engine, plans: list[str], words: list[str]) -> Iterator[list[int]]:
    """For each plan, without look-ahead and with it."""
    machine, settings = morphology.compiled.machine, morphology.compiled.settings
    built = {
        step: build_transducer(machine, settings, step[:3], 200_000_000 * step.endswith("*")).transducer
        for step in {step for plan in plans for step in plan.split()}
    }
    for plan in plans:
        steps = [built[step] for step in plan.split()]
        lookups = [Lookup(machine, SURFACE, each) for each in (list(map(without_lookahead, steps)), steps)]
        for lookup in lookups:
            lookup.apply(words, TAG)
        yield [lookup.visited for lookup in lookups]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--bound", type=int, default=3_000_000, metavar="PAIRS", help="how many pairs the superstates may hold in all"
    )
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    gc.disable()  # Nothing here is cyclic, and there are millions of objects.
    grammar = at_thesis_scale(read_grammar("fi"))
    morphology = Engine.from_grammar(grammar, [])
    transducers = thesis_transducers(grammar.lexicon, morphology.compiled.machine)

    words = running_words(TOKENS, lambda word: morphology.apply("s2t", word))
    theirs = visited_by_thesis(transducers["s2d"], transducers["d2t"], Counter(words))
    rows = [
        [theirs[plan], *ours] for plan, ours in zip(theirs, visited_by_ours(morphology, [*theirs], words), strict=True)
    ]
    print("Table 8.C, states visited for a word\nplan\tthe thesis's way\tminimal\tminimal, looking ahead")
    for plan, row in zip(theirs, rows, strict=True):
        cells = (f"{count / TOKENS:.1f} ({most / count:.1f}×)" for count, most in zip(row, rows[0], strict=True))
        print(plan, *cells, sep="\t")

    inputs = {"s": set(words[:500])}
    inputs["d"] = {deep for word in inputs["s"] for deep in parse(transducers["s2d"], word)[0]}
    inputs["t"] = {tags for deep in inputs["d"] for tags in parse(transducers["d2t"], deep)[0]}
    print("\nTables 8.A and 8.B, states / arcs\ntransducer\tbefore\tdeterminized\treduced")
    for name, transducer in transducers.items():
        determinized = determinize(transducer, args.bound)
        reduced = determinized and reduce(determinized, args.bound)
        for result in filter(None, [determinized, reduced]):
            if any(parse(result, text)[0] != parse(transducer, text)[0] for text in inputs[name[0]]):
                raise SystemExit(f"determinizing has changed what {name} writes")
        print(name, transducer, determinized or "over the bound", reduced or "over the bound", sep="\t", flush=True)


if __name__ == "__main__":
    main()
