"""A compiled grammar at work. `Morphology` is its public face; the rest of the package uses it directly."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy_twolevel import limits
from spacy_twolevel.atomic import write_bytes
from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.errors import LimitError, TwolevelError
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.sources import GrammarName
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.loading import finished, load_compiled, ready_for_use, with_lexicons
from spacy_twolevel.runtime.analyzer import Analyzer
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar, Parts
from spacy_twolevel.runtime.manners import ALONE
from spacy_twolevel.runtime.plan import DEFAULT_SIZE_BUDGET, TRANSDUCERS, Plan, tapes
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.storage import load_grammar
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.text.characters import composed

if TYPE_CHECKING:
    from spacy_twolevel.morphology.generation.generator import Generator
    from spacy_twolevel.morphology.generation.paradigm import Paradigm

_BATCH = 2_000

Words = PathLike | Iterable[str | Mapping[str, Any]]


class _Workspaces(threading.local):
    """Each thread's own lookups over the shared transducers, made when it first needs them."""

    def __init__(self, transducers: Transducers) -> None:
        self._transducers = transducers
        self.lookup = cache(lambda name: (transducers.lookup(name), tapes(name)[1]))

    @cached_property
    def analyzer(self) -> Analyzer:
        return self._transducers.analyzer()

    @cached_property
    def unpruned_analyzer(self) -> Analyzer:
        return self._transducers.analyzer(pruned=False)


