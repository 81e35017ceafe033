"""A short way to write corrections."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from spacy_twolevel.atomic import write_text
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.readers.classes import read_classes
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.grammar.words import Word
from tools.vocabulary.sources import CORRECTIONS, GRAMMAR, OUTPUT, read_sources

_PARTS_OF_SPEECH = ("NOUN", "ADJ", "VERB", "ADV", "PROPN", "INTJ", "ADP", "X")
_MODIFIERS = ("pl", "front", "back", "both")


def correct(name: str, lines: Iterable[str]) -> None:
    """Append to a file of corrections. See docs/vocabulary.md for the lines."""
    classes, known = read_classes(GRAMMAR / "classes.tsv"), defaultdict(list)
    for word in [*read_words(OUTPUT), *read_sources().words]:
        known[word.lemma].append(word)
    path = CORRECTIONS / f"{name}.tsv"
    rows = set(path.read_text(encoding="utf-8").splitlines()[1:]) if path.exists() else set()
    for number, line in enumerate(lines, 1):
        if line.split():
            found = _corrections(line.split(), known, classes, Position("<stdin>", number))
            rows.update("\t".join([action, *word[:3], word.head]).rstrip("\t") for action, word in found)
    write_text(path, "".join(row + "\n" for row in ["action\tlemma\tpos\tclass\thead", *sorted(rows)]))


def _corrections(
    cells: list[str], known: dict[str, list[Word]], classes: ClassTable, position: Position
) -> Iterator[tuple[str, Word]]:
    action, *lemmas = cells
    pos = lemmas.pop(0) if lemmas and lemmas[0] in _PARTS_OF_SPEECH else ""
    inflection = lemmas.pop(0) if action in ("add", "change") and lemmas else ""
    while inflection and lemmas and lemmas[0] in _MODIFIERS:
        inflection += " " + lemmas.pop(0)
    if action not in ("drop", "add", "change", "move") or (action != "drop" and not pos):
        raise TwolevelError("write drop [POS], move POS, add POS CLASS or change POS CLASS, and then lemmas", position)
    for text in lemmas:
        first, _, head = text.rpartition("#")
        word = Word(first + head, pos, inflection, head=head if first else "")
        old = known.get(word.lemma, [])
        if action in ("drop", "move") and not old:
            warn(f"{word.lemma!r} is not in the vocabulary", position)
        elif action == "drop":
            yield action, word
        elif action == "move":
            lemma = word.lemma.capitalize() if pos == "PROPN" else word.lemma.lower()
            yield from _checked("add", word._replace(lemma=lemma, inflection=old[0].inflection), classes, position)
            yield from (("drop", Word(word.lemma, other.pos, "")) for other in old if other.pos != pos)
        else:
            yield from _checked(action, word, classes, position)


def _checked(action: str, word: Word, classes: ClassTable, position: Position) -> Iterator[tuple[str, Word]]:
    try:
        classes.entries(word)
        yield action, word
    except TwolevelError as error:
        warn(error.cause, position)
