"""`twolevel induce`: entries for the words that a grammar lacks."""

import argparse
import sys
from collections import Counter
from contextlib import nullcontext
from typing import TYPE_CHECKING

from spacy_twolevel.atomic import write_text
from spacy_twolevel.cli.options import add_grammar_options, grammar_files, load_grammar, load_morphology
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.cli.values import share, whole_number
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_lines

if TYPE_CHECKING:
    from spacy_twolevel.learning.induction.proposals import Proposal

_HEADER = "lemma\tpos\tclass\tweight\tconfidence\tevidence\talternative"
_SHOWN_FORMS = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="*", metavar="FILE", help="text, or a form and its count a line; default: standard input"
    )
    layout = parser.add_mutually_exclusive_group()
    layout.add_argument("--text", action="store_true", help="read running text, even if it looks like a table")
    layout.add_argument("--columns", type=_two_columns, metavar="FORM,COUNT", help="a table's, by heading or number")
    add_grammar_options(parser)
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help="default: standard output")
    parser.add_argument(
        "--min-forms", type=whole_number(1), default=1, metavar="N", help="distinct forms that an entry needs"
    )
    parser.add_argument("--min-confidence", type=share, default=0.0, metavar="P", help="from 0 to 1")
    parser.add_argument("--caseless", action="store_true", help="the input has lost its capitals, names included")


def run(args: argparse.Namespace) -> int:
    from spacy_twolevel.compiler.implied_classes import with_classes
    from spacy_twolevel.learning.induction.models import OpenGrammar
    from spacy_twolevel.learning.induction.proposals import induce

    check_outputs([*(args.inputs or ["-"]), *grammar_files(args)], [args.output])
    counts = _read(args)
    sources, morphology = with_classes(load_grammar(args)), load_morphology(args)
    if not (sources.lexicon and sources.classes):
        raise TwolevelError("the grammar has no open classes: name those of stems as [guesser] classes in grammar.toml")
    words = morphology.compiled.vocabulary().words if morphology.compiled.vocabulary else []
    with progress_bar():
        grammar = OpenGrammar(sources.lexicon, sources.classes, words, morphology.parts().rules, morphology.settings)
        found = induce(counts, grammar, morphology.machine, args.min_forms, args.caseless)
    rows = [_row(proposal) for proposal in found if proposal.confidence >= args.min_confidence]
    table = "".join(line + "\n" for line in [_HEADER, *rows])
    write_text(args.output, table)
    print(f"Entries proposed: {len(rows):,}, from {len(counts):,} distinct forms.", file=sys.stderr)
    return 0


def _two_columns(text: str) -> list[str]:
    if text.count(",") != 1:
        raise argparse.ArgumentTypeError(f"name two columns, as in word,freq or 1,3, not {text!r}")
    return text.split(",")


def _read(args: argparse.Namespace) -> Counter[str]:
    from spacy_twolevel.learning.induction.counts import count_words, read_counts

    counts: Counter[str] = Counter()
    for path in args.inputs or ["-"]:
        name = "<stdin>" if path == "-" else path
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
                lines = read_lines(stream, name)
                counts.update(count_words(lines) if args.text else read_counts(lines, name, args.columns or ()))
        except OSError as error:
            raise TwolevelError(f"cannot read: {error.strerror}", Position(name)) from None
    return counts


def _row(proposal: "Proposal") -> str:
    evidence = " ".join(f"{form}:{count:g}" for form, count in list(proposal.forms.items())[:_SHOWN_FORMS])
    alternative = " ".join(part for lemma, kind, _ in proposal.rivals[:1] for part in (lemma, *kind) if part)
    figures = f"{proposal.weight:g}", f"{proposal.confidence:.2f}"
    return "\t".join([proposal.lemma, *proposal.kind, *figures, evidence, alternative])
