"""twolevel lemmatize: text in, lemmas out, a line for a line."""

import argparse
import gzip
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any

from spacy_twolevel.atomic import STANDARD_STREAM, atomic_writer, is_stream, writing
from spacy_twolevel.cli.options import (
    add_grammar_options,
    add_tagging_options,
    grammar_files,
    load_morphology,
    tagging_options,
)
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.corpus.read.inputs import list_files, open_input
from spacy_twolevel.lemmatizer.lemmatizer import Lemmatizer
from spacy_twolevel.text.decoding import read_blocks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="IN", help="text files or folders, gzipped or not (default: standard input)")
    add("-o", "--output", default=STANDARD_STREAM, metavar="OUT", help="add .gz to compress (default: standard output)")
    add("-s", "--separator", default=" ", metavar="TEXT", help="what parts the lemmas of a line (default: a space)")
    add_grammar_options(parser)
    add_tagging_options(parser)


def run(args: argparse.Namespace) -> int:
    files = [file for name in args.inputs or [STANDARD_STREAM] for file in list_files(name, "text")]
    check_outputs([*files, *grammar_files(args)], [args.output])
    lemmatizer = Lemmatizer(load_morphology(args), tagging_options(args))
    with writing(args.output), ExitStack() as stack:
        output: IO[bytes] | Any = stack.enter_context(atomic_writer(args.output))
        if args.output.lower().endswith(".gz"):
            output = stack.enter_context(gzip.GzipFile("", "wb", 6, output, mtime=0))
        for lines in _arriving_lines(files):
            output.write("".join([f"{args.separator.join(lemmas)}\n" for lemmas in lemmatizer.pipe(lines)]).encode())
            if is_stream(args.output):  # Another program may be waiting for the answer before it sends more.
                output.flush()
    return 0


def _arriving_lines(files: list[str]) -> Iterator[list[str]]:
    for file in files:
        with open_input(file) as opened:
            yield from map(list, read_blocks(opened.stream, opened.name))
