"""The public face of a compiled grammar."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from spacy_twolevel.automata.machine import DEEP, SURFACE, TAG
from spacy_twolevel.errors import TwolevelError, warn
from spacy_twolevel.grammar.readers.sources import GrammarName
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.morphology.engine import Engine, Words
from spacy_twolevel.runtime.plan import DEFAULT_SIZE_BUDGET
from spacy_twolevel.runtime.reading import Reading

if TYPE_CHECKING:
    from pyfoma import FST
    from spacy.tokens import Span

    from spacy_twolevel.morphology.generation.paradigm import Paradigm


class Morphology:
    """Analyzes and generates words. Make one with `load`; it can be used from several threads."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._lock = engine, ForkSafeLock()

    @classmethod
    def load(
        cls,
        grammar: "GrammarName | Sequence[GrammarName] | FST" = "fi",
        determinize: str | Sequence[str] = "auto",
        lexicons: Sequence[GrammarName] = (),
        *,
        size_budget: float = DEFAULT_SIZE_BUDGET,
        resolve: bool = False,
        compiler: str | None = None,
    ) -> "Morphology":
        """Load a built-in grammar, a folder, a compiled file, source files or a `pyfoma.FST`."""
        return cls(
            Engine.load(grammar, determinize, lexicons, size_budget=size_budget, resolve=resolve, compiler=compiler)
        )

    def add_words(self, words: Words) -> None:
        """Take more words at once: `["zorkki, zorkin", {"lemma": "zorkata", "like": "hakata"}]`, or a list's `Path`."""
        with self._lock:
            self._engine = self._engine.with_words(words)

    def __getstate__(self) -> dict[str, Engine]:
        return {"_engine": self._engine}

    def __setstate__(self, state: dict[str, Engine]) -> None:
        self._engine, self._lock = state["_engine"], ForkSafeLock()

    def analyze(self, word: str, guess: bool = False, *, relax: bool | str = False) -> list[Reading]:
        """The word's readings, lightest first. With `guess`, unknown and capitalised words get guesses too.

        With `relax`, a word that the grammar lacks is read as the words that it may be meant for.
        """
        return self._engine.analyze(word, guess, bool(relax))

    def suggest(self, word: str, limit: int = 5) -> list[str]:
        """The words that may have been meant, the likeliest first. A word that is spelled right is its own first."""
        return self._engine.suggest(word, limit)

    def generate(self, tags: str) -> list[str]:
        """The words that have a tag form, the usual one first."""
        return self._engine.generate(tags)

    def inflect(
        self, lemma: str, pos: str = "", feats: str | Mapping[str, str] = "", *, guess: bool = False
    ) -> list[str]:
        """A cell's forms, the usual one first. Features left out are the dictionary form's, or else the likeliest.

        With `guess`, a lemma that the grammar lacks is inflected like the words that it resembles.
        """
        generator = self._engine.generator
        if cause := generator.labels.fault(pos, feats):
            if guess:
                raise TwolevelError(cause)
            if not (forms := generator.inflect(lemma, pos, feats)):
                warn(cause)  # Programs written for the first release count on getting [] here.
            return forms
        return generator.inflect(lemma, pos, feats, guess)

    def inflect_phrase(self, phrase: "str | Span", feats: str | Mapping[str, str] = "") -> list[str]:
        """The forms of a noun phrase or a name, the usual one first. Words that agree with its head follow it."""
        return self._engine.generator.inflect_phrase(phrase, feats)

    def base_form(self, phrase: "str | Span") -> str:
        """A noun phrase or a name as a dictionary or an index would have it."""
        return self._engine.generator.base_form(phrase)

    def number_words(self, number: int, feats: str | Mapping[str, str] = "") -> list[str]:
        """A whole number in words, in the form that the features name. `NumType=Ord` asks for the ordinal."""
        return self._engine.generator.number_words(number, feats)

    def number_value(self, text: str) -> int | None:
        """The value of a cardinal or ordinal that is written in words, in any form. None if the text is not one."""
        return self._engine.generator.number_value(text)

    def paradigm(self, word: str, pos: str = "", *, guess: bool = False) -> "Paradigm":
        """Each cell of the word's paradigms: its usual form's reading, and all its forms. Any form names the word.

        The list is in the order of a grammar book, and shows as a table when it is printed, and in a notebook.
        """
        if cause := self._engine.generator.labels.fault(pos, ""):
            raise TwolevelError(cause)
        return self._engine.generator.paradigm(word, pos, guess)

    def apply(self, transducer: str, text: str) -> list[str]:
        """What `s2d`, `d2t`, `t2d`, `d2s` or `s2t` gives for an input, exactly as it is written."""
        return self._engine.apply(transducer, text)

    def apply_all(self, transducer: str, texts: Iterable[str]) -> list[list[str]]:
        """The same for many inputs, which is faster."""
        return self._engine.apply_all(transducer, texts)

    def to_pyfoma(self, deep: bool = False) -> "FST":
        """Lexicon∘rules between tag and surface forms; with `deep`, with the deep forms as a tape between them."""
        from spacy_twolevel.automata.bridge import to_pyfoma

        return to_pyfoma(self._engine.machine, (TAG, DEEP, SURFACE) if deep else (TAG, SURFACE))

    def save(self, path: str | Path) -> None:
        """Write a compiled file, which `load` opens without the sources."""
        self._engine.save(path)
