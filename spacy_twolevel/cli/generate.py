"""twolevel generate"""

import argparse
import json
import sys
from dataclasses import asdict

from spacy_twolevel.cli.options import add_grammar_options, input_batches, load_morphology
from spacy_twolevel.cli.results import lookup_lines, table_lines
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.engine import Engine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="*", metavar="TAGS", help="tag forms; default: the lines of standard input")
    add_grammar_options(parser)
    parser.add_argument("--paradigm", action="store_true", help="take words instead, and print their paradigms")
    parser.add_argument("--json", action="store_true", help="print whole readings, one JSON object an input")


def run(args: argparse.Namespace) -> int:
    morphology = load_morphology(args)
    for inputs in input_batches(args.inputs):
        if args.paradigm:
            for word in filter(None, inputs):
                sys.stdout.write(_paradigm(morphology, word, args.json))
            continue
        for tags, forms in zip(inputs, morphology.run("t2s", inputs, weighted=True), strict=True):
            if args.json:
                words = [form for form, _ in forms]
                readings = [asdict(reading) for word in words for reading in morphology.readings_of(word, tags)]
                print(json.dumps({"tags": tags, "forms": words, "readings": readings}, ensure_ascii=False))
            elif sys.stdout.isatty():
                sys.stdout.write(
                    table_lines([[tags, form, f"{weight:.1f}"] for form, weight in forms] or [[tags, "no form"]])
                )
            else:
                sys.stdout.write(lookup_lines(tags, forms))
    return 0


def _paradigm(morphology: Engine, word: str, as_json: bool) -> str:
    cells = morphology.paradigm(word)
    if not cells:
        raise TwolevelError(f"the grammar does not know {word!r}")
    if as_json:
        listed = [{"reading": asdict(reading), "forms": forms} for reading, forms in cells]
        return json.dumps({"word": word, "paradigm": listed}, ensure_ascii=False) + "\n"
    if sys.stdout.isatty():
        return f"{cells}\n\n"
    return "".join(f"{reading.tags}\t{form}\t{reading.feats}\n" for reading, forms in cells for form in forms) + "\n"
