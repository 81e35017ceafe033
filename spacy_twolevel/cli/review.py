"""twolevel review: a local page on which to correct a corpus and to try a grammar."""

import argparse
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from spacy_twolevel.cli.annotate import add_doubt_option
from spacy_twolevel.cli.options import add_grammar_options, grammar_source, load_pipeline
from spacy_twolevel.cli.progress import progress_bar

if TYPE_CHECKING:
    from spacy.language import Language


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, help="CoNLL-U, corrected in place; without it, only the playground"
    )
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="keep the corrections here, and FILE as it is")
    parser.add_argument(
        "--words", type=Path, metavar="LIST", help="where new words go (default: FILE's name, .words.tsv)"
    )
    add_grammar_options(parser)
    add_doubt_option(parser)
    parser.add_argument("--port", type=int, default=0, help="on 127.0.0.1 (default: any that is free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")


def run(args: argparse.Namespace) -> int:
    from spacy_twolevel.review.calls import page_calls
    from spacy_twolevel.review.corpus_file import CorpusFile
    from spacy_twolevel.review.server import ReviewServer

    def load(word_list: Path | None) -> "Language":
        lexicons = [*args.lexicon, str(word_list)] if word_list else args.lexicon
        return load_pipeline(argparse.Namespace(**{**vars(args), "lexicon": lexicons}))

    corpus = CorpusFile(args.file, args.output or args.file) if args.file else None
    word_list = args.words or (corpus.path.with_suffix(".words.tsv") if corpus else None)
    grammar = " + ".join(Path(name).name or name for name in grammar_source(args))
    with progress_bar():
        calls = page_calls(corpus, load, grammar, word_list, args.doubtful_below)
    with ReviewServer(args.port, calls) as server:
        print(server.url, flush=True)
        saving = f"Each decision is saved to {corpus.path} at once. " if corpus else ""
        print(f"Open {server.url} in a browser. {saving}Ctrl-C stops.", file=sys.stderr)
        if not args.no_browser and sys.stderr.isatty():
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.serve_forever()
        server.lock.acquire()  # Lets a decision that is being written finish.
    return 0
