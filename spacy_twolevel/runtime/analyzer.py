# cython: boundscheck=False, wraparound=False
"""From words to their cohorts: looks each spelling up, guesses, ranks the readings and writes them down."""

from collections.abc import Sequence
from typing import Any

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.lookup import NO_BEAM, Lookup
from spacy_twolevel.automata.machine import SURFACE, WEIGHT_UNIT
from spacy_twolevel.automata.paths import Paths, Ranking
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime import cohorts, manners
from spacy_twolevel.runtime.cohorts import CategoryList, CohortTable
from spacy_twolevel.runtime.common_forms import CommonForms, PackedForms
from spacy_twolevel.runtime.interpreter import Interpreter
from spacy_twolevel.runtime.record_writer import RecordWriter
from spacy_twolevel.runtime.relaxer import Relaxer
from spacy_twolevel.runtime.spelling_relation import SpellingRelation
from spacy_twolevel.runtime.spellings import (
    CAPITAL,
    EXACT,
    FEATURE_SHIFT,
    GUESS_ONLY,
    KNOWN_ONLY,
    LOOSE,
    NAME,
    UPPER,
    WEIGHT_SHIFT,
    caseless_spellings,
    spellings,
)
from spacy_twolevel.text.characters import UNUSUAL, composed, plain_spelling

_WORDS_AT_A_TIME = 128  # So few that the buffers stay in the processor's cache.
_GUESSER_DEFAULTS = {"readings": 5, "names": 2, "beam": 12.0, "letter_weight": 2.3, "part_weight": 4.0}

_NAME = cython.declare(cython.int, NAME)
_LOOSE = cython.declare(cython.int, LOOSE)
_EXACT = cython.declare(cython.int, EXACT)
_CAPITAL = cython.declare(cython.int, CAPITAL)
_UPPER = cython.declare(cython.int, UPPER)
_KNOWN_ONLY = cython.declare(cython.int, KNOWN_ONLY)
_GUESS_ONLY = cython.declare(cython.int, GUESS_ONLY)
_FEATURE_SHIFT = cython.declare(cython.int, FEATURE_SHIFT)
_WEIGHT_SHIFT = cython.declare(cython.int, WEIGHT_SHIFT)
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
_HEAVIEST_RESPELLING = cython.declare(cython.int, 70_000)  # In thousandths, as are all bounds of searches.
_FOREIGN_WEIGHT = cython.declare(cython.longlong, 12 * WEIGHT_UNIT)
_COLON = cython.declare(cython.int, ord(":"))
_HYPHEN = cython.declare(cython.int, ord("-"))
_SHORTEST_HEAD = cython.declare(cython.int, 4)
_LONGEST_HEAD = cython.declare(cython.int, 40)
_LONGEST_ACRONYM = cython.declare(cython.int, 5)
# What a noun weighs more as a name. Compounds name places and firms far more often than simple nouns do.
_NOUN_AS_NAME = cython.declare(cython.longlong, 8 * WEIGHT_UNIT)
_COMPOUND_AS_NAME = cython.declare(cython.longlong, 2 * WEIGHT_UNIT)


