"""twolevel why: what keeps a word out of the language."""

import argparse

from spacy_twolevel.cli.options import add_grammar_options, input_words, load_parts
from spacy_twolevel.explain.why import why


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="WORD", help="words to explain; default: standard input's lines")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    parts = load_parts(args)
    for word in input_words(args.words):
        print(why(word, parts), flush=True)
    return 0
