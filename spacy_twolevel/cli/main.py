"""Picks the subcommand, and turns failures into one-line messages."""

import argparse
import importlib
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn

from spacy_twolevel import __version__
from spacy_twolevel.cli.examples import add_examples
from spacy_twolevel.cli.progress import say
from spacy_twolevel.errors import TwolevelError, TwolevelWarning
from spacy_twolevel.text.decoding import assuming_encoding

COMMANDS = {
    "lemmatize": "give the lemmas of text, a line for a line",
    "analyze": "give the readings of words",
    "suggest": "give the words that misspelled ones may stand for",
    "generate": "give the words for tag forms, or a word's paradigm",
    "inflect": "inflect words, phrases and numbers, or find their base forms",
    "annotate": "annotate text or a corpus",
    "review": "correct an annotated corpus in a browser",
    "evaluate": "score a grammar and its chooser on a treebank",
    "train": "train the chooser on a treebank",
    "words": "show what is assumed of the bare words of a list, as a list to edit",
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


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise TwolevelError(f"{message} (see {self.prog} --help)")


class _Terminated(BaseException):
    """Unwinds the command as Ctrl-C does, so that it removes its drafts."""


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        with _unwinding_on_sigterm(), warnings.catch_warnings():
            warnings.simplefilter("always", TwolevelWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"twolevel: warning: {message}")
            status = _run(list(sys.argv[1:] if argv is None else argv))
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except TwolevelError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("out of memory")
    except OSError as error:
        return _fail(": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
    finally:
        _flush_or_discard()
    return status


def command_parser(name: str) -> argparse.ArgumentParser:
    # An abbreviated flag would stop working when a later release adds a flag that starts the same.
    parser = _Parser(prog=f"twolevel {name}", description=COMMANDS[name], allow_abbrev=False)
    # Only the chosen command is imported: some of the others need spaCy, which is slow to load.
    command = importlib.import_module(f"spacy_twolevel.cli.{name}")
    command.add_arguments(parser)
    parser.add_argument(
        "--encoding", type=_encoding, metavar="NAME", help="of files that are not Unicode (default: Windows-1252)"
    )
    add_examples(parser, name)
    parser.set_defaults(run=command.run)
    return parser


def _run(argv: list[str]) -> int:
    try:
        if not argv or argv[0] not in COMMANDS:
            _overview_parser().parse_args(argv or ["--help"])  # Prints help or the version, or complains.
        args = command_parser(argv[0]).parse_intermixed_args(argv[1:])
    except SystemExit:
        return 0
    with assuming_encoding(args.encoding):
        return args.run(args)


def _overview_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="twolevel", description="Two-level morphology for spaCy.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"twolevel {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, does in COMMANDS.items():
        commands.add_parser(name, help=does)
    return parser


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"{name!r} is unknown; use a name like cp1251, iso-8859-2 or gbk") from None
    return name


def _fail(message: str) -> int:
    with suppress(OSError):
        print(f"twolevel: error: {message}", file=sys.stderr)
    return _BAD_INPUT


def _prepare_streams() -> None:
    for name, mode in [("stdin", "r"), ("stdout", "w"), ("stderr", "w")]:
        if getattr(sys, name) is None:  # It was closed before the start.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _flush_or_discard() -> None:
    """Keep Python from failing once more when it flushes a broken stream at exit."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    command = os.getpid()

    def unwind(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if os.getpid() == command:  # A forked worker has nothing to remove.
            raise _Terminated
        signal.raise_signal(signal.SIGTERM)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    former = signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except _Terminated:
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, former)
