"""Word lists become lexicon entries here, and the user's lists join the grammar's own."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from spacy_twolevel.compiler.analogy import Analogies
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.words import PREFIX, Fault, Word, report_unused

RARE_CLASS_WEIGHT = 3.0

_LONE_WORD_WEIGHT = 2.0
_CROWDING = 1.4


def merge_words(own: list[Word], users: list[Word], classes: ClassTable) -> list[Word]:
    """Both lists as one in which every word has a class and a weight.

    A user's word replaces those of ours that have its lemma and part of speech, unless it cannot be used.
    """
    faults: list[Fault] = []
    own = list(_settled(own, Analogies(own, classes), faults))
    if users:
        users = list(_settled(users, Analogies([*users, *own], classes), faults))
        users = [word for word, _ in word_entries(users, classes, faults)]
        own = _overridden(own, users)
    report_unused(sorted(faults, key=lambda fault: fault[1] or ()))
    return [word._replace(weight=word.weight + RARE_CLASS_WEIGHT, rare=False) if word.rare else word for word in own]


def with_words(lexicon: Lexicon, classes: ClassTable, words: list[Word]) -> Lexicon:
    """A copy of the lexicon with the words' entries added."""
    faults: list[Fault] = []
    joined = with_entries(lexicon, (entry for _, entries in word_entries(words, classes, faults) for entry in entries))
    report_unused(faults)
    return joined


def with_entries(lexicon: Lexicon, entries: Iterable[tuple[str, Entry]]) -> Lexicon:
    joined = {name: list(own) for name, own in lexicon.classes.items()}
    for name, entry in entries:
        joined.setdefault(name, []).append(entry)
    return replace(lexicon, classes=joined)


def word_entries(
    words: Iterable[Word], classes: ClassTable, faults: list[Fault]
) -> Iterator[tuple[Word, list[tuple[str, Entry]]]]:
    """Each usable word with its entries. The others go to `faults`."""
    for word in words:
        try:
            yield word, classes.entries(word)
        except TwolevelError as error:
            faults.append((error.cause, word.position))


def _settled(words: list[Word], analogies: Analogies, faults: list[Fault]) -> Iterator[Word]:
    for word in words:
        try:
            yield from analogies.settle(word)
        except TwolevelError as error:
            faults.append((error.cause, word.position))


def _overridden(own: list[Word], users: list[Word]) -> list[Word]:
    named = {(word.lemma, word.pos, _is_bound(word)) for word in users}
    lemmas = {word.lemma for word in users}
    replaced: dict[tuple[str, str], list[Word]] = defaultdict(list)
    merged: list[Word] = []
    for word in own:
        gives_way = word.lemma in lemmas and (word.lemma, word.pos, _is_bound(word)) in named
        (replaced[word.lemma, word.pos] if gives_way else merged).append(word)
    heaviest = max((word.weight for word in own), default=0.0)
    sizes = Counter(word.position and word.position.file for word in users)
    distinct: dict[tuple[str, ...], Word] = {}
    for word in users:
        ours = replaced[word.lemma, word.pos]
        twin = next((known for known in ours if known.inflection == word.inflection), None)
        if twin:
            word = word._replace(tags=word.tags or twin.tags, head=word.head or twin.head)
        if not word.weight:
            listed = min(heaviest, _listed_weight(sizes[word.position and word.position.file]))
            word = word._replace(weight=min([listed, *(known.weight for known in ([twin] if twin else ours))]))
        distinct.setdefault((word.lemma, word.pos, word.inflection, word.tags, word.first), word)
    return [*merged, *distinct.values()]


def _is_bound(word: Word) -> bool:
    """A first part of compounds does not replace the free word that is spelled like it, nor the other way round."""
    return word.inflection == PREFIX


def _listed_weight(size: int) -> float:
    """A short list names the words of the user's texts, and outweighs ours; a dictionary says little of frequency."""
    return round(_LONE_WORD_WEIGHT + _CROWDING * math.log(size), 1)
