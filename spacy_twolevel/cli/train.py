"""twolevel train"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.cli.options import add_grammar_options, grammar_files, load_morphology
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.cli.progress import progress_bar
from spacy_twolevel.cli.values import whole_number
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.treebanks import read_treebank
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.runtime.storage import dump_grammar
from spacy_twolevel.tagger.chooser.conventions import Conventions
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.chooser.training import EPOCHS, Trainer
from spacy_twolevel.tagger.options import Options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="CoNLL-U or a DocBin; - is standard input")
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="FILE", help="a compiled grammar with the new model in it"
    )
    parser.add_argument(
        "--model-only", action="store_true", help="write the model alone, for `chooser` in grammar.toml"
    )
    parser.add_argument("--from-scratch", action="store_true", help="do not start from the grammar's own model")
    parser.add_argument(
        "--related", action="append", default=[], type=Path, metavar="FILE", help="a treebank with other conventions"
    )
    parser.add_argument("--conventions", type=Path, metavar="TABLE", help="what the related treebanks' labels may mean")
    parser.add_argument(
        "--epochs", type=whole_number(1), default=EPOCHS, metavar="N", help=f"passes over the data (default: {EPOCHS})"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the order of sentences (default: 0)")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    conventions, morphology = Conventions(args.conventions), load_morphology(args)
    # The output may replace the model or the compiled grammar that training starts from.
    former = morphology.compiled.chooser if args.model_only else morphology.to_bytes()
    sources = [path for path in grammar_files(args) if path.read_bytes() != former]
    check_outputs([*args.files, *args.related, args.conventions, *sources], [args.output])
    stored = None if args.from_scratch else morphology.compiled.chooser
    trainer = Trainer(morphology.transducers, Options.parse({}), Model.from_bytes(stored) if stored else None)
    pipeline, instances = Pipeline(morphology), []
    for path, others in [*((path, None) for path in args.files), *((path, conventions) for path in args.related)]:
        batch = trainer.workspace.new_batch()
        for passage in read_treebank(path, pipeline.vocab):
            pipeline.add(passage, trainer.workspace, batch, RunSettings())
        found = list(trainer.instances(batch, others))
        if not found:
            raise TwolevelError("no word has a lemma, a part of speech or features to learn from", Position(str(path)))
        instances += found
    with progress_bar(always=True):
        trainer.fit(instances, args.epochs, args.seed)
    model = trainer.model.to_bytes()
    write_bytes(args.output, model if args.model_only else dump_grammar(replace(morphology.compiled, chooser=model)))
    words = sum(instance.words.size for instance in instances)
    print(f"{args.output}: trained on {len(instances):,} sentences, {words:,} words", file=sys.stderr)
    return 0
