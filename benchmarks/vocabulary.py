"""Counts the Finnish vocabulary, and measures it, its compounds and the guesser on treebanks."""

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
_MARKS = re.compile("[#-]")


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


def measure_cohorts(fi: Morphology, treebank: Path) -> None:
    """A compound counts if some reading has its lemma, marks aside, and is right if the lightest such has its marks."""
    words = [word for sentence in read_conllu(treebank) for word in sentence.words]
    exact, cuts = 0, []
    for word in words:
        readings = fi.analyze(word.form, True)
        gold = (word.lemma, word.upos, word.feats.strip("_"))
        exact += any((reading.marked_lemma, reading.pos, reading.feats) == gold for reading in readings)
        if "#" in word.lemma:
            alike = [reading for reading in readings if _MARKS.sub("", reading.lemma) == _MARKS.sub("", word.lemma)]
            alike.sort(key=lambda reading: reading.pos != word.upos)
            cuts += [reading.marked_lemma == word.lemma for reading in alike[:1]]
    compounds = sum("#" in word.lemma for word in words)
    print(f"{treebank.name}: the exact reading is in the cohort for {exact / len(words):.2%} of {len(words):,} words")
    print(
        f"  cut right: {sum(cuts) / len(cuts):.1%} of {len(cuts):,},",
        f"or {sum(cuts) / compounds:.1%} of all {compounds:,}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    shared, fi = parser.parse_args().shared, Morphology.load("fi")
    count_lemmas(fi)
    measure_guesses(fi, shared / "data" / "ud" / "fi_tdt-ud-dev.conllu")
    for name in ("fi_tdt-ud-dev.conllu", "fi_pud-ud-test.conllu"):
        measure_cohorts(fi, shared / "data" / "ud" / name)


if __name__ == "__main__":
    main()
