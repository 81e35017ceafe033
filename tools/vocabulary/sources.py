"""What the vocabulary is built from: the model-written lists and the corrections."""

from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.word_list import read_words, row_words
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.text.tables import read_table

ROOT = Path(__file__).parents[2]
GRAMMAR = ROOT / "grammars" / "fi"
LISTS = GRAMMAR / "vocabulary"
CORRECTIONS = LISTS / "corrections"
COMPOUNDS = LISTS / "compounds.txt"
OUTPUT = GRAMMAR / "words" / "vocabulary.tsv"
WORK = ROOT / "build" / "vocabulary"


class Sources(NamedTuple):
    words: list[Word]
    """The listed words, as corrected."""
    dropped: set[str]
    """The lemmas, in lower case, that are not to be induced."""
    changed: set[tuple[str, str]]
    """The lemmas and parts of speech that have no class but those in `words`."""
    weights: dict[tuple[str, str], float]
    """The weights that corrections give, which stand in place of the estimated ones."""

    def refuses(self, word: Word) -> bool:
        return word.lemma.lower() in self.dropped


def closed_words() -> list[Word]:
    """The words of the grammar's lists that are not built."""
    return [word for path in sorted(OUTPUT.parent.glob("*.tsv")) if path != OUTPUT for word in read_words(path)]


def read_sources() -> Sources:
    """`add` lists a word, and `change` lists it in place of its other classes.

    `weigh` only gives it a weight, as the other two may.
    `drop` takes a lemma out of the model-written lists, in one part of speech or in all, and bars it from induction.
    """
    added: list[Word] = []
    changed: list[Word] = []
    dropped = set()
    weights = {}
    for path in sorted(CORRECTIONS.glob("*.tsv")):
        for row in read_table(path, ["action", "lemma", "pos"], comment="# ").rows:
            action = row.cells["action"]
            if row.cells.get("weight"):
                weights[row.cells["lemma"], row.cells["pos"]] = row_words(row)[0].weight
            if action == "drop":
                dropped.add((row.cells["lemma"], row.cells["pos"]))
            elif action in ("add", "change"):
                (added if action == "add" else changed).extend(row_words(row))
            elif action != "weigh":
                raise TwolevelError(f"the action must be add, change, weigh or drop, not {action!r}", row.position)
    listed = [word for path in sorted(LISTS.glob("*.tsv")) for word in read_words(path)]
    kept = [word for word in listed if dropped.isdisjoint([(word.lemma, ""), (word.lemma, word.pos)])]
    replaced = {(word.lemma, word.pos) for word in changed}
    words = {word[:3]: word for word in [*(word for word in kept + added if word[:2] not in replaced), *changed]}
    return Sources(list(words.values()), {lemma.lower() for lemma, _ in dropped}, replaced, weights)
