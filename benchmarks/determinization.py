"""The size and speed of each determinization plan, for our Finnish grammar at the thesis's scale and in full."""

import argparse
import warnings
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import running_words
from spacy_twolevel.compiler.build import full_lexicon
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.statistics import ANALYSIS_PLANS, PlanStep, Statistics, plan_name
from spacy_twolevel.runtime.plan import DEFAULT_SIZE_BUDGET, TRANSDUCERS

THESIS_WORDS = 1_114
TOKENS = 50_000

Point = tuple[str, float, float]


def without_cycles(lexicon: Lexicon, boundaries: set[str]) -> Lexicon:
    """No compounds or derivations, and none of the loops that numbers and addresses need."""
    classes: dict[str, list[Entry]] = {}

    def visit(name: str, trail: frozenset[str]) -> None:
        if name not in classes:
            entries = lexicon.classes.get(name, [])
            classes[name] = [e for e in entries if e.continuation not in trail and boundaries.isdisjoint(e.tags)]
            for continuation in dict.fromkeys(entry.continuation for entry in classes[name]):
                visit(continuation, trail | {continuation})

    visit(lexicon.root, frozenset([lexicon.root]))
    return Lexicon(classes, lexicon.root)


def with_commonest_words(grammar: Grammar, count: int) -> Grammar:
    common = sorted((word for word in grammar.words if word.weight), key=lambda word: word.weight)
    return replace(grammar, words=common[:count])


def at_thesis_scale(grammar: Grammar) -> Grammar:
    lexicon = full_lexicon(with_commonest_words(grammar, THESIS_WORDS))
    assert lexicon
    small = without_cycles(lexicon, {*grammar.settings.compound_boundaries, *grammar.settings.derivations})
    return Grammar(small, grammar.rules, settings=replace(grammar.settings, guesser={}))


def report(title: str, morphology: Engine, megabytes: float) -> list[Point]:
    statistics = Statistics(morphology.compiled, round(megabytes * 1e6))
    words = running_words(TOKENS, lambda word: morphology.apply("s2t", word))
    print(f"\n{title}, at most {megabytes:g} MB a transducer\ntransducer\tstates\tarcs\tstates*\tarcs*\twalls")
    for name in TRANSDUCERS:
        sizes = [
            f"{size:,}" for determinized in (False, True) for size in statistics.size(PlanStep(name, determinized))[:2]
        ]
        print(name, *sizes, len(statistics.notes(PlanStep(name, True))), sep="\t", flush=True)
    print("plan\tstates\tMB\tvisited a word\tfewer visited\tmore states\twords/s")
    sizes = [statistics.size(*plan) for plan in ANALYSIS_PLANS]
    rounds = [[statistics.run(plan, words) for plan in ANALYSIS_PLANS] for _ in range(5)]
    points = []
    for plan, size, *runs in zip(ANALYSIS_PLANS, sizes, *rounds, strict=True):
        visited, speed = runs[0].visited, TOKENS / min(run.seconds for run in runs)
        ratios = f"{rounds[0][0].visited / visited:.1f}×\t{size.states / sizes[0].states:.2f}×"
        print(
            f"{plan_name(plan)}\t{size.states:,}\t{size.bytes / 1e6:.1f}",
            f"{visited / TOKENS:.1f}\t{ratios}\t{speed:,.0f}",
            sep="\t",
        )
        points.append((plan_name(plan), size.bytes / 1e6, speed))
    return points


def plot(results: dict[str, list[Point]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (title, points) in zip(figure.subplots(1, len(results)), results.items(), strict=True):
        for name, megabytes, speed in points:
            axes.scatter(megabytes, speed / 1000, color="C1" if name.startswith("s2t") else "C0")
            axes.annotate(name, (megabytes, speed / 1000), xytext=(5, 4), textcoords="offset points")
        axes.margins(0.2)
        axes.set(title=title, xlabel="megabytes (* determinized)", ylabel="thousand words a second", ylim=0, xlim=0)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw size against speed")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    small, full = f"{THESIS_WORDS:,} words, no compounds", "the whole grammar"
    results = {
        small: report(small, Engine.from_grammar(at_thesis_scale(read_grammar("fi")), []), 200),
        full: report(full, Engine.load("fi", []), DEFAULT_SIZE_BUDGET),
    }
    if args.plot:
        plot(results, args.plot)


if __name__ == "__main__":
    main()
