"""twolevel pairs: which pair strings the rules allow."""

import argparse
import sys

from spacy_twolevel.cli.options import add_grammar_options, load_parts
from spacy_twolevel.errors import Position
from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.explain.pairs import objections, read_pair_string
from spacy_twolevel.text.decoding import read_lines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "strings",
        nargs="*",
        metavar="PAIRS",
        help="pair strings such as 'b a:b 0:e b'; default: standard input's lines",
    )
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    rules = Lockstep(load_parts(args).rules)
    source = "<arguments>" if args.strings else "<stdin>"
    # A blank line is the empty pair string, so the output has a line for each line of the input.
    for number, line in enumerate(args.strings or read_lines(sys.stdin.buffer, source), 1):
        found = objections(rules, read_pair_string(line, Position(source, number), rules.symbols))
        print(f"-\t{line}\t{'; '.join(found)}" if found else f"+\t{line}", flush=not args.strings)
    return 0
