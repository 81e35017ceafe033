"""`twolevel test`: runs a grammar's examples, and tests its rules on them."""

import argparse
from pathlib import Path

from spacy_twolevel.cli.options import add_grammar_options, grammar_source, load_grammar, load_morphology
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.sources import built_in_names, locate
from spacy_twolevel.learning.findings import Report, Severity, run_examples

_SHOWN = 20
_PREFIXES = {Severity.FAILURE: "FAIL", Severity.WARNING: "warning", Severity.NOTE: "note"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_grammar_options(parser)
    parser.add_argument(
        "examples",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="more files of examples: .pstr, .tsv, .rec, .gen, .pai, .yaml, tests.json",
    )
    parser.add_argument("--strict", action="store_true", help="count warnings as failures")
    parser.add_argument("-v", "--verbose", action="store_true", help="show every string, notes, and each rule's counts")


def run(args: argparse.Namespace) -> int:
    for path in args.examples:
        if path.is_dir() or str(path) in built_in_names():
            raise TwolevelError(f"expected a file of examples; to test that grammar, write -g {path}")
    # Rules in the simplified formalism take their pairs from the pair strings.
    args.grammar = [*grammar_source(args), *(str(path) for path in args.examples if path.suffix.lower() == ".pstr")]
    # A compiled file has no examples and no written rules, but its words can be tested.
    grammar = Grammar() if args.examples and not locate(args.grammar).files else load_grammar(args)
    grammar.examples += args.examples
    with progress_bar():
        report = run_examples(grammar, lambda: load_morphology(args))
    if args.verbose:
        _print_rules(report)
    for severity, heading, details in report.findings:
        if severity is not Severity.NOTE or args.verbose:
            print(f"{_PREFIXES[severity]}: {heading}")
            shown = details if args.verbose else details[:_SHOWN]
            print(*(f"    {detail}" for detail in shown), sep="\n")
            if len(shown) < len(details):
                print(f"    and {len(details) - len(shown)} more, which --verbose shows")
    failing = {Severity.FAILURE, Severity.WARNING} if args.strict else {Severity.FAILURE}
    failures = sum(len(finding.details) for finding in report.findings if finding.severity in failing)
    print(f"{_summary(report)}: {f'{failures} failed' if failures else 'passed'}")
    return 1 if failures else 0


def _print_rules(report: Report) -> None:
    if report.rules:
        print("positive\tnegative\tleft to others\tneeded\trule")
    for rule, result in report.rules:
        needed = "yes" if result.needed else "no"
        print(result.positives, result.negatives, result.left_to_others, needed, rule.name, sep="\t")


def _summary(report: Report) -> str:
    examples = _counted(report.examples, "example")
    if not report.rules:
        return examples
    needed = sum(result.needed for _, result in report.rules)
    return f"{examples}, {_counted(len(report.rules), 'rule')} ({needed} with an example that fails without it)"


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
