"""twolevel inflect"""

import argparse
import json
import re
import sys

from spacy_twolevel.cli.options import add_grammar_options, input_lines, load_morphology
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.generation.generator import Generator

_WHOLE_NUMBER = re.compile(r"[-−]?\d{1,30}")
_NO_FORM = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="TEXT", help="words or phrases; default: the lines of standard input")
    add("-f", "--feats", action="append", help="such as Case=Ine or Place=To; repeatable; without any, print paradigms")
    add("-p", "--pos", default="", help="the words' part of speech, such as NOUN or VERB")
    add("--all", action="store_true", help="print every form, parted by tabs, and not only the usual one")
    add("--no-guess", action="store_true", help="give no forms for single words that the grammar lacks")
    add("--json", action="store_true", help="print one JSON object an input")
    task = parser.add_mutually_exclusive_group().add_argument
    task("--base", action="store_true", help="print the base form of each phrase instead")
    task("--spell", action="store_true", help="take whole numbers, and write them in words")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    generator, feats = load_morphology(args).generator, "|".join(args.feats or [])
    if cause := generator.labels.fault(args.pos, feats):
        raise TwolevelError(cause)
    if args.base and (args.feats or args.pos):
        raise TwolevelError("--base takes neither --feats nor --pos")
    status = 0
    for text in input_lines(args.inputs):
        if args.feats is None and not args.base and not args.spell:
            sys.stdout.write(_paradigm(generator, text, args) if text else "")
            continue
        forms = _forms(generator, text, feats, args) if text else []
        if text and not forms:
            status = _NO_FORM
            print(f"twolevel: {text!r} has no form {feats}", file=sys.stderr)
        if args.json:
            print(json.dumps({"input": text, "forms": forms}, ensure_ascii=False))
        else:
            print("\t".join(forms if args.all else forms[:1]))
    return status


def _forms(generator: Generator, text: str, feats: str, args: argparse.Namespace) -> list[str]:
    if args.base:
        return [generator.base_form(text)]
    if args.spell:
        digits = "".join(text.split())
        if not _WHOLE_NUMBER.fullmatch(digits):
            raise TwolevelError(f"--spell takes whole numbers, not {text!r}")
        return generator.number_words(int(digits.replace("−", "-")), feats)
    if len(text.split()) > 1:
        return generator.inflect_phrase(text, feats)
    return generator.inflect(text, args.pos, feats, not args.no_guess)


def _paradigm(generator: Generator, word: str, args: argparse.Namespace) -> str:
    cells = generator.paradigm(word, args.pos, not args.no_guess)
    if not cells:
        raise TwolevelError(f"{word!r} has no paradigm; for one form of a phrase, give --feats")
    if args.json:
        listed = [{"lemma": cell.lemma, "pos": cell.pos, "feats": cell.feats, "forms": forms} for cell, forms in cells]
        return json.dumps({"input": word, "paradigm": listed}, ensure_ascii=False) + "\n"
    return f"{cells}\n\n"
