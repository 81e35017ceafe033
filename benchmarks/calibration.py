"""How often the chosen reading is right, by the confidence that it was given, on a treebank's own tokens."""

import argparse
from bisect import bisect
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.treebanks import read_treebank
from spacy_twolevel.corpus.scored import from_words
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.chooser.evidence import loose_lemma

BOUNDS = [0.5, 0.7, 0.9, 0.99]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", nargs="?", type=Path, default=Path("../shared/data/ud/fi_pud-ud-test.conllu"))
    parser.add_argument("-g", "--grammar", default="fi")
    args = parser.parse_args()
    pipeline, groups = Pipeline(Engine.load(args.grammar)), defaultdict(list)
    for _, gold, word in from_words(pipeline, read_treebank(args.treebank, pipeline.vocab)):
        if word and word.reading:
            right = (loose_lemma(word.lemma), word.pos) == (loose_lemma(gold.lemma), gold.pos)
            row = word.confidence, right, right and (word.feats or "_") == gold.feats
            groups[f"from {[0, *BOUNDS][bisect(BOUNDS, word.confidence)]}"].append(row)
            if word.reading.guessed:
                groups["guessed" if len(word.cohort) > 1 else "lone guess"].append(row)
    print("confidence\ttokens\tmean confidence\tlemma and UPOS right\tfeatures too")
    for name, rows in sorted(groups.items()):
        print(name, len(rows), *(f"{100 * fmean(column):.1f}" for column in zip(*rows, strict=True)), sep="\t")


if __name__ == "__main__":
    main()