@cython.final
@cython.cclass
class Analyzer:
    """Serves one thread at a time."""

    categories = cython.declare(object, visibility="readonly")  # By the numbers that tables have. It grows.
    manner: cython.int
    forgetful: cython.bint
    settings: Any
    spelling_relation: Any
    relaxer: Relaxer
    has_relaxer: cython.bint
    foreign_tag: cython.int
    plainest: IntVector  # For each word, the spelling of its first reading, or -1.
    common: CommonForms
    recalls: cython.bint
    entries: IntVector  # For each word, its place among the common forms, or 0.
    known: Lookup
    guesser: Lookup
    has_guesser: cython.bint
    minds_case: cython.bint
    paths: Paths
    interpreter: Interpreter
    readings: Ranking
    guesses: Ranking
    origins: IntVector  # For each path: its source, and its spelling.
    text: IntVector
    spellings: IntVector  # For each: its start and end in `text`, and its bits.
    firsts: IntVector  # Where each word's spellings start.
    guessable: IntVector
    normalized: list
    writer: RecordWriter
    refused: frozenset
    small_letters: dict
    boundary: cython.int
    most_guesses: cython.int
    most_names: cython.int
    longest_word: cython.int
    beam: cython.longlong
    guess_beam: cython.longlong
    letter_weight: cython.longlong
    part_weight: cython.longlong

    def __init__(self, known: Lookup, guesser: Lookup | None, settings: Settings, numbers: dict[str, int]) -> None:
        """Both lookups number their symbols by `numbers`."""
        self.known, self.paths, self.has_guesser = known, known.paths, guesser is not None
        if guesser is not None:
            self.guesser, guesser.paths = guesser, known.paths
        self.has_relaxer = False
        self.settings, self.spelling_relation, self.plainest = settings, None, IntVector()
        foreign = (row.tags[0] for row in settings.tag_map if row.pos == "X" and len(row.tags) == 1)
        self.foreign_tag = numbers.get(next(foreign, ""), 0)
        self.interpreter = Interpreter(settings, self.paths, numbers)
        self.readings, self.guesses, self.guessable = Ranking(), Ranking(), IntVector()
        self.origins, self.text, self.spellings = IntVector(), IntVector(), IntVector()
        self.categories, self.recalls, self.entries = CategoryList(), False, IntVector()
        self.firsts, self.writer = IntVector([0]), RecordWriter(self.paths, self.interpreter, self.categories)
        self.refused, self.longest_word = frozenset(settings.refused), limits.WORD_LENGTH.value
        self.small_letters = str.maketrans(settings.lower_case)
        self.boundary = max([numbers.get(symbol, 0) for symbol in settings.compound_boundaries[:1]], default=0)
        self.beam = NO_BEAM if settings.beam is None else round(settings.beam * WEIGHT_UNIT)
        guessing = _GUESSER_DEFAULTS | settings.guesser
        self.most_guesses, self.most_names = guessing["readings"], guessing["names"]
        self.guess_beam = round(guessing["beam"] * WEIGHT_UNIT)
        self.minds_case = bool(settings.case_tags)
        if not self.minds_case:
            known.beam = self.beam
            if guesser is not None:
                guesser.beam = self.guess_beam
        self.letter_weight = round(guessing["letter_weight"] * WEIGHT_UNIT)
        self.part_weight = round(guessing["part_weight"] * WEIGHT_UNIT)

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
            for index in range(self.plainest.size if manner & (_CASELESS | _HABITS | _MISSPELLED) else 0):
                spelling: cython.int = self.plainest.data[index]
                if spelling >= 0:
                    self.normalized[index] = self.text.text(
                        self.spellings.data[spelling], self.spellings.data[spelling + 1]
                    )
            table.words.extend(self.normalized)

    def records(self, words: Sequence[str], guess: cython.bint, manner: cython.int = 0) -> list[str]:
        """The words' cohorts in full, as the text that `parse_record` reads."""
        self.run(words, guess, None, manner)
        return self.writer.records()

    def knows(self, word: str) -> bool:
        return bool(self.records([word], False)[0])

    def lightest_respelling(self, word: str, manner: cython.int, bound: cython.int) -> cython.int:
        """What a word weighs, in thousandths, if the habits of the manner are undone in it; at most `bound`."""
        path: cython.int
        self.begin(manner)
        self.paths.clear()
        self.origins.size = 0
        self.add_spelling(word, 0)
        self.look_up_found(self.relaxer.by_habits(self.text, 0, self.text.size, manner, bound), 0, cohorts.KNOWN)
        for path in range(self.paths.weights.size):
            if self.origins.data[2 * path] >= 0:
                bound = min(bound, self.paths.weights.data[path] // 1000)
        return bound

    @cython.cfunc
    def begin(self, manner: cython.int) -> cython.int:
        self.forgetful = manner & manners.FORGOTTEN != 0
        self.manner = 0 if self.forgetful else manner
        if self.manner & ~_RELAXED and not self.has_relaxer:
            self.relaxer = Relaxer(self.relation, self.known, self.settings, list(self.interpreter.symbols.values()))
            self.writer.features, self.has_relaxer = self.relation.features, True
        self.text.size, self.spellings.size, self.guessable.size, self.firsts.size = 0, 0, 0, 1
        self.entries.size, self.plainest.size, self.normalized = 0, 0, []
        return 0

    @cython.cfunc
    def add_spelling(self, spelling: str, bits: cython.int) -> cython.int:
        self.spellings.push(self.text.size)
        self.text.push_text(spelling)
        self.spellings.push(self.text.size)
        return self.spellings.push(bits)

    @cython.cfunc
    def add_spellings(self, word: str, guess: cython.bint) -> cython.int:
        if self.manner & _MISSPELLED:
            return self.add_spelling(word, _EXACT if self.manner & _CASELESS or not word[0].isupper() else _CAPITAL)
        if self.manner & _CASELESS:
            tried = caseless_spellings(word, self.refused, self.small_letters)
        else:
            tried = spellings(word, self.refused, guess or self.manner & _ALONE, self.small_letters)
        for spelling, bits in tried:
            self.add_spelling(spelling, bits)
        for number, habit in enumerate(self.spelling_relation.habits if self.manner & _HABITS else ()):
            if self.manner & _FIRST_HABIT << number and habit.guess_weight is not None:
                added = GUESS_ONLY | 1 << habit.feature << FEATURE_SHIFT | habit.guess_weight << WEIGHT_SHIFT
                for spelling, bits in tried:
                    if not bits & (LOOSE | KNOWN_ONLY) and (standard := spelling.translate(habit.letters)) != spelling:
                        self.add_spelling(standard, bits | added)
        return 0

    @cython.cfunc
    def run(
        self, words: Sequence[str], guess: cython.bint, table: CohortTable | None, manner: cython.int
    ) -> cython.int:
        """A word that is too long, or has a record's marks in it, gets no readings. Space and signs get no guesses."""
        self.begin(manner)
        self.writer.begin(table, words)
        recalls: cython.bint = self.writer.in_brief and self.recalls and not manner & ~_RELAXED
        word: str
        for word in words:
            entry: cython.int = self.common.locate(word) if recalls else 0
            self.entries.push(entry)
            self.guessable.push(guess and not entry and (word.isalpha() or any(map(str.isalnum, word))))
            if not entry and 0 < len(word) <= self.longest_word and "\1" not in word:
                word = self.normalize(word)
                self.add_spellings(word, guess)
            self.firsts.push(self.spellings.size)
            self.normalized.append(word)
        index: cython.int
        with cython.nogil:
            for index in range(self.firsts.size - 1):
                self.plainest.push(-1)
                if self.entries.data[index]:
                    self.common.unpack(self.entries.data[index], self.text, guess, self.writer.table)
                elif self.firsts.data[index] < self.firsts.data[index + 1]:
                    self.find(self.firsts.data[index], self.firsts.data[index + 1], self.guessable.data[index])
                self.writer.end_word()
        return 0

    def has_spelling(self, word: str) -> bool:
        return bool(self.known.apply([word], SURFACE)[0])

    @cython.cfunc
    def normalize(self, word: str) -> str:
        if (word.isascii() and word.isalpha()) or not UNUSUAL.search(word):
            return word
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
        self.paths.clear()
        self.readings.clear()
        self.origins.size = 0
        if self.manner & _FOREIGN and self.foreign_tag and guess:
            return self.write_foreign(first)
        if self.manner & _MISSPELLED:
            self.undo_slips(first, (self.manner >> _BOUND_SHIFT) * _BOUND_STEP, self.readings)
            return self.write(self.readings, self.most_guesses, 0, first)
        for spelling in range(first, end, 3):
            if not self.spellings.data[spelling + 2] & (_LOOSE | _GUESS_ONLY) and not self.forgetful:
                found: cython.int = self.look_up(self.known, spelling, 0, cohorts.KNOWN)
                if self.manner & _CASELESS and spelling > first:
                    self.keep_small_initial(found, first)
                self.rank(found, self.readings, self.beam, 0)
        if self.manner & _HABITS:
            self.undo_habits(first)
        known: cython.bint = self.readings.order.size > 0
        self.readings.cut(self.known.most_results)
        self.write(self.readings, self.readings.order.size, 0, first)
        self.guesses.clear()
        if guess and self.has_guesser and (not known or self.may_be_new_name(first)):
            self.guess(first, end, known)
        if self.manner & _DOUBTED or (self.manner & _ALONE and not known):
            self.add_neighbours(first, end)
        most: cython.int = self.known.most_results if self.manner & _ALONE and not guess else self.most_guesses
        return self.write(self.guesses, 0 if known and not self.manner & _DOUBTED else most, self.most_names, first)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write_foreign(self, written: cython.int) -> cython.int:
        index: cython.int
        for index in range(self.spellings.data[written], self.spellings.data[written + 1]):
            self.paths.add_step(self.text.data[index], self.text.data[index], self.text.data[index])
        self.paths.add_step(self.foreign_tag, 0, 0)
        self.paths.end_path(_FOREIGN_WEIGHT)
        self.origins.push(cohorts.OPEN_STEM)
        self.origins.push(written)
        self.rank(0, self.readings, 0, 0)
        return self.write(self.readings, 1, 0, written)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lightest(self, ranking: Ranking, otherwise: cython.longlong) -> cython.int:
        """In thousandths, and no more than a respelling may weigh."""
        index: cython.int
        for index in range(ranking.order.size):
            if ranking.paths.data[ranking.order.data[index]] >= 0:
                otherwise = ranking.weights.data[ranking.order.data[index]] // 1000
                break
        return max(min(otherwise, _HEAVIEST_RESPELLING), -_HEAVIEST_RESPELLING)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def undo_habits(self, written: cython.int) -> cython.int:
        """The text vouches for these respellings, so they count as known, and the word as written has no head start."""
        start: cython.int = self.spellings.data[written]
        bound: cython.int = self.lightest(self.readings, _HEAVIEST_RESPELLING) + self.relaxer.habit_beam
        count: cython.int = self.relaxer.by_habits(
            self.text, start, self.spellings.data[written + 1], self.manner, bound
        )
        self.rank(self.look_up_found(count, written, cohorts.KNOWN), self.readings, self.beam, 0)
        bound = self.lightest(self.readings, 0) + self.relaxer.habit_beam
        while count and self.readings.order.size > 1:
            if self.readings.weights.data[self.readings.order.data[self.readings.order.size - 1]] // 1000 <= bound:
                break
            self.readings.order.size -= 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_neighbours(self, first: cython.int, end: cython.int) -> cython.int:
        spelling: cython.int
        for spelling in range(first, end, 3):
            if self.spellings.data[spelling + 2] & _LOOSE:
                self.rank(self.look_up(self.known, spelling, 0, cohorts.RESPELLED), self.guesses, self.beam, 1)
        return self.undo_slips(first, _HEAVIEST_RESPELLING, self.guesses)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def undo_slips(self, written: cython.int, bound: cython.int, ranking: Ranking) -> cython.int:
        start: cython.int = self.spellings.data[written]
        count: cython.int = self.relaxer.by_all_means(
            self.text, start, self.spellings.data[written + 1], self.manner, bound
        )
        beam: cython.longlong = self.relaxer.beam
        return self.rank(self.look_up_found(count, written, cohorts.RESPELLED), ranking, 1000 * beam, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def look_up_found(self, count: cython.int, written: cython.int, source: cython.int) -> cython.int:
        """Look up what the relaxer has found, and give the number of the first new path."""
        first: cython.int = self.paths.weights.size
        result: cython.int
        path: cython.int
        for result in range(count):
            if self.relaxer.found.totals.data[result] > self.relaxer.found.bound:
                continue
            spelling: cython.int = self.spellings.size
            self.spellings.push(self.text.size)
            self.spellings.push(self.relaxer.spell(result, self.text))
            self.spellings.push(self.relaxer.bits(result, self.spellings.data[written + 2]))
            before: cython.int = self.look_up(self.known, spelling, 0, source)
            if self.spellings.data[spelling + 2] & _NAME and self.spellings.data[written + 2] == _EXACT:
                self.keep_small_initial(before, written)
            for path in range(before, self.paths.weights.size):
                too_heavy: cython.bint = self.paths.weights.data[path] // 1000 > self.relaxer.bound
                category: cython.int = 0 if too_heavy else self.interpreter.read(path)
                if too_heavy or self.interpreter.foreign.data[category]:
                    self.origins.data[2 * path] = -1
        return first

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def may_be_new_name(self, written: cython.int) -> cython.bint:
        """Whether a known word is capitalised, and its lightest reading does not account for that."""
        lightest: cython.int = self.readings.paths.data[self.readings.order.data[0]]
        found_as: cython.int = self.spellings.data[self.origins.data[2 * lightest + 1] + 2]
        if not self.spellings.data[written + 2] & found_as & _NAME:
            return self.spellings.data[written + 2] & _NAME != 0
        # A name and a noun that are written as one word make a new name: Lapintie.
        category: cython.int = self.interpreter.read(lightest)
        compound: cython.bint = self.interpreter.part_count > 1 and self.interpreter.open_nominal.data[category]
        return compound and self.place_of(_HYPHEN, written) < 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place_of(self, character: cython.int, spelling: cython.int) -> cython.int:
        index: cython.int
        for index in range(self.spellings.data[spelling], self.spellings.data[spelling + 1]):
            if self.text.data[index] == character:
                return index - self.spellings.data[spelling]
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def guess(self, first: cython.int, end: cython.int, known: cython.bint) -> cython.int:
        """A known word is only guessed to be a name."""
        index: cython.int
        spelling: cython.int
        for index in range(self.readings.order.size):
            # Entered as lightest, the known readings keep their guessed twins out.
            self.paths.spell(self.readings.paths.data[self.readings.order.data[index]], 0, self.guesses.keys)
            self.guesses.add(-1, -(cython.cast(cython.longlong, 1) << 62))
        plainest: cython.int = first
        for spelling in range(first, end, 3):
            if self.spellings.data[spelling + 2] & _LOOSE:
                if not known and not self.forgetful:
                    recased: cython.int = self.look_up(self.known, spelling, 0, cohorts.RESPELLED)
                    self.keep_small_initial(recased, first)
                    self.rank(recased, self.guesses, self.beam, 1)
            elif self.spellings.data[spelling + 2] & _KNOWN_ONLY:
                continue
            elif (not known or self.spellings.data[spelling + 2] & _NAME) and not self.hides_acronym(first, spelling):
                self.rank(self.look_up(self.guesser, spelling, 0, cohorts.OPEN_STEM), self.guesses, self.guess_beam, 1)
                if not self.spellings.data[spelling + 2] & _GUESS_ONLY and not self.manner & _CASELESS:
                    plainest = spelling
        before: cython.int = self.paths.weights.size
        if self.boundary and not known:
            self.guess_heads(first, plainest)
            for spelling in range(first, end, 3):
                if self.spellings.data[spelling + 2] & (_GUESS_ONLY | _NAME) == _GUESS_ONLY:
                    self.guess_heads(spelling, spelling)
        if self.spellings.data[first + 2] & (_NAME | _UPPER) == _NAME and self.interpreter.name_tag:
            for index in range(self.readings.order.size):
                if self.guess_name(self.readings.paths.data[self.readings.order.data[index]], first, True):
                    break
            for index in range(before, self.paths.weights.size):
                if self.origins.data[2 * index] >= 0 and not known and self.place_of(_HYPHEN, first) < 0:
                    self.guess_name(index, first, False)
        return self.rank(before, self.guesses, self.beam, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_small_initial(self, first: cython.int, written: cython.int) -> cython.int:
        """A common word that is made of a name has no capital in its lemma unless it is written with one."""
        initial: cython.int = self.text.data[self.spellings.data[written]]
        path: cython.int
        for path in range(first, self.paths.weights.size if self.spellings.data[written + 2] == _EXACT else first):
            start: cython.int = self.paths.starts.data[path]
            category: cython.int = self.interpreter.read(path)
            made: cython.bint = self.interpreter.part_count > 1 and self.interpreter.open_nominal.data[category]
            if made and self.paths.steps.data[start] == self.paths.steps.data[start + 2]:
                if self.manner & ~_RELAXED:  # A respelling may start with another letter.
                    initial = self.relaxer.respeller.small(self.paths.steps.data[start])
                self.paths.steps.data[start] = self.paths.steps.data[start + 2] = initial
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def hides_acronym(self, written: cython.int, spelling: cython.int) -> cython.bint:
        """Whether a spelling puts a few capitals, which are likely to be initials, in lower case."""
        start: cython.int = self.spellings.data[written]
        length: cython.int = self.place_of(_COLON, written)
        if length < 0:
            length = self.spellings.data[written + 1] - start
        if not self.spellings.data[written + 2] & _UPPER or not 1 < length <= _LONGEST_ACRONYM:
            return False
        return self.text.data[start + length - 1] != self.text.data[self.spellings.data[spelling] + length - 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def guess_name(self, path: cython.int, written: cython.int, known: cython.bint) -> cython.bint:
        """If the path is a noun's, add its twin as a name, which inflects as the noun does: Mustajoen, Mustajoki."""
        category: cython.int = self.interpreter.read(path)
        if not self.interpreter.common_noun.data[category]:
            return False
        weight: cython.longlong = self.paths.weights.data[path]
        if known:
            compound: cython.bint = self.interpreter.pieces.size > self.interpreter.lemma.size
            weight += _COMPOUND_AS_NAME if compound else _NOUN_AS_NAME
        start: cython.int = self.paths.steps.size
        tag: cython.int = -1
        step: cython.int
        self.paths.steps.copy(self.paths.steps, self.paths.starts.data[path], self.paths.starts.data[path + 1])
        for step in range(start, self.paths.steps.size, 3):
            if self.paths.steps.data[step] == self.interpreter.noun_tag:
                tag = step
        if tag < 0 or self.paths.steps.data[start] != self.paths.steps.data[start + 2]:
            self.paths.steps.size = start
            return False
        self.paths.steps.data[tag] = self.interpreter.name_tag
        for step in range(start, start + 3):
            self.paths.steps.data[step] = self.text.data[self.spellings.data[written]]
        self.paths.end_path(weight)
        self.origins.push(cohorts.OPEN_STEM if known else cohorts.KNOWN_HEAD)
        self.origins.push(written)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def guess_heads(self, written: cython.int, plainest: cython.int) -> cython.int:
        """Read the word as a compound of an unknown start and a known last part."""
        length: cython.int = self.spellings.data[written + 1] - self.spellings.data[written]
        cut: cython.int
        if length != self.spellings.data[plainest + 1] - self.spellings.data[plainest]:
            return 0
        colon: cython.int = self.place_of(_COLON, written)
        end: cython.int = length if colon < 0 else colon
        for cut in range(max(2, length - _LONGEST_HEAD), length - 1):
            hyphen: cython.bint = self.text.data[self.spellings.data[written] + cut - 1] == _HYPHEN
            if hyphen:
                if not 48 <= self.text.data[self.spellings.data[written] + cut] <= 57:  # A digit is no head: Apollo-11.
                    self.guess_head(written, cut, True)
            elif cut > 2 and end - cut >= _SHORTEST_HEAD:
                self.guess_head(plainest, cut, False)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def guess_head(self, spelling: cython.int, cut: cython.int, hyphen: cython.bint) -> cython.int:
        start: cython.int = self.spellings.data[spelling]
        first: cython.int = self.look_up(self.known, spelling, cut, -1)
        path: cython.int
        index: cython.int
        for path in range(first, self.paths.weights.size):
            category: cython.int = self.interpreter.read(path)
            if hyphen or self.interpreter.open_nominal.data[category]:
                for index in range(start, start + cut - hyphen):
                    letter: cython.int = self.text.data[index]
                    self.paths.add_step(letter, letter, letter)
                    if letter == _HYPHEN and index > start:
                        self.paths.add_step(0, self.boundary, 0)
                self.paths.add_step(self.boundary, self.boundary, _HYPHEN if hyphen else 0)
                self.paths.steps.copy(self.paths.steps, self.paths.starts.data[path], self.paths.starts.data[path + 1])
                # A hyphen vouches for the cut, so that the letters before it need less explaining.
                unknown: cython.longlong = cut * self.letter_weight
                self.paths.end_path(
                    self.paths.weights.data[path] + (unknown >> 1 if hyphen else unknown + self.part_weight)
                )
                self.origins.push(cohorts.KNOWN_HEAD)
                self.origins.push(spelling)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def look_up(self, lookup: Lookup, spelling: cython.int, skipped: cython.int, source: cython.int) -> cython.int:
        """Gives the number of the first new path. Paths whose source is -1 are not readings."""
        first: cython.int = self.paths.weights.size
        path: cython.int
        bits: cython.int = self.spellings.data[spelling + 2]
        lookup.find(self.text, self.spellings.data[spelling] + skipped, self.spellings.data[spelling + 1])
        for path in range(first, self.paths.weights.size):
            unmet: cython.int = self.interpreter.case_demands(path) & ~bits if self.minds_case else 0
            self.origins.push(-1 if unmet else source)
            self.origins.push(spelling)
            self.paths.weights.data[path] += 1000 * (bits >> _WEIGHT_SHIFT)
            if source >= 0 and bits & (_EXACT | _CAPITAL) == _CAPITAL and not bits >> _FEATURE_SHIFT:
                self.keep_foreign_capitals(path, spelling)
        return first

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def keep_foreign_capitals(self, path: cython.int, spelling: cython.int) -> cython.int:
        """The lemma of a foreign word is the word as it is written."""
        written: cython.int = spelling
        while not self.spellings.data[written + 2] & _EXACT:
            written -= 3
        letter: cython.int = self.spellings.data[written]
        length: cython.int = self.spellings.data[written + 1] - letter
        category: cython.int = self.interpreter.read(path)
        if not self.interpreter.foreign.data[category] or self.interpreter.lemma.size != length:
            return 0
        step: cython.int
        for step in range(self.paths.starts.data[path], self.paths.starts.data[path + 1], 3):
            if self.paths.steps.data[step + 2] and self.paths.steps.data[step] == self.paths.steps.data[step + 2]:
                self.paths.steps.data[step] = self.text.data[letter]
                letter += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def rank(self, first: cython.int, ranking: Ranking, beam: cython.longlong, by_tags: cython.bint) -> cython.int:
        """Enter the paths from `first` on that are within the beam. Guesses count as one if they have the same tags."""
        lightest: cython.longlong = cython.cast(cython.longlong, 1) << 61
        path: cython.int
        for path in range(first, self.paths.weights.size):
            if self.origins.data[2 * path] >= 0:
                lightest = min(lightest, self.paths.weights.data[path])
        for path in range(first, self.paths.weights.size):
            if self.origins.data[2 * path] >= 0 and self.paths.weights.data[path] - lightest <= beam:
                self.paths.spell(path, 0, ranking.keys)
                if not by_tags:
                    ranking.keys.push(0)
                    self.paths.spell(path, 1, ranking.keys)
                ranking.add(path, self.paths.weights.data[path])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def write(self, ranking: Ranking, most: cython.int, of_each: cython.int, written: cython.int) -> cython.int:
        """The `most` lightest, and beyond those the lightest `of_each` kind of open stem: names, and other words."""
        names: cython.int = of_each
        others: cython.int = of_each
        index: cython.int
        for index in range(ranking.order.size):
            path: cython.int = ranking.paths.data[ranking.order.data[index]]
            if path < 0:
                continue
            found_as: cython.int = self.origins.data[2 * path + 1]
            bits: cython.int = self.spellings.data[found_as + 2]
            room: cython.int = 0
            if self.origins.data[2 * path] == cohorts.OPEN_STEM and bits & _NAME:
                room, names = names, names - 1
            elif self.origins.data[2 * path] == cohorts.OPEN_STEM:
                room, others = others, others - 1
            if most > 0 or room > 0:
                most -= 1
                if self.plainest.data[self.plainest.size - 1] < 0:
                    self.plainest.data[self.plainest.size - 1] = found_as
                source: cython.int = self.origins.data[2 * path]
                recased: cython.bint = source == cohorts.RESPELLED or self.manner & _CASELESS != 0
                respelled: cython.bint = bits >> _FEATURE_SHIFT != 0 or (recased and self.manner != 0)
                shown: cython.int = found_as if respelled else written
                start: cython.int = self.spellings.data[shown]
                self.writer.write(path, source, bits, respelled, self.text, start, self.spellings.data[shown + 1])
        return 0
