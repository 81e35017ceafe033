"""What the vocabulary is built from: the model-written lists and the corrections."""

from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.formats.tables import read_table
from spacy_twolevel.formats.word_list import read_words, row_words
from spacy_twolevel.grammar.words import Word

ROOT = Path(__file__).parents[2]
GRAMMAR = ROOT / "grammars" / "fi"
LISTS = GRAMMAR / "vocabulary"
CORRECTIONS = LISTS / "corrections"
OUTPUT = GRAMMAR / "words" / "vocabulary.tsv"
WORK = ROOT / "build" / "vocabulary"


class Sources(NamedTuple):
    words: list[Word]
    """The listed words, as corrected."""
    dropped: set[tuple[str, str]]
    """The lemmas, in lower case, that are not to be induced, each with a part of speech or with "" for any."""

    def refuses(self, word: Word) -> bool:
        lemma = word.lemma.lower()
        return (lemma, "") in self.dropped or (lemma, word.pos) in self.dropped


def read_sources() -> Sources:
    """`add` lists a word. `drop` bars a lemma. `change` does both, for the word's own part of speech."""
    listed = [word for path in sorted(LISTS.glob("*.tsv")) for word in read_words(path)]
    added: list[Word] = []
    changed: list[Word] = []
    dropped = set()
    for path in sorted(CORRECTIONS.glob("*.tsv")):
        for row in read_table(path, ["action", "lemma"], comment="# ").rows:
            action = row.cells["action"]
            if action == "drop":
                dropped.add((row.cells["lemma"], row.cells["pos"]))
            elif action in ("add", "change"):
                (added if action == "add" else changed).extend(row_words(row))
            else:
                raise TwolevelError(f"the action must be add, change or drop, not {action!r}", row.position)
    replaced = {(word.lemma, word.pos) for word in changed}
    listed = [word for word in listed if (word.lemma, "") not in dropped]
    kept = [word for word in listed + added if (word.lemma, word.pos) not in replaced]
    words = {
        (word.lemma, word.pos, word.inflection): word
        for word in kept + changed
        if (word.lemma, word.pos) not in dropped
    }
    return Sources(list(words.values()), {(lemma.lower(), pos) for lemma, pos in dropped})
