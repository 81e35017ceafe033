"""twolevel compile"""

import argparse
import sys
from pathlib import Path

from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.cli.options import add_grammar_options, grammar_files
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.sources import locate
from spacy_twolevel.morphology.loading import compile_sources, finished, with_lexicons
from spacy_twolevel.runtime.storage import load_grammar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="a built-in name, a folder or source files")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help="the compiled file to write")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    args.grammar = [*args.sources, *(args.grammar or [])]
    if not args.grammar:
        raise TwolevelError("name the grammar to compile: a built-in name, a folder or source files")
    check_outputs(grammar_files(args), [args.output])
    sources, lexicons = locate(args.grammar, args.resolve, args.compiler), list(map(Path, args.lexicon))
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
