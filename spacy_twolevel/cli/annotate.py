"""twolevel annotate: text or corpora in, an annotated corpus out."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING

from spacy_twolevel.atomic import STANDARD_STREAM, is_stream, write_text
from spacy_twolevel.cli.options import (
    add_grammar_options,
    add_tagging_options,
    grammar_files,
    load_morphology,
    tagging_options,
)
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.tables import add_lemma_column, add_table_options, only_table
from spacy_twolevel.cli.values import share, whole_number
from spacy_twolevel.corpus.compression import output_compression
from spacy_twolevel.corpus.read.inputs import open_input
from spacy_twolevel.corpus.run.summary import Summary
from spacy_twolevel.corpus.settings import (
    DETAILS,
    DOUBTFUL_BELOW,
    INPUT_FORMATS,
    OUTPUT_FORMATS,
    TABLE_FORMATS,
    TEXT_FIELD,
    TOKENIZERS,
    RunSettings,
    format_of,
    table_format_of,
)
from spacy_twolevel.errors import Position, TwolevelError

if TYPE_CHECKING:
    from spacy_twolevel.corpus.read.records import Records
    from spacy_twolevel.corpus.run.annotator import Annotator
    from spacy_twolevel.corpus.run.workers import Workers

_SECONDS_BETWEEN_LOG_LINES = 10
_MOST_JOBS = 256
_FORMAT_HELP = "the format (default: by the extension)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="*", metavar="IN", help="files or folders, compressed or not (default: standard input)"
    )
    parser.add_argument(
        "-o",
        "--output",
        default=STANDARD_STREAM,
        metavar="OUT",
        help=".conllu, .spacy, .jsonl, .cg3 or a table; .gz, .bz2, .xz or .zst compresses (default: standard output)",
    )
    add_grammar_options(parser)
    add_tagging_options(parser)

    reading = parser.add_argument_group("input")
    add = reading.add_argument
    add("--from", dest="input_format", choices=INPUT_FORMATS + TABLE_FORMATS, help=_FORMAT_HELP)
    add_table_options(reading, "field of JSON Lines or the column of a table")
    add_tokenizer_option(reading)
    add("--lines", action="store_true", help="end a sentence at every line break")
    add("--overwrite", action="store_true", help="replace the input's lemmas, POS and features without looking at them")
    add("--set-aside", metavar="FILE", help="write bad records here and go on, in place of stopping")

    add = parser.add_argument_group("output").add_argument
    add("--to", dest="output_format", choices=OUTPUT_FORMATS + TABLE_FORMATS, help=_FORMAT_HELP)
    add(
        "--details",
        type=_details,
        metavar="LIST",
        help=f"all, none, or some of {','.join(DETAILS)} (default: none in CoNLL-U, all in other formats)",
    )
    add("--mark-compounds", action="store_true", help="put # between the parts of a compound's lemma")
    add("--no-tree", action="store_true", help="leave HEAD and DEPREL of raw text empty, which UD's validator refuses")
    add("--unknown", metavar="FILE", help="write the unknown words with their counts, for twolevel induce")
    add("-q", "--quiet", action="store_true", help="show no progress and no summary")

    confidence = parser.add_argument_group("confidence")
    add = confidence.add_argument
    add("--min-confidence", type=share, default=0.0, metavar="P", help="drop sentences that have a token below P")
    add_doubt_option(confidence)
    add("--blank-doubtful", action="store_true", help="leave doubtful tokens unannotated")

    add = parser.add_argument_group("workers").add_mutually_exclusive_group().add_argument
    add("-j", "--jobs", type=whole_number(1, _MOST_JOBS), default=1, metavar="N", help="use N processes (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="use the workers of a Dask cluster")


def add_tokenizer_option(parser: argparse._ActionsContainer) -> None:
    meaning = "what cuts raw text: spaCy, or the grammar, which is faster and follows the treebanks (default: spacy)"
    parser.add_argument("--tokenizer", choices=TOKENIZERS, default=TOKENIZERS[0], help=meaning)


def add_doubt_option(parser: argparse._ActionsContainer) -> None:
    meaning = f"the confidence under which a token is doubtful (default: {DOUBTFUL_BELOW})"
    parser.add_argument("--doubtful-below", type=share, default=DOUBTFUL_BELOW, metavar="P", help=meaning)


def run(args: argparse.Namespace) -> int:
    settings = _settings(args)
    # Imported late, so that help and mistakes in the options don't wait for the tagger.
    from spacy_twolevel.corpus.read.records import Records
    from spacy_twolevel.corpus.run.annotator import Annotator
    from spacy_twolevel.corpus.run.job import lemma_cells, run_annotation

    records = Records(args.inputs or [STANDARD_STREAM], args.input_format, args.text_field)
    check_outputs([*records.files, *grammar_files(args)], [args.output, args.set_aside, args.unknown])
    annotator = Annotator(load_morphology(args), settings, tagging_options(args))
    with _workers(annotator, args) as workers, _progress(records, args.quiet) as watch:
        if settings.format == "lemmas":
            summary = Summary()
            with open_input(only_table(records.files)) as opened:
                add_lemma_column(opened, args, lambda texts: lemma_cells(texts, workers, summary, watch))
        else:
            summary = run_annotation(records, annotator, workers, args.output, args.set_aside, watch)
    if args.unknown:
        write_text(args.unknown, "".join(f"{word}\t{count}\n" for word, count in summary.commonest_unknown()))
    if not args.quiet:
        sys.stdout.flush()
        print(summary, file=sys.stderr)
    return 0


def _settings(args: argparse.Namespace) -> RunSettings:
    format = args.output_format or format_of(args.output) or table_format_of(args.output)
    if not format and is_stream(args.output):
        format = "conllu"
    if format not in OUTPUT_FORMATS + TABLE_FORMATS:
        choices = ", ".join(f".{name}" for name in OUTPUT_FORMATS + TABLE_FORMATS)
        raise TwolevelError(f"the output's name must end in one of {choices}; or give --to", Position(args.output))
    compression = output_compression(args.output)
    if compression and format == "spacy":
        raise TwolevelError(f"a DocBin is compressed already; leave out {compression}", Position(args.output))
    if format in TABLE_FORMATS:
        if args.set_aside:
            raise TwolevelError("a table is written back with all its rows; leave out --set-aside")
        format, compression = "lemmas", ""  # The workers give only the new column.
    usual_details = () if format == "conllu" else DETAILS
    return RunSettings(
        format=format,
        compression=compression,
        text_field=TEXT_FIELD if args.text_field is None else args.text_field,
        tokenizer=args.tokenizer,
        lines=args.lines,
        overwrite=args.overwrite,
        details=usual_details if args.details is None else args.details,
        mark_compounds=args.mark_compounds,
        placeholder_tree=not args.no_tree,
        min_confidence=args.min_confidence,
        doubtful_below=args.doubtful_below,
        blank_doubtful=args.blank_doubtful,
    )


def _workers(annotator: "Annotator", args: argparse.Namespace) -> AbstractContextManager["Workers"]:
    from spacy_twolevel.corpus.run.workers import local_workers

    if args.scheduler is None:
        return local_workers(annotator, args.jobs)
    try:
        from spacy_twolevel.corpus.run.cluster import cluster_workers
    except ImportError:
        raise TwolevelError("--scheduler needs Dask: install spacy-twolevel with its extra, [cluster]") from None
    return cluster_workers(annotator, args.scheduler)


@contextmanager
def _progress(records: "Records", quiet: bool) -> Iterator[Callable[[Summary], None]]:
    """A bar on a terminal; in a log, a line now and then."""
    logged_at = time.monotonic()

    def log(summary: Summary) -> None:
        nonlocal logged_at
        if not quiet and time.monotonic() - logged_at >= _SECONDS_BETWEEN_LOG_LINES:
            source = f" from {records.bytes_read:,} bytes" if records.bytes_read else ""
            print(f"{summary.tokens:,} tokens{source}", file=sys.stderr)
            logged_at = time.monotonic()

    if quiet or not sys.stderr.isatty():
        yield log
        return
    from tqdm import tqdm

    with tqdm(total=records.size, unit="B", unit_scale=True, leave=False) as bar:

        def show(summary: Summary) -> None:
            bar.set_postfix_str(f"{summary.tokens:,} tokens", refresh=not records.bytes_read)
            bar.update(records.bytes_read - bar.n)

        yield show


def _details(text: str) -> tuple[str, ...]:
    names = {"all": DETAILS, "none": ()}.get(text, tuple(name.strip() for name in text.split(",")))
    if not set(names) <= set(DETAILS):
        raise argparse.ArgumentTypeError(f"expected all, none, or some of {','.join(DETAILS)}, not {text!r}")
    return names
