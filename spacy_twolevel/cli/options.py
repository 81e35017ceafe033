"""Options that several commands share, and the loading of what they name."""

import argparse
import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from spacy_twolevel.grammar.model import COMPILERS, Grammar
from spacy_twolevel.text.decoding import read_blocks, read_lines

if TYPE_CHECKING:
    from spacy_twolevel.grammar.readers.sources import Sources
    from spacy_twolevel.morphology.engine import Engine
    from spacy_twolevel.runtime.compiled_grammar import Parts
    from spacy_twolevel.tagger.options import Options

DEFAULT_GRAMMAR = "fi"


def add_grammar_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("grammar").add_argument
    add(
        "-g",
        "--grammar",
        action="append",
        help=f"a built-in name, a folder, a compiled file or a source file; repeatable (default: {DEFAULT_GRAMMAR})",
    )
    add("-l", "--lexicon", action="append", default=[], metavar="FILE", help="a word list to add; repeatable")
    add("--resolve", action="store_true", help="resolve left-arrow conflicts between rules")
    add("--compiler", choices=COMPILERS, help="how lexicon and rules are combined (default: the grammar's, or walk)")


def add_tagging_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("choosing").add_argument
    add("-c", "--corrections", action="append", default=[], metavar="FILE", help="a table of corrections; repeatable")
    add("--no-relax", action="store_true", help="read every word as it is spelled, however untidy the text")


def tagging_options(args: argparse.Namespace, **config: object) -> "Options":
    from spacy_twolevel.tagger.options import Options

    return Options.parse({"relax": not args.no_relax, **config})


def grammar_source(args: argparse.Namespace) -> list[str]:
    return args.grammar or [DEFAULT_GRAMMAR]


def _sources(args: argparse.Namespace) -> "Sources":
    from spacy_twolevel.grammar.readers.sources import locate

    return locate(grammar_source(args), args.resolve, args.compiler)


def grammar_files(args: argparse.Namespace) -> list[Path]:
    """Every file that the grammar options lead to."""
    sources, users = _sources(args), [*args.lexicon, *getattr(args, "corrections", [])]
    return [*sources.paths(), *filter(None, [sources.compiled]), *map(Path, users)]


def load_grammar(args: argparse.Namespace) -> Grammar:
    """The grammar as read from its sources, uncompiled."""
    return _sources(args).read()


def load_morphology(args: argparse.Namespace) -> "Engine":
    from spacy_twolevel.cli.progress import progress_bar
    from spacy_twolevel.morphology.engine import Engine

    with progress_bar():
        engine = Engine.load(grammar_source(args), lexicons=args.lexicon, resolve=args.resolve, compiler=args.compiler)
    return engine.with_corrections(getattr(args, "corrections", []))


def load_parts(args: argparse.Namespace) -> "Parts":
    """Lexicon and rules with nothing composed, so that an edit can be tried at once."""
    from spacy_twolevel.compiler.build import prepare
    from spacy_twolevel.grammar.readers.word_list import read_words
    from spacy_twolevel.morphology.engine import Engine

    sources = _sources(args)
    if sources.compiled:
        return Engine.load(sources.compiled, lexicons=args.lexicon).parts()
    if sources.checkout or (sources.config and "steps" in sources.config.values):
        return load_morphology(args).parts()
    words = [word for path in args.lexicon for word in read_words(path)]
    # The class of a bare word is guessed by the composed grammar.
    return load_morphology(args).parts() if any(word.is_bare for word in words) else prepare(sources.read(), words)


def input_words(words: Sequence[str]) -> Iterator[str]:
    """The words given as arguments, or else the lines of standard input."""
    return filter(None, input_lines(words))


def input_lines(words: Sequence[str]) -> Iterator[str]:
    """The same with blank lines, for commands that answer every line."""
    return chain.from_iterable(input_batches(words))


def input_batches(words: Sequence[str]) -> Iterator[list[str]]:
    """Those lines, as many at a time as have arrived. Answers are flushed before more is waited for."""
    for lines in [map(_decoded, words)] if words else read_blocks(sys.stdin.buffer, "<stdin>"):
        yield list(map(str.strip, lines))
        sys.stdout.flush()


def _decoded(argument: str) -> str:
    """Python leaves the bytes that the locale cannot decode as surrogates."""
    if not re.search("[\udc80-\udcff]", argument):
        return argument
    return " ".join(read_lines(io.BytesIO(os.fsencode(argument)), "<arguments>"))
