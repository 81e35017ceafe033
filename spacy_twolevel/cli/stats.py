"""twolevel stats"""

import argparse
import json
import sys
from typing import Any

from spacy_twolevel import limits
from spacy_twolevel.cli.options import add_grammar_options, input_words, load_morphology
from spacy_twolevel.cli.results import table_lines
from spacy_twolevel.morphology.statistics import ANALYSIS_PLANS, PlanStep, Statistics, plan_name
from spacy_twolevel.runtime.plan import DEFAULT_SIZE_BUDGET, TRANSDUCERS, Plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="words to count visited states on; default: piped standard input"
    )
    add_grammar_options(parser)
    parser.add_argument(
        "--size-budget",
        type=float,
        default=DEFAULT_SIZE_BUDGET,
        metavar="MB",
        help="how large determinizing may make a transducer (default: %(default)s)",
    )
    parser.add_argument(
        "--reduce", action="store_true", help="also measure each transducer after the reverse-and-determinize reduction"
    )
    parser.add_argument("--json", action="store_true", help="print the figures as one JSON object")


def run(args: argparse.Namespace) -> int:
    budget = Plan.parse([], args.size_budget).byte_budget
    words = list(input_words(args.words)) if args.words or not sys.stdin.isatty() else []
    limits.WORD_LENGTH.check(max(map(len, words), default=0), "a word")
    statistics = Statistics(load_morphology(args).compiled, budget)
    stages = [(False, False), (True, False), *[(True, True)] * args.reduce]
    steps = [PlanStep(name, *stage) for name in TRANSDUCERS for stage in stages]
    transducers = [{"transducer": plan_name([step]), **statistics.size(step)._asdict()} for step in steps]
    plans = [{"plan": plan_name(plan), **statistics.size(*plan)._asdict()} for plan in ANALYSIS_PLANS]
    if words:
        for row, plan in zip(plans, ANALYSIS_PLANS, strict=True):
            row["states_visited"], row["lookup_seconds"] = statistics.run(plan, words)
    notes = {plan_name([step]): statistics.notes(step) for step in steps if step.determinized}
    if args.json:
        print(json.dumps({"transducers": transducers, "plans": plans, "words": len(words), "notes": notes}))
        return 0
    print(_table(transducers), _table(plans), "* determinized on its input", sep="\n")
    if args.reduce:
        print("** reduced: determinized backwards, and then forwards")
    for name, reasons in notes.items():
        for reason in reasons or ["reduced" if name.endswith("**") else "determinized in full"]:
            print(f"{name}: {reason}")
    return 0


def _table(rows: list[dict[str, Any]]) -> str:
    cells = [[f"{value:.3f}" if isinstance(value, float) else str(value) for value in row.values()] for row in rows]
    return table_lines([[heading.replace("_", " ") for heading in rows[0]], *cells])
