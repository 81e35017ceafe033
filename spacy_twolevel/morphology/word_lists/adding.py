"""From the rows of word lists to a grammar that has their words."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from spacy_twolevel.compiler.analogy import Analogies
from spacy_twolevel.compiler.vocabulary import listed_weight, overridden, usable_words, with_rare_weights
from spacy_twolevel.errors import TwolevelError, warn
from spacy_twolevel.grammar.readers.word_list import read_words, words_given
from spacy_twolevel.grammar.words import Fault, Word, report_unused
from spacy_twolevel.morphology.word_lists.bare_words import Assumption, BareWords
from spacy_twolevel.morphology.word_lists.revision import Composed, Revision
from spacy_twolevel.runtime.added_words import Beside, WordList
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.text.decoding import read_bytes

_MOST_LEMMAS_BESIDE = 10_000
"""With more, so many words would take the detour that composing anew pays."""
_LIGHTEST_BARE_WORD = 8.0
"""A lighter one would push the other readings of its forms out of the beam."""
_CLASSES_A_ROUND = (2, 20, None)
_TRIAL_TAG = "+Trial{}."


class Rows(NamedTuple):
    """A word list as it was read."""

    name: str
    digest: str
    words: list[Word]


def read_rows(path: Path) -> Rows:
    return Rows(str(path), hashlib.sha256(read_bytes(path)).hexdigest(), read_words(path))


def given_rows(words: Iterable[str | Mapping[str, Any]]) -> Rows:
    """Words that come from a program: lines of a plain list, or rows of a table by their columns."""
    rows = words_given(words)
    return Rows("", hashlib.sha256(ascii(rows).encode()).hexdigest(), rows)


def add_rows(compiled: CompiledGrammar, lists: Sequence[Rows]) -> CompiledGrammar:
    reader = ListReader(compiled, lists)
    return with_lists(compiled, [*compiled.lists, *reader.understood()], reader.revision)


def with_lists(compiled: CompiledGrammar, lists: Sequence[WordList], before: Revision | None = None) -> CompiledGrammar:
    """The grammar with these lists in place of those that it has. `before` is its `revision_of`."""
    revision = (before or revision_of(compiled)).after(_steps(compiled.lists, lists))
    return _beside(replace(compiled, lists=tuple(lists), stored=None).renamed(), revision)


def revision_of(compiled: CompiledGrammar) -> Revision:
    if compiled.beside:
        return compiled.beside.revision
    return Revision(Composed(compiled)).after(_steps(compiled.composed_lists, compiled.lists))


def reopened(compiled: CompiledGrammar) -> CompiledGrammar:
    """A grammar that was stored with words beside its machine, ready to look them up."""
    return _beside(compiled, revision_of(compiled))


def _steps(present: Sequence[WordList], wanted: Sequence[WordList]) -> list[WordList]:
    pairs = enumerate(zip(present, wanted, strict=False))
    shared = next((at for at, (old, new) in pairs if old is not new and old != new), min(len(present), len(wanted)))
    return [*(each.undone() for each in reversed(present[shared:])), *wanted[shared:]]


def _beside(compiled: CompiledGrammar, revision: Revision) -> CompiledGrammar:
    if revision.composed.has_flags or len(revision.changed) > _MOST_LEMMAS_BESIDE:
        return _composed(compiled, revision)
    revision, lexicon = revision.with_lexicon()
    compiled = replace(compiled, beside=None, common=None)
    composed = cache(partial(_composed, compiled, revision))
    return replace(compiled, beside=Beside(lexicon.uncomposed(), lexicon.machine, composed, revision))


def _composed(compiled: CompiledGrammar, revision: Revision) -> CompiledGrammar:
    from spacy_twolevel.compiler.build import with_vocabulary

    rebuilt = with_vocabulary(compiled, revision.composed.vocabulary, revision.words())
    return replace(rebuilt, lists=compiled.lists, composed_lists=compiled.lists, corrections=compiled.corrections)


class ListReader:
    """Gives every row its classes and its weight. Those that cannot be used are reported, and cost no other row."""

    def __init__(self, compiled: CompiledGrammar, lists: Sequence[Rows]) -> None:
        self.revision, self._compiled, self._lists = revision_of(compiled), compiled, lists
        self.assumptions: list[Assumption] = []
        earlier = [word for words in self.revision.changed.values() for word in words]
        rows = [word for each in lists for word in each.words]
        self._analogies = Analogies([*rows, *earlier], self.revision.classes, self.revision.composed.index)
        self._bare = BareWords(self.revision, self._analogies)
        self._faults: list[Fault] = []

    def understood(self) -> list[WordList]:
        understood = [self._understand(rows) for rows in self._lists]
        report_unused(sorted(self._faults, key=lambda fault: fault[1] or ()))
        return understood

    def _understand(self, rows: Rows) -> WordList:
        weight = min(self.revision.composed.heaviest, listed_weight(len(rows.words) or 1))
        bare_weight = min(self.revision.composed.heaviest, max(weight, _LIGHTEST_BARE_WORD))
        bare = list({word._replace(position=None): word for word in rows.words if word.is_bare}.values())
        assumed = self._by_examples([word for word in bare if word.examples], bare_weight)
        settled = {assumption.row for assumption in assumed}
        for word in bare:
            try:
                assumed += [] if word in settled else [self._bare.assume(word, bare_weight)]
            except TwolevelError as error:
                self._faults.append((error.cause, word.position))
        self.assumptions += assumed
        told = [word for word in rows.words if not word.is_bare]
        told = usable_words(told, self._analogies, self.revision.classes, self._faults)
        ours = [word for lemma in dict.fromkeys(word.lemma for word in told) for word in self.revision.words_of(lemma)]
        removed, added = overridden(ours, told, lambda word: weight)
        removed += [word for assumption in assumed for word in assumption.removed]
        added = with_rare_weights([*added, *(word for assumption in assumed for word in assumption.added)])
        return WordList(rows.name, rows.digest, _plain(removed), _plain(added))

    def _by_examples(self, rows: list[Word], weight: float) -> list[Assumption]:
        """Most rows are settled by one of their likeliest classes, so the others are tried only for the rest."""
        untried = {row: self._bare.candidates(row) for row in rows}
        chosen: dict[Word, Word] = {}
        for count in _CLASSES_A_ROUND:
            chosen |= self._first_fitting({row: list(islice(untried[row], count)) for row in rows if row not in chosen})
        assumed = []
        for row in rows:
            if row not in chosen:
                forms = " and ".join(map(repr, row.examples))
                warn(f"no class makes {forms} of {row.lemma!r}, so its class is guessed", row.position)
                continue
            word = chosen[row]._replace(weight=row.weight or weight, tags=row.tags or chosen[row].tags)
            removed = [other for other in self.revision.words_of(row.lemma) if other.pos == word.pos]
            assumed.append(Assumption(row, "by its forms", [word], removed))
        return assumed

    def _first_fitting(self, candidates: dict[Word, list[Word]]) -> dict[Word, Word]:
        """For each row, the first that makes its examples. All are tried at once, each under a tag of its own."""
        trials = [
            word._replace(tags=_TRIAL_TAG.format(number), weight=1.0)
            for words in candidates.values()
            for number, word in enumerate(words)
        ]
        if not trials:
            return {}
        trial = _beside(self._compiled, self.revision.after([WordList("", "", [], trials)]))
        lookup, chosen = self.revision.composed.transducers.for_grammar(trial).lookup("s2t"), {}
        for row, words in candidates.items():
            found = [[tags for tags in each if tags.startswith(row.lemma)] for each in lookup.apply(row.examples, 0)]
            if fitting := [word for number, word in enumerate(words) if _all_have(found, _TRIAL_TAG.format(number))]:
                chosen[row] = fitting[0]
        return chosen


def _all_have(tag_forms: list[list[str]], tag: str) -> bool:
    return all(any(tag in tags for tags in each) for each in tag_forms)


def _plain(words: list[Word]) -> list[Word]:
    """With only what is stored."""
    return list(dict.fromkeys(Word(*word[:6], first=word.first) for word in words))
