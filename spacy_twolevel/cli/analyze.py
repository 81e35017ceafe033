"""twolevel analyze"""

import argparse
import json
import sys
from dataclasses import asdict

from spacy_twolevel.cli.options import add_grammar_options, input_batches, load_morphology
from spacy_twolevel.cli.results import lookup_lines, table_lines
from spacy_twolevel.runtime.manners import ALONE
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record, tag_forms


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="WORD", help="default: the lines of standard input")
    add_grammar_options(parser)
    parser.add_argument("--guess", action="store_true", help="add guesses for unknown words and names")
    parser.add_argument("--relax", action="store_true", help="read an unknown word as those that it may be meant for")
    parser.add_argument("--json", action="store_true", help="print whole readings, one JSON object a word")


def run(args: argparse.Namespace) -> int:
    morphology = load_morphology(args)
    show = _as_json if args.json else _as_table if sys.stdout.isatty() else _as_lookup
    for words in input_batches(args.words):
        sys.stdout.write("".join(map(show, words, morphology.records(words, args.guess, ALONE * args.relax))))
    return 0


def _as_lookup(word: str, record: str) -> str:
    return lookup_lines(word, tag_forms(record).items())


def _as_json(word: str, record: str) -> str:
    return json.dumps({"word": word, "readings": list(map(asdict, parse_record(record)))}, ensure_ascii=False) + "\n"


def _note(reading: Reading) -> str:
    return f"for {reading.standard}" if reading.relaxed else "guess" * reading.guessed


def _as_table(word: str, record: str) -> str:
    rows = [
        [found.lemma, found.pos, found.feats, found.tags, found.deep, f"{found.weight:.1f}", _note(found)]
        for found in parse_record(record)
    ]
    lines = table_lines(rows).splitlines() or ["no reading"]
    return "".join([f"{word}\n", *(f"  {line}\n" for line in lines)])
