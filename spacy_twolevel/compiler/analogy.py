"""Classes for words that are listed without one: from the word they inflect like, or from their last part."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cached_property, lru_cache

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.words import BOUNDARY, PLURAL, PREFIX, UNSETTLED, Word, is_capitalised

_SHORTEST_PART = 2
_LONGEST_CHAIN = 30
_ENOUGH_PLURALS = 50
_REMEMBERED_STARTS = 50_000
_NOMINALS = ("NOUN", "PROPN", "ADJ")
_LINKING_LETTERS = 3
"""How far the end of a first part may differ from its lemma, as a genitive or a bound stem does."""


class WordIndex:
    """Finds words by their lemma, or by how it starts."""

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self._by_lemma: dict[str, list[Word]] = {}
        for word in words:
            self._by_lemma.setdefault(word.lemma, []).append(word)
        self.starting = lru_cache(_REMEMBERED_STARTS)(self._find_starting)

    def words_of(self, lemma: str) -> list[Word]:
        return self._by_lemma.get(lemma, [])

    @cached_property
    def parts_of_speech(self) -> list[str]:
        """The commonest first."""
        return [pos for pos, _ in Counter(word.pos for word in self.words).most_common()]

    @cached_property
    def class_counts(self) -> Counter[tuple[str, str]]:
        return Counter((word.inflection, word.pos) for word in self.words if word.pos not in ("", "PROPN"))

    @cached_property
    def plural_finals(self) -> set[str]:
        """The letters that plural-only words end in. A short list does not tell."""
        finals = [word.lemma[-1] for word in self.words if PLURAL in word.inflection]
        return set(finals) if len(finals) >= _ENOUGH_PLURALS else set()

    @cached_property
    def _by_length(self) -> dict[int, list[str]]:
        lemmas: dict[int, list[str]] = defaultdict(list)
        for lemma in sorted(self._by_lemma):
            lemmas[len(lemma)].append(lemma)
        return dict(lemmas)

    def _find_starting(self, start: str) -> list[str]:
        """The lemmas that have at most a few more letters."""
        found = []
        for length in range(len(start), len(start) + _LINKING_LETTERS + 1):
            lemmas = self._by_length.get(length, [])
            found += lemmas[bisect_left(lemmas, start) : bisect_left(lemmas, start + "\U0010ffff")]
        return found


class Analogies:
    def __init__(self, words: list[Word], classes: ClassTable, behind: WordIndex | None = None) -> None:
        """Where two lists have a word, the one that comes first in `words` is followed. Those `behind` come last."""
        self._indexes = [WordIndex(list(map(classes.by_parts, words))), *filter(None, [behind])]
        self._classes = classes

    def _words_of(self, lemma: str) -> list[Word]:
        return [word for index in self._indexes for word in index.words_of(lemma)]

    def _known(self, lemma: str) -> list[Word]:
        known: list[Word] = []
        for word in self._words_of(lemma):
            is_model = (word.inflection or word.like) and word.inflection != PREFIX
            if is_model and not any(rival.pos == word.pos and _file(rival) != _file(word) for rival in known):
                known.append(word)
        return known

    def _starting(self, start: str) -> list[str]:
        return [lemma for index in self._indexes for lemma in index.starting(start)]

    def settle(self, word: Word, visited: tuple[str, ...] = ()) -> list[Word]:
        """The word once for each class that it has."""
        word = self._classes.by_parts(word)
        if word.inflection and word.pos:
            return [word]
        if word.inflection:
            return [word._replace(pos=self._usual_pos(word))]
        if word.lemma in visited or len(visited) > _LONGEST_CHAIN:
            raise TwolevelError(f"the words that {visited[0]!r} inflects like never lead to a class")
        visited = (*visited, word.lemma)
        if word.like:
            return self._like(word, visited)
        head = (word.parts()[-1] if len(word.parts()) > 1 else word.head) or self.last_part(word)
        models = [settled for model in self._models(head, word.pos) for settled in self.settle(model, visited)]
        if not models:
            raise TwolevelError(f"{word.lemma!r} has no class and does not end in a known word; give class or like")
        first = self._first_class(word.lemma.removesuffix(head)) if word.first == UNSETTLED else word.first
        heads = [word.head if BOUNDARY in word.head else _later_parts(head, model, first) for model in models]
        return [
            _taking(word, model)._replace(head=head, first=first) for model, head in zip(models, heads, strict=True)
        ]

    def _like(self, word: Word, visited: tuple[str, ...]) -> list[Word]:
        # A word may be known only as the name of its class, which is in lower case where lemmas are in capitals.
        inflection = next((name for name in (word.like, word.like.lower()) if name in self._classes.marks), "")
        named = self._models(word.like, word.pos) or [Word(word.like, word.pos, inflection)]
        try:
            models = [settled for model in named for settled in self.settle(model, visited)]
        except TwolevelError:
            raise TwolevelError(f"{word.lemma!r} is like {word.like!r}, whose class is not known") from None
        if not word.pos and models[0].pos == "NOUN" and is_capitalised(word.lemma):
            word = word._replace(pos="PROPN")
        fitting = [taken for model in models if self.fits(taken := _taking(word, model))]
        return fitting or [_taking(word, models[0])]

    def _models(self, lemma: str, pos: str) -> list[Word]:
        """The known words with a lemma: those of this part of speech, or else those of the likeliest one."""
        known = self._known(lemma) or self._as_plural(lemma)
        if len(known) > 1 and all(word.pos != pos for word in known):
            pos = min(known, key=lambda word: word.weight).pos
        return [word for word in known if word.pos == pos] or known

    def last_part(self, word: Word) -> str:
        """The known word that a compound ends in: the longest, unless a shorter one leaves a likelier first part."""
        lemma = word.lemma
        heads = [lemma[cut:] for cut in range(1 + lemma[0].islower(), len(lemma) - _SHORTEST_PART + 1)]

        def best(found: list[str], parts_of_speech: Collection[str]) -> str:
            ranked = sorted(found, key=lambda head: -self.first_part_fit(lemma.removesuffix(head)))
            models = ((head, model) for head in ranked for model in self._models(head, word.pos))
            fitting = (head for head, model in models if model.pos in parts_of_speech or not word.pos)
            return next(fitting, "")

        known = [head for head in heads if self._known(head)]
        nominals = _NOMINALS if word.pos in _NOMINALS else [word.pos]
        return best(known, [word.pos]) or best([*heads, lemma], nominals)

    def _as_plural(self, text: str) -> list[Word]:
        """`text` as a plural-only word, once for each known noun whose plural it is: they have the same deep stem."""
        if (finals := self._indexes[-1].plural_finals) and text[-1:] not in finals:
            return []
        return [
            plural
            for cut in range(1, min(len(text) - 1, _LINKING_LETTERS + 2))
            for lemma in dict.fromkeys(self._starting(text[:-cut]))
            for known in self._known(lemma)
            if known.inflection
            and known.pos == "NOUN"
            and self._deep(plural := known._replace(lemma=text, inflection=f"{known.inflection} {PLURAL}", head=""))
            & self._deep(known)
        ]

    def _deep(self, word: Word) -> set[tuple[str, ...]]:
        try:
            return {entry.deep for _, entry in self._classes.entries(word)}
        except TwolevelError:
            return set()

    def first_part_fit(self, text: str) -> int:
        """From 0, for letters that start no word, to 4, for those that end in a hyphen or the like."""
        if text and not text[-1].isalpha():
            return 4
        if words := self._words_of(text):
            return 2 + any(word.inflection == PREFIX for word in words)
        starts = [text[:-cut] for cut in range(1, min(len(text) - 2, _LINKING_LETTERS)) if text.islower()]
        return int(any(self._starting(start) or self._starting(start.capitalize()) for start in starts))

    def _first_class(self, text: str) -> str:
        return next((model.inflection for model in self._models(text.rstrip("- "), "ADJ")), "")

    def _usual_pos(self, word: Word) -> str:
        if self.fits(word) or not any(row.pos for row in self._classes.rows):
            return ""
        if word.inflection not in self._pos_by_class:
            raise TwolevelError(f"{word.lemma!r} has no part of speech; give pos")
        pos = self._pos_by_class[word.inflection]
        return "PROPN" if pos == "NOUN" and is_capitalised(word.lemma) else pos

    @cached_property
    def _pos_by_class(self) -> dict[str, str]:
        counts = sum((index.class_counts for index in self._indexes), Counter[tuple[str, str]]())
        return {inflection: pos for (inflection, pos), _ in reversed(counts.most_common())}

    def fits(self, word: Word) -> bool:
        return bool(self._deep(word))


def _later_parts(head: str, model: Word, first: str) -> str:
    """A last part that is a compound itself is cut too."""
    return BOUNDARY.join(model.parts()) if model.head and not first else model.head or head


def _taking(word: Word, model: Word) -> Word:
    return word._replace(pos=word.pos or model.pos, inflection=model.inflection, rare=word.rare or model.rare, like="")


def _file(word: Word) -> str | None:
    return word.position and word.position.file
