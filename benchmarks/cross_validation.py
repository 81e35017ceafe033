"""The chooser's accuracy on TDT dev, each document scored by a model that was trained without it."""

import argparse
import re
from pathlib import Path

import spacy
from spacy_twolevel.corpus.read.gold import read_gold
from spacy_twolevel.pipeline.tagger import Tagger

from spacy_twolevel.cli.evaluate import print_report
from spacy_twolevel.corpus.conllu import read_conllu
from spacy_twolevel.corpus.evaluation import Evaluation
from spacy_twolevel.corpus.scored import unlabelled
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.chooser.conventions import Conventions
from spacy_twolevel.tagger.chooser.training import Trainer, label_of

GRAMMAR = Path(__file__).parent.parent / "grammars/fi"
CONVENTIONS = GRAMMAR / "chooser.tsv"


def folds_of(path: Path, count: int) -> list[int]:
    """Each sentence's fold. Its `sent_id` is its document's name, a full stop and a number."""
    names = [re.sub(r"\.\d+$", "", sentence.comment("sent_id") or "") for sentence in read_conllu(path)]
    folds = {name: number % count for number, name in enumerate(sorted(set(names)))}
    return [folds[name] for name in names]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("-g", "--grammar", default="fi")
    parser.add_argument("--folds", type=int, default=5)
    parser.add_argument("--without-ftb", action="store_true")
    parser.add_argument("--examples", type=int, help="list the errors, with this many of each kind")
    args = parser.parse_args()
    nlp = spacy.blank("fi")
    component = nlp.add_pipe("twolevel", config={"grammar": args.grammar})
    analyzer, treebanks = Engine.load(component.options.grammar).transducers.analyzer(), args.shared / "data/ud"
    tdt = treebanks / "fi_tdt-ud-dev.conllu"
    golds = list(zip(read_gold(tdt, nlp.vocab), folds_of(tdt, args.folds), strict=True))
    ftb = (
        []
        if args.without_ftb
        else [doc for path in sorted(treebanks.glob("fi_ftb-*")) for doc in read_gold(path, nlp.vocab)]
    )
    evaluation = Evaluation(None)
    for held_out in range(args.folds):
        trainer = Trainer(analyzer, True, None)
        lessons = trainer.lessons(gold for gold, fold in golds if fold != held_out)
        homographs = trainer.lessons(read_gold(GRAMMAR / "homographs.conllu", nlp.vocab))
        trainer.fit([*lessons, *homographs, *trainer.lessons(ftb, Conventions(CONVENTIONS))])
        tests = [gold for gold, fold in golds if fold == held_out]
        docs = list(map(unlabelled, tests))
        Tagger(nlp.vocab, analyzer, trainer.model, component.options).annotate(docs)
        for gold, doc in zip(tests, docs, strict=True):
            for word, token in zip(gold, doc, strict=True):
                evaluation.add(word.text, label_of(word), token)
    print_report(evaluation, args.examples)


if __name__ == "__main__":
    main()
