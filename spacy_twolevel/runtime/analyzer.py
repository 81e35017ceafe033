# cython: boundscheck=False, wraparound=False
"""From words to their cohorts: lists each word's spellings, and has them looked up, guessed or respelled."""

from collections.abc import Sequence
from typing import Any

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SURFACE
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime import cohorts, manners
from spacy_twolevel.runtime.cohort_draft import CohortDraft
from spacy_twolevel.runtime.cohorts import CategoryList, CohortTable
from spacy_twolevel.runtime.common_forms import CommonForms, PackedForms
from spacy_twolevel.runtime.guessing import Guessing
from spacy_twolevel.runtime.relaxer import Relaxer
from spacy_twolevel.runtime.respelling import Respelling
from spacy_twolevel.runtime.spelling_relation import SpellingRelation
from spacy_twolevel.runtime.spellings import (
    CAPITAL,
    EXACT,
    FEATURE_SHIFT,
    GUESS_ONLY,
    KNOWN_ONLY,
    LOOSE,
    WEIGHT_SHIFT,
    caseless_spellings,
    spellings,
)
from spacy_twolevel.text.characters import composed, plain_spelling

if not cython.compiled:
    from spacy_twolevel.text.forms import is_plain

_WORDS_AT_A_TIME = 128  # So few that the buffers stay in the processor's cache.
_LOOSE = cython.declare(cython.int, LOOSE)
_NOT_GUESSED = cython.declare(cython.int, LOOSE | KNOWN_ONLY)
_EXACT = cython.declare(cython.int, EXACT)
_CAPITAL = cython.declare(cython.int, CAPITAL)
_GUESS_ONLY = cython.declare(cython.int, GUESS_ONLY)
_RELAXED = cython.declare(cython.int, manners.RELAXED)
_CASELESS = cython.declare(cython.int, manners.CASELESS)
_FOREIGN = cython.declare(cython.int, manners.FOREIGN)
_ALONE = cython.declare(cython.int, manners.ALONE)
_DOUBTED = cython.declare(cython.int, manners.DOUBTED)
_MISSPELLED = cython.declare(cython.int, manners.MISSPELLED)
_HABITS = cython.declare(cython.int, manners.HABITS)
_BOUND_SHIFT = cython.declare(cython.int, manners.BOUND_SHIFT)
_BOUND_STEP = cython.declare(cython.int, manners.BOUND_STEP)
_FIRST_HABIT = cython.declare(cython.int, manners.FIRST_HABIT)


