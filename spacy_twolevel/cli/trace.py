"""twolevel trace: a parse, step by step."""

import argparse
import shutil

from spacy_twolevel.automata.machine import DEEP, SURFACE, TAG
from spacy_twolevel.cli.options import add_grammar_options, input_words, load_parts
from spacy_twolevel.explain.parser import Parser
from spacy_twolevel.explain.trace import legend, trace
from spacy_twolevel.text.characters import composed

_TAPES = {"surface": SURFACE, "deep": DEEP, "tags": TAG}
_USUAL_WIDTH, _LEAST_WIDTH = 100, 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="WORD", help="forms to parse; default: standard input's lines")
    parser.add_argument("--from", dest="tape", choices=_TAPES, default="surface", help="which form the input is")
    parser.add_argument("--changes", action="store_true", help="show only the rules whose state changes")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    parts = load_parts(args)
    parser = Parser(parts.lexicon, parts.rules)
    room = max(shutil.get_terminal_size((_USUAL_WIDTH, 0)).columns, _LEAST_WIDTH)
    for line in legend(parser, room):
        print(line)
    for word in input_words(args.words):
        print(*trace(parser, composed(word), _TAPES[args.tape], args.changes, room), sep="\n", flush=True)
    return 0
