"""How many common derivatives lead to their base.

The derivatives are the distinct simple lemmas that a treebank marks with `Derivation`. A treebank names no base, so
Voikko does, for those that it takes apart: it is the word that the first suffix is added to.
"""

import argparse
import re
from pathlib import Path

import libvoikko

from benchmarks.search import sentences
from spacy_twolevel import Morphology


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    words = [word for _, words in sentences(parser.parse_args().treebank) for word in words]
    derived = {(lemma, pos) for _, _, lemma, pos, _, feats, *_ in words if "Derivation" in feats and lemma.isalpha()}
    fi, voikko, found, agreed = Morphology.load("fi"), libvoikko.Voikko("fi"), [], []
    for lemma, pos in derived:
        own = sorted(
            (each for each in fi.analyze(lemma, True) if each.lemma == lemma), key=lambda each: each.pos != pos
        )
        bases = {base.lower() for reading in own[:1] for base in reading.bases}
        found.append(bool(bases))
        splits = [re.findall(r"\(([^)]+)\)", each.get("WORDBASES", "")) for each in voikko.analyze(lemma)]
        simple = [split for split in splits if split[1:] and all(piece[0] == "+" for piece in split[1:])]
        if theirs := {split[0].replace("=", "").lower() for split in simple}:
            agreed.append(bool(bases & theirs))
    print(f"{sum(found) / len(found):.1%} of {len(found)} derivatives lead to a base")
    print(
        f"{sum(agreed) / len(agreed):.1%} of the {len(agreed)} that Voikko takes apart lead to the base that it names"
    )


if __name__ == "__main__":
    main()
