"""Picks the subcommand, and turns failures into one-line messages."""

import argparse
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from functools import cache

from spacy_twolevel import __version__
from spacy_twolevel.cli.progress import say
from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.formats.text import ENCODING_SETTING

COMMANDS = {
    "analyze": "give the readings of words",
    "generate": "give the words for tag forms, or a word's paradigm",
    "annotate": "annotate text or a corpus",
    "review": "correct an annotated corpus in a browser",
    "evaluate": "score a grammar and its chooser on a treebank",
    "train": "train the chooser on a treebank",
    "induce": "propose lexicon entries for word forms",
    "compile": "compile a grammar into one file",
    "export": "write a grammar in another tool's format",
    "stats": "measure the transducers of each determinization plan",
    "test": "run a grammar's examples",
    "pairs": "check pair strings against the rules",
    "trace": "show a parse step by step",
    "why": "say why a word is refused",
    "learn": "make a grammar from a table of paradigms",
}

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    # A stream that was closed before the start is None.
    sys.stdin, sys.stdout = sys.stdin or io.TextIOWrapper(io.BytesIO()), sys.stdout or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", TwolevelWarning)
            say_once = cache(say)  # A command may load its grammar twice.
            warnings.showwarning = lambda message, *_, **__: say_once(f"twolevel: warning: {message}")
            status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except TwolevelError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("out of memory")
    except OSError as error:
        if not error.filename:
            _discard_output()
        return _fail(": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
    return status


def _run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="twolevel", description="Two-level morphology for spaCy.")
    parser.add_argument("--version", action="version", version=f"twolevel {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    parsers = {name: commands.add_parser(name, help=does, description=does) for name, does in COMMANDS.items()}
    if not argv or argv[0] not in COMMANDS:
        parser.parse_args(argv or ["--help"])  # Prints help, the version or a complaint, and exits.
    # Only the chosen command is imported: some of the others need spaCy, which is slow to load.
    command, subparser = importlib.import_module(f"spacy_twolevel.cli.{argv[0]}"), parsers[argv[0]]
    command.add_arguments(subparser)
    subparser.add_argument("--encoding", type=_encoding, help="of files that are not Unicode (default: Windows-1252)")
    args = subparser.parse_intermixed_args(argv[1:])
    if args.encoding:
        os.environ[ENCODING_SETTING] = args.encoding
    return command.run(args)


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"{name!r} is unknown; use a name like cp1251, iso-8859-2 or gbk") from None
    return name


def _fail(message: str) -> int:
    print(f"twolevel: error: {message}", file=sys.stderr)
    return _BAD_INPUT


def _discard_output() -> None:
    """Keep Python from failing once more when it flushes standard output at exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
