"""Measures against Voikko how many wrong forms the Finnish grammar makes, and how many it accepts.

Needs the libvoikko package and Voikko's Finnish dictionary.
"""

import argparse
import random
import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from libvoikko import Voikko

from spacy_twolevel import Morphology
from spacy_twolevel.grammar.readers.word_list import read_words

WORD_LISTS = Path(__file__).parent.parent / "grammars" / "fi" / "words"

CASES = ["Nom", "Gen", "Par", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Abe"]
DECLENSION = [f"+{number}+{case}" for number, case in product(["Sg", "Pl"], CASES)]
PERSONS = ["Sg1", "Sg2", "Sg3", "Pl1", "Pl2", "Pl3", "Pass"]
CONJUGATION = [
    *(f"+{tense}+{person}" for tense, person in product(["Prs", "Pst", "Cond"], PERSONS)),
    *["+Prs+ConNeg", "+Imp+Sg2", "+Imp+Pl2", "+Pot+Sg3", "+Inf1", "+Inf2+Ine", "+Inf3+Ill"],
    *(f"+{participle}+Sg+Nom" for participle in ["PrsPrc", "PstPrc", "PrsPrc+Pass", "PstPrc+Pass", "AgPrc"]),
]
ORDINARY_FORMS = {
    "NOUN": ["+N" + tags for tags in DECLENSION],
    "ADJ": ["+A" + tags for tags in [*DECLENSION, "+Cmp+Sg+Nom", "+Sup+Sg+Nom"]],
    "VERB": ["+V" + tags for tags in CONJUGATION],
}

# The ending of a form, and one that wants the other grade of the same stem.
GRADE_SWAPS = [
    ("+Sg+Ess", "n([aä])$", r"ss\1"),
    ("+Sg+Ine", "ss([aä])$", r"n\1"),
    ("+Prs+Pl3", "v[aä]t$", "mme"),
    ("+Prs+Pl1", "mme$", ""),
]
HARMONY_SWAPS = ("+Sg+Ine", "+Sg+Par", "+Pl+Ade", "+Prs+Pl3", "+Inf3+Ill")
OTHER_HARMONY = str.maketrans("aä", "äa")


def wrong_forms(tags: str, form: str) -> Iterator[tuple[str, str]]:
    if tags.endswith(HARMONY_SWAPS):
        yield "harmony", re.sub("[aä](?=t?$)|[aä]{2}(?=n$)", lambda end: end[0].translate(OTHER_HARMONY), form)
    for cell, ending, other in GRADE_SWAPS:
        if tags.endswith(cell):
            plural = "vat" if re.search("[aou][^äöy]*$", form) else "vät"
            yield "grade", re.sub(ending, other or plural, form)


def sample_lemmas(voikko: Voikko, size: int, seed: int) -> list[tuple[str, str]]:
    words = (word for path in sorted(WORD_LISTS.glob("*.tsv")) for word in read_words(path))
    lemmas = sorted({(word.lemma, word.pos) for word in words if word.pos in ORDINARY_FORMS and word.lemma.islower()})
    random.Random(seed).shuffle(lemmas)
    known = (pair for pair in lemmas if any(reading["BASEFORM"] == pair[0] for reading in voikko.analyze(pair[0])))
    return [pair for _, pair in zip(range(size), known, strict=False)]


def report(name: str, faults: list[str], total: int, listed: bool) -> None:
    print(f"{name}: {100 - 100 * len(faults) / total:.2f} % of {total:,}")
    if listed:
        print(" ".join(faults))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grammar", default="fi")
    parser.add_argument("--lemmas", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="print the forms on which we and Voikko disagree")
    args = parser.parse_args()
    fi, voikko = Morphology.load(args.grammar), Voikko("fi")

    lemmas = sample_lemmas(voikko, args.lemmas, args.seed)
    cells = [lemma + tags for lemma, pos in lemmas for tags in ORDINARY_FORMS[pos]]
    generated = [(tags, form) for tags in cells for form in fi.generate(tags)]
    refused = [form for _, form in generated if not voikko.spell(form)]
    print(f"{len(lemmas):,} lemmas that Voikko knows")
    report("generated forms that Voikko accepts", refused, len(generated), args.list)

    wrong = sorted({made for tags, form in generated if voikko.spell(form) for made in wrong_forms(tags, form)})
    for kind in "grade", "harmony":
        forms = [form for fault, form in wrong if fault == kind and not voikko.spell(form)]
        report(f"forms of wrong {kind} that we reject", list(filter(fi.analyze, forms)), len(forms), args.list)


if __name__ == "__main__":
    main()