@cython.final
@cython.cclass
class Analyzer:
    """Serves one thread at a time."""

    categories = cython.declare(object, visibility="readonly")  # By the numbers that tables have. It grows.
    draft: CohortDraft
    guessing: Guessing
    respelling: Respelling
    settings: Any
    spelling_relation: Any
    common: CommonForms
    has_guesser: cython.bint
    has_relaxer: cython.bint
    recalls: cython.bint
    entries: IntVector  # For each word, its place among the common forms, or 0.
    firsts: IntVector  # Where each word's spellings start.
    guessable: IntVector
    normalized: list
    guessed_habits: list  # For those that the manner shows: how to undo one in a word, and the bits that this adds.
    refused: frozenset
    small_letters: dict
    longest_word: cython.int

    def __init__(self, known: Lookup, guesser: Lookup | None, settings: Settings, numbers: dict[str, int]) -> None:
        """Both lookups number their symbols by `numbers`."""
        self.settings, self.spelling_relation, self.categories = settings, None, CategoryList()
        self.draft = CohortDraft(known, settings, numbers, self.categories)
        self.guessing, self.respelling = Guessing(self.draft, guesser, settings, numbers), Respelling(self.draft)
        self.has_guesser, self.has_relaxer, self.recalls = guesser is not None, False, False
        self.entries, self.firsts, self.guessable = IntVector(), IntVector([0]), IntVector()
        self.refused, self.longest_word = frozenset(settings.refused), limits.WORD_LENGTH.value
        self.small_letters = str.maketrans(settings.lower_case)

    def use_common_forms(self, packed: PackedForms) -> None:
        self.common, self.recalls = CommonForms(packed, self.categories), True

    @property
    def relation(self) -> SpellingRelation:
        """It is read when it is first needed."""
        if self.spelling_relation is None:
            self.spelling_relation = SpellingRelation(self.settings.attachments.get("spelling", {}))
        return self.spelling_relation

    def analyze(self, words: Sequence[str], guess: cython.bint, table: CohortTable, manner: cython.int = 0) -> None:
        """Append the words to the table, each in the spelling that was looked up.

        Where the manner says that the text is untidy, that is the spelling of the word's lightest reading.
        """
        index: cython.int
        for start in range(0, len(words), _WORDS_AT_A_TIME):
            self.run(words[start : start + _WORDS_AT_A_TIME], guess, table, manner)
            for index in range(self.draft.plainest.size if manner & (_CASELESS | _HABITS | _MISSPELLED) else 0):
                spelling: cython.int = self.draft.plainest.data[index]
                if spelling >= 0:
                    self.normalized[index] = self.draft.text.text(
                        self.draft.spellings.data[spelling], self.draft.spellings.data[spelling + 1]
                    )
            table.words.extend(self.normalized)

    def records(self, words: Sequence[str], guess: cython.bint, manner: cython.int = 0) -> list[str]:
        """The words' cohorts in full, as the text that `parse_record` reads."""
        self.run(words, guess, None, manner)
        return self.draft.writer.records()

    def knows(self, word: str) -> bool:
        return bool(self.records([word], False)[0])

    def lightest_respelling(self, word: str, manner: cython.int, bound: cython.int) -> cython.int:
        """What a word weighs, in thousandths, if the habits of the manner are undone in it; at most `bound`."""
        path: cython.int
        self.begin(manner)
        self.draft.paths.clear()
        self.draft.origins.size = 0
        self.draft.add_spelling(word, 0)
        self.respelling.look_up_found(
            self.draft.relaxer.by_habits(self.draft.text, 0, self.draft.text.size, manner, bound), 0, cohorts.KNOWN
        )
        for path in range(self.draft.paths.weights.size):
            if self.draft.origins.data[2 * path] >= 0:
                bound = min(bound, self.draft.paths.weights.data[path] // 1000)
        return bound

    @cython.cfunc
    def begin(self, manner: cython.int) -> cython.int:
        self.draft.forgetful = manner & manners.FORGOTTEN != 0
        self.draft.manner = 0 if self.draft.forgetful else manner
        if self.draft.manner & ~_RELAXED and not self.has_relaxer:
            self.draft.relaxer = Relaxer(
                self.relation, self.draft.known, self.settings, list(self.draft.interpreter.symbols.values())
            )
            self.draft.writer.features, self.has_relaxer = self.relation.features, True
        self.guessed_habits = []
        for number, habit in enumerate(self.spelling_relation.habits if self.draft.manner & _HABITS else ()):
            if self.draft.manner & _FIRST_HABIT << number and habit.guess_weight is not None:
                added = GUESS_ONLY | 1 << habit.feature << FEATURE_SHIFT | habit.guess_weight << WEIGHT_SHIFT
                self.guessed_habits.append((habit.letters, added))
        self.draft.text.size, self.draft.spellings.size, self.guessable.size, self.firsts.size = 0, 0, 0, 1
        self.entries.size, self.draft.plainest.size, self.normalized = 0, 0, []
        return 0

    @cython.cfunc
    def add_spellings(self, word: str, guess: cython.bint) -> cython.int:
        tried: list
        spelling: str
        bits: cython.int
        if self.draft.manner & _MISSPELLED:
            return self.draft.add_spelling(
                word, _EXACT if self.draft.manner & _CASELESS or not word[0].isupper() else _CAPITAL
            )
        if self.draft.manner & _CASELESS:
            tried = caseless_spellings(word, self.refused, self.small_letters)
        else:
            tried = spellings(word, self.refused, guess or self.draft.manner & _ALONE, self.small_letters)
        for spelling, bits in tried:
            self.draft.add_spelling(spelling, bits)
        for letters, added in self.guessed_habits:
            for spelling, bits in tried:
                if not bits & _NOT_GUESSED and (standard := spelling.translate(letters)) != spelling:
                    self.draft.add_spelling(standard, bits | added)
        return 0

    @cython.cfunc
    def run(
        self, words: Sequence[str], guess: cython.bint, table: CohortTable | None, manner: cython.int
    ) -> cython.int:
        """A word that is too long, or has a record's marks in it, gets no readings. Space and signs get no guesses."""
        self.begin(manner)
        self.draft.writer.begin(table, words)
        recalls: cython.bint = self.draft.writer.in_brief and self.recalls and not manner & ~_RELAXED
        if recalls:
            self.common.locate_all(words, self.entries)
        self.entries.fill(len(words), 0)
        word: str
        index: cython.int
        for index, word in enumerate(words):
            entry: cython.int = self.entries.data[index]
            self.guessable.push(guess and not entry and _has_letter_or_digit(word))
            if not entry and 0 < len(word) <= self.longest_word and "\1" not in word:
                word = word if is_plain(word) else self.normalize(word)
                self.add_spellings(word, guess)
            self.firsts.push(self.draft.spellings.size)
            self.normalized.append(word)
        with cython.nogil:
            for index in range(self.firsts.size - 1):
                self.draft.plainest.push(-1)
                if self.entries.data[index]:
                    self.common.unpack(self.entries.data[index], self.draft.text, guess, self.draft.writer.table)
                elif self.firsts.data[index] < self.firsts.data[index + 1]:
                    self.find(self.firsts.data[index], self.firsts.data[index + 1], self.guessable.data[index])
                self.draft.writer.end_word()
        return 0

    def has_spelling(self, word: str) -> bool:
        return bool(self.draft.known.apply([word], SURFACE)[0])

    @cython.cfunc
    def normalize(self, word: str) -> str:
        word = composed(word)
        simpler = plain_spelling(word, self.has_spelling)
        # A grammar may spell words with the very characters that are noise elsewhere.
        return word if simpler == word or self.has_spelling(word) else simpler

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find(self, first: cython.int, end: cython.int, guess: cython.bint) -> cython.int:
        """Write down the cohort of the word that has these spellings."""
        spelling: cython.int
        self.draft.paths.clear()
        self.draft.readings.clear()
        self.draft.origins.size = 0
        if self.draft.manner & _FOREIGN and self.draft.foreign_tag and guess:
            return self.draft.write_foreign(first)
        if self.draft.manner & _MISSPELLED:
            self.respelling.undo_slips(first, (self.draft.manner >> _BOUND_SHIFT) * _BOUND_STEP, self.draft.readings)
            return self.draft.write(self.draft.readings, self.guessing.most_guesses, 0, first)
        for spelling in range(first, end, 3):
            if not self.draft.spellings.data[spelling + 2] & (_LOOSE | _GUESS_ONLY) and not self.draft.forgetful:
                found: cython.int = self.draft.look_up(self.draft.known, spelling, 0, cohorts.KNOWN)
                if self.draft.manner & _CASELESS and spelling > first:
                    self.draft.keep_small_initial(found, first)
                self.draft.rank(found, self.draft.readings, self.draft.beam, 0)
        if self.draft.manner & _HABITS:
            self.respelling.undo_habits(first)
        known: cython.bint = self.draft.readings.order.size > 0
        self.draft.readings.cut(self.draft.known.most_results)
        self.draft.write(self.draft.readings, self.draft.readings.order.size, 0, first)
        self.draft.guesses.clear()
        if guess and self.has_guesser and (not known or self.guessing.may_be_new_name(first)):
            self.guessing.guess(first, end, known)
        if self.draft.manner & _DOUBTED or (self.draft.manner & _ALONE and not known):
            self.respelling.add_neighbours(first, end)
        most: cython.int = (
            self.draft.known.most_results if self.draft.manner & _ALONE and not guess else self.guessing.most_guesses
        )
        return self.draft.write(
            self.draft.guesses,
            0 if known and not self.draft.manner & _DOUBTED else most,
            self.guessing.most_names,
            first,
        )


@cython.cfunc
def _has_letter_or_digit(word: str) -> cython.bint:
    for character in word:  # noqa: SIM110
        if character.isalnum():
            return True
    return False
