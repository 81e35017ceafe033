import argparse
import gc
import sys
from pathlib import Path

from spacy_twolevel import Morphology
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.errors import TwolevelError
from tools.vocabulary import corrections, queues
from tools.vocabulary.capitals import check_capitals
from tools.vocabulary.output import write_vocabulary
from tools.vocabulary.revision import built_rows, revised
from tools.vocabulary.sources import GRAMMAR, closed_words, read_sources


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m tools.vocabulary", description="Build and review the Finnish vocabulary."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("build", help="write grammars/fi/words/vocabulary.tsv")
    commands.add_parser("revise", help="apply the corrections and the list of compounds to the last build")
    capitals = commands.add_parser("capitals", help="weigh names against nouns by their capitals in running text")
    capitals.add_argument("texts", type=Path, nargs="+")
    queue = commands.add_parser("queue", help="print unreviewed entries or unexplained forms of the last build")
    queue.add_argument("name", choices=queues.QUEUES)
    queue.add_argument("start", type=int, nargs="?", default=0)
    queue.add_argument("end", type=int, nargs="?", default=1000)
    commands.add_parser("correct", help="add standard input's lines to a file of corrections").add_argument("name")
    args = parser.parse_args()
    gc.disable()  # Millions of small objects, and no cycles.
    if args.command == "build":
        from tools.vocabulary.build import build  # Only this needs wordfreq.

        with progress_bar():
            build()
    elif args.command == "revise":
        write_vocabulary(revised(built_rows(), read_sources(), closed_words()))
    elif args.command == "capitals":
        print(*check_capitals(args.texts, built_rows(), Morphology.load(GRAMMAR)))
    elif args.command == "queue":
        print(queues.queue(args.name, args.start, args.end))
    else:
        corrections.correct(args.name, sys.stdin)


try:
    main()
except TwolevelError as error:
    sys.exit(str(error))
