"""`twolevel learn`: a grammar folder from a paradigm table."""

import argparse
import sys
from pathlib import Path

from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.learning.method import STEP_FILES, LearningOptions, learn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = ", ".join(STEP_FILES.values())
    parser.add_argument(
        "table",
        type=Path,
        metavar="TABLE",
        help=f"a paradigm table, a UniMorph file, or a step's file to continue from ({steps})",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER", help="the grammar folder")
    parser.add_argument("--affixes", type=Path, metavar="FILE", help="a table of the affixes' deep forms")
    parser.add_argument("--alphabet", type=Path, metavar="FILE", help="the features of the letters")
    parser.add_argument(
        "--pos", type=str.upper, choices=UNIVERSAL_POS, metavar="POS", help="of the table's words (default: a guess)"
    )
    parser.add_argument("--skip-rare", action="store_true", help="leave out the forms in brackets")


def run(args: argparse.Namespace) -> int:
    with progress_bar():
        written = learn(
            args.table, args.output, LearningOptions(args.affixes, args.alphabet, args.pos or "", args.skip_rare)
        )
    print(f"wrote {', '.join(written)} in {args.output}", file=sys.stderr)
    return 0
