"""twolevel review: a local page on which to correct a corpus and to try a grammar."""

import argparse
import gc
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from spacy_twolevel.atomic import is_stream
from spacy_twolevel.cli.annotate import add_doubt_option
from spacy_twolevel.cli.options import (
    add_grammar_options,
    add_tagging_options,
    grammar_files,
    grammar_source,
    load_morphology,
    tagging_options,
)
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.cli.values import whole_number
from spacy_twolevel.corpus.compression import split_suffix
from spacy_twolevel.corpus.settings import format_of
from spacy_twolevel.errors import Position, TwolevelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="CoNLL-U, corrected in place; without it, only the playground",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="keep the corrections here, and FILE as it is")
    parser.add_argument(
        "--words", type=Path, metavar="LIST", help="where new words go (default: FILE's name, .words.tsv)"
    )
    add_grammar_options(parser)
    add_tagging_options(parser)
    add_doubt_option(parser)
    parser.add_argument(
        "--port", type=whole_number(0, 65535), default=0, metavar="N", help="on 127.0.0.1 (default: any that is free)"
    )
    parser.add_argument(
        "--no-validate", action="store_true", help="allow features and edits that UD's validator would refuse"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")


def run(args: argparse.Namespace) -> int:
    from spacy_twolevel.corpus.pipeline import Pipeline
    from spacy_twolevel.review.calls import page_calls
    from spacy_twolevel.review.corpus_file import CorpusFile
    from spacy_twolevel.review.server import ReviewServer

    def load(word_list: Path | None) -> Pipeline:
        lexicons = [*args.lexicon, str(word_list)] if word_list else args.lexicon
        return Pipeline(
            load_morphology(argparse.Namespace(**{**vars(args), "lexicon": lexicons})), tagging_options(args)
        )

    corpus, word_list = None, args.words
    if args.file:
        target = args.output or args.file
        for path in (args.file, target):
            if is_stream(path) or format_of(path) in ("spacy", "jsonl", "cg3") or split_suffix(path.name)[1]:
                cause = "review needs a CoNLL-U file that is not zipped; twolevel annotate -o NAME.conllu makes one"
                raise TwolevelError(cause, Position(str(path)))
        word_list = word_list or target.with_suffix(".words.tsv")
        check_outputs(grammar_files(args), [target])
        check_outputs([args.file, target], [word_list])
        corpus = CorpusFile(args.file, target)
    elif args.output:
        raise TwolevelError("-o keeps the corrections of a file; name the file to review")
    grammar = " + ".join(Path(name).name or name for name in grammar_source(args))
    with progress_bar(), _without_collecting():
        calls = page_calls(corpus, load, grammar, word_list, args.doubtful_below, not args.no_validate)
    with ReviewServer(args.port, calls) as server:
        print(server.url, flush=True)
        saving = f"Each decision is saved to {corpus.path} at once. " if corpus else ""
        print(f"Open {server.url} in a browser. {saving}Ctrl-C stops.", file=sys.stderr)
        if not args.no_browser and sys.stderr.isatty():
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        try:
            with suppress(KeyboardInterrupt):
                server.serve_forever()
        finally:
            server.lock.acquire()  # Lets a decision that is being written finish.
            if corpus:
                corpus.save()
    return 0


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The collector would walk the corpus again and again as it is read, and later keep a decision waiting."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect()
        gc.freeze()
        gc.enable()
