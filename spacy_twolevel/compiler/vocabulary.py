"""Word lists become lexicon entries here, and the user's lists join the grammar's own."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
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
        users = usable_words(users, Analogies([*users, *own], classes), classes, faults)
        heaviest = max((word.weight for word in own), default=0.0)
        sizes = Counter(word.position and word.position.file for word in users)
        removed, added = overridden(
            own, users, lambda word: min(heaviest, listed_weight(sizes[word.position and word.position.file]))
        )
        gone = set(removed)
        own = [word for word in own if word not in gone] + added
    report_unused(sorted(faults, key=lambda fault: fault[1] or ()))
    return with_rare_weights(own)


def usable_words(words: list[Word], analogies: Analogies, classes: ClassTable, faults: list[Fault]) -> list[Word]:
    """Each once for every class that it has. The others go to `faults`."""
    return [word for word, _ in word_entries(list(_settled(words, analogies, faults)), classes, faults)]


def with_rare_weights(words: list[Word]) -> list[Word]:
    return [word._replace(weight=word.weight + RARE_CLASS_WEIGHT, rare=False) if word.rare else word for word in words]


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


def overridden(own: list[Word], users: list[Word], weight_of: Callable[[Word], float]) -> tuple[list[Word], list[Word]]:
    """The words of ours that give way, and the user's with what they inherit from those."""
    named = {(word.lemma, word.pos, _is_bound(word)) for word in users}
    removed = [word for word in own if (word.lemma, word.pos, _is_bound(word)) in named]
    replaced: dict[tuple[str, str], list[Word]] = defaultdict(list)
    for word in removed:
        replaced[word.lemma, word.pos].append(word)
    distinct: dict[tuple[str, ...], Word] = {}
    for word in users:
        ours = replaced[word.lemma, word.pos]
        twin = next((known for known in ours if known.inflection == word.inflection), None)
        if twin:
            word = word._replace(tags=word.tags or twin.tags, head=word.head or twin.head)
        if not word.weight:
            word = word._replace(weight=min([weight_of(word), *(known.weight for known in ([twin] if twin else ours))]))
        distinct.setdefault((word.lemma, word.pos, word.inflection, word.tags, word.first), word)
    return removed, list(distinct.values())


def _is_bound(word: Word) -> bool:
    """A first part of compounds does not replace the free word that is spelled like it, nor the other way round."""
    return word.inflection == PREFIX


def listed_weight(size: int) -> float:
    """A short list names the words of the user's texts, and outweighs ours; a dictionary says little of frequency."""
    return round(_LONE_WORD_WEIGHT + _CROWDING * math.log(size), 1)
