"""twolevel evaluate"""

import argparse
import json
from pathlib import Path

from spacy_twolevel.cli.annotate import add_tokenizer_option
from spacy_twolevel.cli.options import add_grammar_options, add_tagging_options, load_morphology, tagging_options
from spacy_twolevel.cli.values import whole_number
from spacy_twolevel.corpus.evaluation import FIGURES, Evaluation
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.treebanks import read_treebank
from spacy_twolevel.corpus.scored import from_text, from_words
from spacy_twolevel.errors import Position, TwolevelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="CoNLL-U or a DocBin; - is standard input")
    parser.add_argument("--raw", action="store_true", help="start from running text, not from the file's words")
    add_tokenizer_option(parser)
    parser.add_argument("--by-weight", action="store_true", help="choose by weight alone")
    parser.add_argument("--no-errors", action="store_true", help="print only the figures, as for a test set")
    parser.add_argument(
        "--examples", type=whole_number(0), default=5, metavar="N", help="show N of each kind of error (default: 5)"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_grammar_options(parser)
    add_tagging_options(parser)


def run(args: argparse.Namespace) -> int:
    pipeline = Pipeline(load_morphology(args), tagging_options(args, disambiguate=not args.by_weight))
    evaluation = Evaluation(pipeline.morphology)
    for path in args.files:
        labelled = False
        golds = read_treebank(path, pipeline.vocab)
        scored = from_text(pipeline, golds, args.tokenizer) if args.raw else from_words(pipeline, golds)
        for word, gold, token in scored:
            evaluation.add(word, gold, token)
            labelled = labelled or any(gold)
        if not labelled:
            raise TwolevelError(
                "no word has a lemma, a part of speech or features to compare with", Position(str(path))
            )
    print_report(evaluation, None if args.no_errors else args.examples, args.json)
    return 0


def print_report(evaluation: Evaluation, examples: int | None, as_json: bool = False) -> None:
    """With `examples` of None, nothing is shown of the errors."""
    kinds = (
        sorted(evaluation.mistakes.items(), key=lambda kind: (-kind[1].total(), kind[0]))
        if examples is not None
        else []
    )
    if as_json:
        errors = [
            {
                "kind": kind,
                "count": mistakes.total(),
                "examples": [
                    {**mistake._asdict(), "count": count} for mistake, count in mistakes.most_common(examples)
                ],
            }
            for kind, mistakes in kinds
        ]
        listed = {} if examples is None else {"errors": errors}
        print(json.dumps({"words": evaluation.words, **dict(evaluation.figures()), **listed}, ensure_ascii=False))
        return
    print(f"{'words':<46}{evaluation.words:>7}")
    for name, value in evaluation.figures():
        print(f"{FIGURES[name]:<46}{value:>7.2f}{'' if name == 'readings' else ' %'}")
    for kind, mistakes in kinds:
        print(f"\n{mistakes.total():>5}  {kind}")
        for (word, gold, found), count in mistakes.most_common(examples):
            print(f"{count:>9}  {word}: {gold}; found {found}")
