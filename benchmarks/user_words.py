"""Bare words in a list: how many of their forms are analyzed, and how soon they are in use.

The words are simple nouns of the Kotus list that the grammar lacks. Their forms are those that Kotus's classes make.
"""

import argparse
import random
import time
import warnings
from pathlib import Path

from spacy_twolevel import Lemmatizer
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.morphology.engine import Engine


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kotus", type=Path, help="nykysuomensanalista2024.csv")
    parser.add_argument("--words", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    base, classes = Engine.load("fi"), {}
    for word in read_words(args.kotus):
        if word.pos == "NOUN" and word.inflection[:1].isdigit() and word.inflection != "99" and word.lemma.isalpha():
            classes.setdefault(word.lemma, []).append(word.inflection)
    unknown = [lemma for lemma in classes if not base.analyze(lemma)]
    lemmas = random.Random(args.seed).sample(unknown, args.words)
    told = base.with_words([{"lemma": lemma, "pos": "NOUN", "class": ",".join(classes[lemma])} for lemma in lemmas])
    forms = [(lemma, form) for lemma in lemmas for _, cell in told.paradigm(lemma) for form in cell]
    genitives = {lemma: told.inflect(lemma, "NOUN", "Case=Gen")[:1] for lemma in lemmas}
    print(f"{len(forms):,} forms of {len(lemmas)} of the {len(unknown):,} unknown nouns")
    for name, lines in {
        "the lemma alone": lemmas,
        "with NOUN": [f"{lemma},NOUN" for lemma in lemmas],
        "with its genitive": [",".join([lemma, *genitives[lemma]]) for lemma in lemmas],
    }.items():
        start = time.process_time()
        bare = base.with_words(lines)
        took = time.process_time() - start
        found = sum(any(reading.lemma == lemma for reading in bare.analyze(form)) for lemma, form in forms)
        print(f"{name}: {found / len(forms):.1%} are analyzed with their lemma; added in {took:.2f} s")
    fi = Lemmatizer.load("fi")
    for name, lines in [(f"{len(lemmas)} words", lemmas), *(("one more", [f"zork{end}"]) for end in ("ki", "ko", "e"))]:
        start = time.process_time()
        fi.add_words(lines)
        fi.lemmas(lines[0])
        print(f"{name}: in use after {time.process_time() - start:.3f} s of CPU time")


if __name__ == "__main__":
    main()
