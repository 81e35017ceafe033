"""Lists the words of an English treebank that the grammar lacks, as `grammars/en/words/treebank.tsv`."""

import argparse
import math
from collections import Counter
from pathlib import Path

from spacy_twolevel import Morphology
from spacy_twolevel.atomic import write_text
from spacy_twolevel.corpus.read.treebanks import read_treebank

_OUTPUT = Path("grammars/en/words/treebank.tsv")
_HEADING = """# Learned from UD English-EWT (Silveira, Dozat, Manning, Schuster and others; CC BY-SA 4.0).
lemma\tpos\tclass\tweight
"""
_UNINFLECTED = ("ADP", "ADV", "CCONJ", "DET", "INTJ", "NUM", "PART", "PRON", "SCONJ")
_ENDINGS = {
    "NOUN": ("s",),
    "PROPN": ("s",),
    "ADJ": (),
    "VERB": ("s", "d", "ed", "ing"),
    **dict.fromkeys(_UNINFLECTED, ()),
}
_FEWEST = 2
_LEAST_SHARE = 0.01


def _class_of(form: str, lemma: str, pos: str, feats: str) -> str | None:
    """Irregular forms and slips say nothing that a row could."""
    if not lemma[0].isalpha() or not lemma.replace(".", "").replace("-", "").isalpha() or "Typo" in feats:
        return None
    if form.lower() not in [lemma.lower() + ending for ending in ("", *_ENDINGS[pos])]:
        return None
    if pos == "VERB" and form.lower() == lemma and "Past" in feats:
        return None
    return "pl" if pos == "NOUN" and form.lower() == lemma and "Number=Sing" not in feats else "reg"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    sentences = [passage.source for passage in read_treebank(parser.parse_args().treebank, lambda: None)]
    words = Counter((w.form, w.lemma, w.upos, w.feats) for sentence in sentences if sentence for w in sentence.words)
    write_text(_OUTPUT, _HEADING)
    english, lacking, spellings = Morphology.load("en"), Counter[tuple[str, str, str]](), Counter[str]()
    for (form, lemma, pos, feats), count in words.items():
        spellings[lemma] += count
        if pos in _ENDINGS and (inflection := _class_of(form, lemma, pos, feats)):
            listed = any(reading.lemma == lemma and reading.pos == pos for reading in english.analyze(lemma))
            lacking[lemma, pos, inflection] += count * (not listed)
    rows = [
        f"{lemma}\t{pos}\t{inflection}\t{math.log(words.total() / count) + 1:.1f}\n"
        for (lemma, pos, inflection), count in sorted(lacking.items())
        if count >= max(_FEWEST, _LEAST_SHARE * spellings[lemma] * (pos not in _UNINFLECTED))
    ]
    write_text(_OUTPUT, _HEADING + "".join(rows))


if __name__ == "__main__":
    main()
