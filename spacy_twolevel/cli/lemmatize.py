"""twolevel lemmatize: text in, lemmas out, a line for a line; or a table in, and out with a column of lemmas."""

import argparse
from collections.abc import Iterator

from spacy_twolevel.atomic import STANDARD_STREAM, atomic_writer, is_stream, writing
from spacy_twolevel.cli.options import (
    add_grammar_options,
    add_tagging_options,
    grammar_files,
    load_morphology,
    tagging_options,
)
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.tables import add_lemma_column, add_table_options, only_table
from spacy_twolevel.corpus.compression import compressing, output_compression
from spacy_twolevel.corpus.read.arriving import arriving_lines
from spacy_twolevel.corpus.read.inputs import list_files, open_input
from spacy_twolevel.corpus.settings import TABLE_FORMATS, table_format_of
from spacy_twolevel.corpus.write.lines import json_line
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.lemmatizer.lemmatizer import Lemmatizer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="IN", help="text files, folders or a table (default: standard input)")
    meaning = "add .gz, .bz2, .xz or .zst to compress (default: standard output)"
    add("-o", "--output", default=STANDARD_STREAM, metavar="OUT", help=meaning)
    add("-s", "--separator", default=" ", metavar="TEXT", help="what parts the lemmas of a line (default: a space)")
    add("--from", dest="input_format", choices=("text", *TABLE_FORMATS), help="the format (default: by the extension)")
    add("--to", dest="output_format", choices=TABLE_FORMATS, help="that of a table (default: by the extension)")
    add("--terms", action="store_true", help="print each line's terms for a search index instead, as a JSON list")
    add("--bases", action="store_true", help="print the terms, and among them the words that lemmas are derived from")
    add_table_options(parser, "column of a table")
    add_grammar_options(parser)
    add_tagging_options(parser)


def run(args: argparse.Namespace) -> int:
    files = [
        file for name in args.inputs or [STANDARD_STREAM] for file in list_files(name, args.input_format or "text")
    ]
    check_outputs([*files, *grammar_files(args)], [args.output])
    compression, join = output_compression(args.output), args.separator.join
    lemmatizer = Lemmatizer(load_morphology(args), tagging_options(args))
    wants_terms = args.terms or args.bases
    if _is_table(args):
        if wants_terms:
            raise TwolevelError("--terms and --bases are for lines of text, and cannot be written to a table")
        with open_input(only_table(files)) as opened:
            add_lemma_column(opened, args, lambda texts: map(join, lemmatizer.pipe(text for text, _ in texts)))
        return 0
    with writing(args.output), atomic_writer(args.output) as file, compressing(file, compression) as output:
        for texts in _arriving_texts(files):
            if wants_terms:
                lines = [_terms(lemmatizer, line, args.bases) for text in texts for line in text.split("\n")]
            else:
                lines = list(map(join, _lemmas_by_line(lemmatizer, texts)))
            output.write("".join([f"{line}\n" for line in lines]).encode())
            if is_stream(args.output):  # Another program may be waiting for the answer before it sends more.
                output.flush()
    return 0


def _terms(lemmatizer: Lemmatizer, line: str, bases: bool) -> str:
    return json_line([term._asdict() for term in lemmatizer.terms(line, bases=bases)])


def _is_table(args: argparse.Namespace) -> bool:
    if args.text_field or args.output_format:
        return True
    names = [*args.inputs, args.output]
    return args.input_format != "text" and bool(args.input_format or any(map(table_format_of, names)))


def _arriving_texts(files: list[str]) -> Iterator[list[str]]:
    for file in files:
        with open_input(file) as opened:
            yield from arriving_lines(opened)


def _lemmas_by_line(lemmatizer: Lemmatizer, texts: list[str]) -> Iterator[list[str]]:
    """A word that goes on over a line end belongs to the line where it starts."""
    single = lemmatizer.pipe([text for text in texts if "\n" not in text])
    for text in texts:
        if "\n" not in text:
            yield next(single)
            continue
        lines: list[list[str]] = [[] for _ in text.split("\n")]
        line = done = 0
        for word in lemmatizer.words(text):
            line, done = line + text.count("\n", done, word.start), word.start
            lines[line].append(word.lemma.replace("\n", ""))
        yield from lines
