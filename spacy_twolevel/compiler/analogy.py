"""Classes for words that are listed without one: from the word they inflect like, or from their last part."""

from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cached_property

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.words import BOUNDARY, PLURAL, PREFIX, UNSETTLED, Word, is_capitalised

_SHORTEST_PART = 2
_LONGEST_CHAIN = 30
_NOMINALS = ("NOUN", "PROPN", "ADJ")
_LINKING_LETTERS = 3
"""How far the end of a first part may differ from its lemma, as a genitive or a bound stem does."""


class Analogies:
    def __init__(self, words: list[Word], classes: ClassTable) -> None:
        """Where two lists have a word, the one that comes first in `words` is followed."""
        self._words = list(map(classes.by_parts, words))
        self._classes = classes

    @cached_property
    def _known(self) -> dict[str, list[Word]]:
        known: dict[str, list[Word]] = defaultdict(list)
        for word in self._words:
            if (word.inflection or word.like) and word.inflection != PREFIX:
                rivals = known[word.lemma]
                if not any(rival.pos == word.pos and _file(rival) != _file(word) for rival in rivals):
                    rivals.append(word)
        return dict(known)

    @cached_property
    def _by_start(self) -> dict[str, list[Word]]:
        found: dict[str, list[Word]] = defaultdict(list)
        for lemma, words in self._known.items():
            for cut in range(min(len(lemma) - 1, _LINKING_LETTERS + 1)):
                found[lemma[: len(lemma) - cut]] += [word for word in words if word.inflection and word.pos == "NOUN"]
        return found

    @cached_property
    def _lemmas(self) -> dict[str, bool]:
        """With whether each is a bound first part."""
        bound = {word.lemma for word in self._words if word.inflection == PREFIX}
        return {word.lemma: word.lemma in bound for word in self._words}

    @cached_property
    def _stems(self) -> set[str]:
        return {lemma[: len(lemma) - cut].lower() for lemma in self._lemmas for cut in range(_LINKING_LETTERS + 1)}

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
        head = (word.parts()[-1] if len(word.parts()) > 1 else word.head) or self._last_part(word)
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
        fitting = [taken for model in models if self._fits(taken := _taking(word, model))]
        return fitting or [_taking(word, models[0])]

    def _models(self, lemma: str, pos: str) -> list[Word]:
        """The known words with a lemma: those of this part of speech, or else those of the likeliest one."""
        known = self._known.get(lemma) or self._as_plural(lemma)
        if len(known) > 1 and all(word.pos != pos for word in known):
            pos = min(known, key=lambda word: word.weight).pos
        return [word for word in known if word.pos == pos] or known

    def _last_part(self, word: Word) -> str:
        """The known word that a compound ends in: the longest, unless a shorter one leaves a likelier first part."""
        lemma = word.lemma
        heads = [lemma[cut:] for cut in range(1 + lemma[0].islower(), len(lemma) - _SHORTEST_PART + 1)]

        def best(found: list[str], parts_of_speech: Collection[str]) -> str:
            ranked = sorted(found, key=lambda head: -self._first_part_fit(lemma.removesuffix(head)))
            models = ((head, model) for head in ranked for model in self._models(head, word.pos))
            fitting = (head for head, model in models if model.pos in parts_of_speech or not word.pos)
            return next(fitting, "")

        known = [head for head in heads if head in self._known]
        nominals = _NOMINALS if word.pos in _NOMINALS else [word.pos]
        return best(known, [word.pos]) or best([*heads, lemma], nominals)

    def _as_plural(self, text: str) -> list[Word]:
        """`text` as a plural-only word, once for each known noun whose plural it is: they have the same deep stem."""
        return [
            plural
            for cut in range(1, min(len(text) - 1, _LINKING_LETTERS + 2))
            for known in self._by_start.get(text[:-cut], [])
            if self._deep(plural := known._replace(lemma=text, inflection=f"{known.inflection} {PLURAL}", head=""))
            & self._deep(known)
        ]

    def _deep(self, word: Word) -> set[tuple[str, ...]]:
        try:
            return {entry.deep for _, entry in self._classes.entries(word)}
        except TwolevelError:
            return set()

    def _first_part_fit(self, text: str) -> int:
        if text and not text[-1].isalpha():
            return 4
        if text in self._lemmas:
            return 2 + self._lemmas[text]
        return int(any(text[:-cut] in self._stems for cut in range(1, min(len(text) - 2, _LINKING_LETTERS))))

    def _first_class(self, text: str) -> str:
        return next((model.inflection for model in self._models(text.rstrip("- "), "ADJ")), "")

    def _usual_pos(self, word: Word) -> str:
        if self._fits(word) or not any(row.pos for row in self._classes.rows):
            return ""
        if word.inflection not in self._pos_by_class:
            raise TwolevelError(f"{word.lemma!r} has no part of speech; give pos")
        pos = self._pos_by_class[word.inflection]
        return "PROPN" if pos == "NOUN" and is_capitalised(word.lemma) else pos

    @cached_property
    def _pos_by_class(self) -> dict[str, str]:
        counts = Counter((word.inflection, word.pos) for word in self._words if word.pos not in ("", "PROPN"))
        return {inflection: pos for (inflection, pos), _ in reversed(counts.most_common())}

    def _fits(self, word: Word) -> bool:
        return bool(self._deep(word))


def _later_parts(head: str, model: Word, first: str) -> str:
    """A last part that is a compound itself is cut too."""
    return BOUNDARY.join(model.parts()) if model.head and not first else model.head or head


def _taking(word: Word, model: Word) -> Word:
    return word._replace(pos=word.pos or model.pos, inflection=model.inflection, rare=word.rare or model.rare, like="")


def _file(word: Word) -> str | None:
    return word.position and word.position.file
