"""twolevel compile"""

import argparse
import os
import sys
from pathlib import Path

from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.cli.options import add_grammar_options
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.formats.sources import locate
from spacy_twolevel.morphology.loading import compile_sources, finished, with_lexicons
from spacy_twolevel.morphology.storage import load_grammar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="a built-in name, a folder or source files")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    names = [*args.sources, *(args.grammar or [])]
    if not names:
        raise TwolevelError("name the grammar to compile: a built-in name, a folder or source files")
    sources, lexicons = locate(names, args.resolve, args.compiler), list(map(Path, args.lexicon))
    if args.output.exists() and any(
        path.exists() and os.path.samefile(path, args.output) for path in [*sources.paths(), *lexicons]
    ):
        raise TwolevelError("the output would replace one of the grammar's sources", Position(str(args.output)))
    with progress_bar(always=True):
        compiled = compile_sources(sources) if sources.files or not sources.compiled else load_grammar(sources.compiled)
        if lexicons:
            compiled = with_lexicons(compiled, lexicons)
        content = finished(compiled)
    write_bytes(args.output, content)
    automaton = compiled.machine.automaton
    size = f"{automaton.state_count:,} states, {automaton.arc_count:,} arcs"
    contents = "an automaton for each rule" if compiled.uncomposed else size
    print(f"{args.output}: {contents}, {len(content):,} bytes", file=sys.stderr)
    return 0