class Engine:
    """Analyzes and generates words. One instance can be used from several threads."""

    def __init__(self, compiled: CompiledGrammar, plan: Plan, earlier: Transducers | None = None) -> None:
        """`earlier` are those of the same grammar with other words, under the same plan."""
        self.compiled = compiled = ready_for_use(compiled)
        self.transducers = earlier.for_grammar(compiled) if earlier else Transducers(compiled, plan)
        self._kept: Any = _Workspaces(self.transducers)
        if compiled.uncomposed:
            from spacy_twolevel.morphology.input_by_input import InputByInput  # It needs the compiler.

            self._kept = InputByInput(self.parts())
        self._longest_word = limits.WORD_LENGTH.value

    @classmethod
    def load(
        cls,
        grammar: Any = "fi",
        determinize: str | Sequence[str] = "auto",
        lexicons: Sequence[GrammarName] = (),
        *,
        size_budget: float = DEFAULT_SIZE_BUDGET,
        resolve: bool = False,
        compiler: str | None = None,
    ) -> "Engine":
        plan = Plan.parse(determinize, size_budget)
        return cls(load_compiled(grammar, lexicons, resolve, compiler), plan)

    @classmethod
    def from_grammar(cls, grammar: Grammar, determinize: str | Sequence[str] = "auto") -> "Engine":
        from spacy_twolevel.compiler.build import compile_grammar

        return cls(compile_grammar(grammar), Plan.parse(determinize))

    @property
    def machine(self) -> Machine:
        return self.compiled.whole_machine()

    @property
    def tag_machine(self) -> Machine:
        """One that has all the tag forms that can be generated from, and perhaps some that the rules forbid."""
        return self.compiled.beside.lexicon() if self.compiled.beside else self.compiled.generator or self.machine

    def with_words(self, words: Words) -> "Engine":
        """A new engine with more words: those of a file, or lines and rows. This one stays as it is."""
        from spacy_twolevel.morphology.word_lists.adding import add_rows, given_rows

        if isinstance(words, PathLike):
            compiled = with_lexicons(self.compiled, [Path(words)])
        else:
            compiled = add_rows(self.compiled, [given_rows(words)])
        return Engine(compiled, self.transducers.plan, self.transducers)

    def with_corrections(self, names: Sequence[str]) -> "Engine":
        if not names:
            return self
        from spacy_twolevel.morphology.corrections import with_corrections

        return with_corrections(self, names)

    @property
    def settings(self) -> Settings:
        return self.compiled.settings

    def parts(self) -> Parts:
        if not self.compiled.parts:
            raise TwolevelError("this needs a lexicon and two-level rules, and the grammar was not made from such")
        return self.compiled.composed().parts()  # type: ignore[misc]

    def analyze(self, word: str, guess: bool = False, relax: bool = False) -> list[Reading]:
        if len(word) > self._longest_word:
            raise _too_long(word)
        records = self.records([word], guess, ALONE) if relax else self._kept.analyzer.records([word], guess)
        return parse_record(records[0], self.transducers.find_bases)

    def records(self, words: Sequence[str], guess: bool = False, manner: int = 0) -> list[str]:
        """The words' cohorts as the text that `parse_record` reads."""
        self._check_lengths(words)
        if not manner:
            return self._kept.analyzer.records(words, guess)
        if self.compiled.uncomposed:
            self.compiled.whole_machine()  # Rules alone have no words to search, which this says.
        return self._kept.analyzer.records(words, guess, manner)

    def suggest(self, word: str, limit: int = 5) -> list[str]:
        from spacy_twolevel.morphology.suggestions import suggest

        return suggest(self, word, limit)

    def generate(self, tags: str) -> list[str]:
        return self._run_one("t2s", tags)

    def apply(self, transducer: str, text: str) -> list[str]:
        if transducer not in TRANSDUCERS or "t" not in transducer:
            return self.apply_all(transducer, [text])[0]
        return self._run_one(transducer, text)

    def apply_all(self, transducer: str, texts: Iterable[str]) -> list[list[str]]:
        if transducer not in TRANSDUCERS:
            raise TwolevelError(f"the transducer must be one of {', '.join(TRANSDUCERS)}, not {transducer!r}")
        if isinstance(texts, str):
            raise TwolevelError("apply_all takes a list of texts; for one text, use apply")
        return self.run(transducer, list(texts))

    def run(self, name: str, texts: Sequence[str], weighted: bool = False) -> list[list[Any]]:
        self._check_lengths(texts)
        lookup, output = self._kept.lookup(name)
        results = []
        for start in range(0, len(texts), _BATCH):
            results += lookup.apply(list(map(composed, texts[start : start + _BATCH])), output, weighted)
        # These two have no weights to sort by, unless an input was so ambiguous that the lightest were picked.
        return results if "t" in name else list(map(sorted, results))

    @cached_property
    def generator(self) -> "Generator":
        from spacy_twolevel.morphology.generation.generator import Generator  # Analysis starts sooner without it.

        return Generator(self)

    def inflect(self, lemma: str, pos: str = "", feats: str | Mapping[str, str] = "") -> list[str]:
        return self.generator.inflect(lemma, pos, feats)

    def paradigm(self, word: str) -> "Paradigm":
        return self.generator.paradigm(word)

    def to_bytes(self) -> bytes:
        return bytes(self.compiled.stored or finished(self.compiled))

    def save(self, path: str | Path) -> None:
        write_bytes(path, self.to_bytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.to_bytes(), self.transducers.plan)

    def _run_one(self, name: str, text: str) -> list[str]:
        if len(text) > self._longest_word:
            raise _too_long(text)
        lookup, output = self._kept.lookup(name)
        return lookup.apply([composed(text)], output)[0]

    def readings_of(self, word: str, tags: str) -> list[Reading]:
        """The readings that a generated word has with its tag form, however unlikely they are."""
        return [reading for reading in self.all_readings(word) if reading.tags == tags]

    def all_readings(self, word: str, guess: bool = False) -> list[Reading]:
        """Those outside the grammar's beam too."""
        return parse_record(self._kept.unpruned_analyzer.records([word], guess)[0], self.transducers.find_bases)

    def _check_lengths(self, texts: Sequence[str]) -> None:
        longest = max(texts, key=len, default="")
        if len(longest) > self._longest_word:
            raise _too_long(longest)


def _too_long(word: str) -> LimitError:
    return limits.WORD_LENGTH.exceeded(f"the word {word[:20]!r}…")


def _restore(content: bytes, plan: Plan) -> Engine:
    return Engine(load_grammar(content), plan)
