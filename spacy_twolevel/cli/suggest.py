"""twolevel suggest"""

import argparse
import sys

from spacy_twolevel.cli.options import add_grammar_options, input_lines, load_morphology
from spacy_twolevel.morphology.suggestions import suggest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="WORD", help="default: the lines of standard input")
    add_grammar_options(parser)
    parser.add_argument("-n", "--limit", type=int, default=5, metavar="N", help="the most suggestions (default: 5)")


def run(args: argparse.Namespace) -> int:
    engine = load_morphology(args)
    for word in input_lines(args.words):
        sys.stdout.write("\t".join([word, *(suggest(engine, word, args.limit) if word else ())]) + "\n")
    return 0
