"""Measures how many of the lemmas that we share with the Kotus list inflect as Kotus says.

A lemma agrees if we give it one of Kotus's classes, or a class that makes exactly the same paradigm. The second figure
also counts those whose usual form, in every cell, is among the forms that Kotus's class makes. Only totals by class are
printed: the list is a yardstick, and no word of ours may be corrected from it.
"""

import argparse
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.sources import locate
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.morphology.engine import Engine

FINNISH = Path(__file__).parent.parent / "grammars" / "fi"
GROUPS = {"NOUN": "NOUN", "ADJ": "NOUN", "VERB": "VERB"}

Key = tuple[str, str]


def inflected(words: list[Word]) -> dict[Key, list[Word]]:
    """The nominals and verbs that have a numbered class, by lemma."""
    found = defaultdict(list)
    for word in words:
        if word.pos in GROUPS and word.inflection[:1].isdecimal():
            found[word.lemma, GROUPS[word.pos]].append(word._replace(pos=GROUPS[word.pos], weight=0.0, tags=""))
    return found


def paradigms(grammar: Grammar, words: dict[Key, list[Word]]) -> dict[Key, dict[str, list[str]]]:
    settings = replace(grammar.settings, guesser={"readings": 0})
    rows = [word for found in words.values() for word in found]
    morphology = Engine.from_grammar(replace(grammar, words=rows, settings=settings), determinize=[])
    return {key: {cell.tags: forms for cell, forms in morphology.paradigm(key[0])} for key in words}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    warnings.simplefilter("ignore")
    kotus = inflected(read_words(parser.parse_args().shared / "data" / "kotus" / "nykysuomensanalista2024.csv"))
    grammar = locate([FINNISH]).read()
    ours = inflected(grammar.words)
    shared = sorted(ours.keys() & kotus.keys())
    differing = [
        key for key in shared if not {word.inflection for word in ours[key]} & {word.inflection for word in kotus[key]}
    ]
    made, right = (paradigms(grammar, {key: words[key] for key in differing}) for words in (ours, kotus))

    def cells(paradigm: dict[str, list[str]]) -> dict[str, set[str]]:
        return {tags: set(forms) for tags, forms in paradigm.items()}

    wrong = [key for key in differing if not made[key] or cells(made[key]) != cells(right[key])]
    unusual = [
        key
        for key in wrong
        if not made[key] or any(forms[0] not in right[key].get(tags, ()) for tags, forms in made[key].items())
    ]
    print(f"{len(shared):,} nominals and verbs are in both lists, of {len(kotus):,} that Kotus gives a class")
    print(f"the same paradigm: {100 - 100 * len(wrong) / len(shared):.2f} % ({len(wrong):,} differ)")
    print(f"every usual form is one of Kotus's: {100 - 100 * len(unusual) / len(shared):.2f} %")
    print("ours\tKotus\tlemmas")
    for classes, count in Counter((ours[key][0].inflection, kotus[key][0].inflection) for key in wrong).most_common(20):
        print(*classes, count, sep="\t")


if __name__ == "__main__":
    main()
