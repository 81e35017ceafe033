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
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="the compiled file to write")
    parser.add_argument("--write-steps", type=Path, metavar="FILE", help="write a checkout's steps as a grammar.toml")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    args.grammar = [*args.sources, *(args.grammar or [])]
    if not args.grammar:
        raise TwolevelError("name the grammar to compile: a built-in name, a folder or source files")
    if not args.output and not args.write_steps:
        raise TwolevelError("name the compiled file to write with -o/--output")
    check_outputs(grammar_files(args), [path for path in (args.output, args.write_steps) if path])
    sources, lexicons = locate(args.grammar, args.resolve, args.compiler), list(map(Path, args.lexicon))
    if args.write_steps:
        if not sources.checkout:
            raise TwolevelError("--write-steps needs an Apertium or GiellaLT checkout that has no grammar.toml yet")
        write_bytes(args.write_steps, sources.checkout.toml(args.write_steps.parent).encode())
    if not args.output:
        sources.report_checkout()
        return 0
    with progress_bar(always=True):
        compiled = compile_sources(sources) if sources.files or not sources.compiled else load_grammar(sources.compiled)
        compiled = with_lexicons(compiled, lexicons).composed()
        content = finished(compiled)
    write_bytes(args.output, content)
    automaton = compiled.machine.automaton
    size = f"{automaton.state_count:,} states, {automaton.arc_count:,} arcs"
    contents = "an automaton for each rule" if compiled.uncomposed else size
    print(f"{args.output}: {contents}, {len(content):,} bytes", file=sys.stderr)
    return 0
