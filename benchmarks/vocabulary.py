"""Counts the Finnish vocabulary, and measures it and the guesser on the development set of UD Finnish-TDT."""

import argparse
import re
from collections import Counter
from pathlib import Path

from spacy_twolevel import Morphology
from spacy_twolevel.corpus.conllu import read_conllu
from spacy_twolevel.text.tables import read_table

VOCABULARY = Path(__file__).parent.parent / "grammars" / "fi" / "words" / "vocabulary.tsv"

# A reading as a compound of common words, or bound first parts, that have at least three letters each.
COMPOUND = re.compile(r"([a-zäö]{3,}\+[^#]*#)+[a-zäö]{3,}\+[^#]*(\+Sg\+Nom|\+Pl\+Nom|\+Inf1|\+Adv)")


def count_lemmas(fi: Morphology) -> None:
    rows = [row.cells for row in read_table(VOCABULARY, ["lemma"]).rows]
    common = [row for row in rows if row["pos"] not in ("PROPN", "X") and "+Abbr" not in row["tags"]]
    readings = fi.apply_all("s2t", [row["lemma"] for row in common])
    simple = {
        row["lemma"]: row["source"]
        for row, found in zip(common, readings, strict=True)
        if not row["head"] and not any(map(COMPOUND.fullmatch, found))
    }
    print(f"{len(rows):,} entries; {len({row['lemma'] for row in rows if row['pos'] == 'PROPN'}):,} names")
    print(f"{len({row['lemma'] for row in common}):,} lemmas that are not names, abbreviations or foreign words")
    print(f"{len(simple):,} of them have no reading as a compound:", dict(Counter(simple.values())))


def measure_guesses(fi: Morphology, treebank: Path) -> None:
    words = [word for sentence in read_conllu(treebank) for word in sentence.words if word.form.isalpha()]
    unknown = [word for word in words if not fi.analyze(word.form)]
    guesses = [
        (word.lemma.replace("#", ""), [guess.lemma for guess in fi.analyze(word.form, True)]) for word in unknown
    ]
    print(f"known without the guesser: {1 - len(unknown) / len(words):.1%} of {len(words):,} alphabetic tokens")
    print(f"right lemma among the guesses: {sum(lemma in found for lemma, found in guesses) / len(unknown):.1%}")
    print(f"right first: {sum([lemma] == found[:1] for lemma, found in guesses) / len(unknown):.1%} of {len(unknown)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    shared, fi = parser.parse_args().shared, Morphology.load("fi")
    count_lemmas(fi)
    measure_guesses(fi, shared / "data" / "ud" / "fi_tdt-ud-dev.conllu")


if __name__ == "__main__":
    main()
