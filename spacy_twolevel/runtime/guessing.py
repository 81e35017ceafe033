# cython: boundscheck=False, wraparound=False
"""Guesses readings for an unknown word, and for a known one that may be a new name."""

import cython

from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime import cohorts, manners
from spacy_twolevel.runtime.cohort_draft import CohortDraft
from spacy_twolevel.runtime.spellings import (
    GUESS_ONLY,
    KNOWN_ONLY,
    LOOSE,
    NAME,
    UPPER,
)

_GUESSER_DEFAULTS = {"readings": 5, "names": 2, "beam": 12.0, "letter_weight": 2.3, "part_weight": 4.0}
_NAME = cython.declare(cython.int, NAME)
_LOOSE = cython.declare(cython.int, LOOSE)
_UPPER = cython.declare(cython.int, UPPER)
_KNOWN_ONLY = cython.declare(cython.int, KNOWN_ONLY)
_GUESS_ONLY = cython.declare(cython.int, GUESS_ONLY)
_CASELESS = cython.declare(cython.int, manners.CASELESS)
_COLON = cython.declare(cython.int, ord(":"))
_HYPHEN = cython.declare(cython.int, ord("-"))
_SHORTEST_HEAD = cython.declare(cython.int, 4)
_LONGEST_HEAD = cython.declare(cython.int, 40)
_LONGEST_ACRONYM = cython.declare(cython.int, 5)
# What a noun weighs more as a name. Compounds name places and firms far more often than simple nouns do.
_NOUN_AS_NAME = cython.declare(cython.longlong, 8 * WEIGHT_UNIT)
_COMPOUND_AS_NAME = cython.declare(cython.longlong, 2 * WEIGHT_UNIT)


class Guessing:
    """A guess has an open stem, a known last part, another letter case, or is a noun's twin as a name."""

    def __init__(self, draft: CohortDraft, guesser: Lookup | None, settings: Settings, numbers: dict[str, int]) -> None:
        values = _GUESSER_DEFAULTS | settings.guesser
        self.draft, self.most_guesses, self.most_names = draft, int(values["readings"]), int(values["names"])
        self.boundary = max([numbers.get(symbol, 0) for symbol in settings.compound_boundaries[:1]], default=0)
        self.twins_nouns = bool(values.get("nouns_as_names") and draft.interpreter.name_tag)
        self.guess_beam = round(values["beam"] * WEIGHT_UNIT)
        self.letter_weight = round(values["letter_weight"] * WEIGHT_UNIT)
        self.part_weight = round(values["part_weight"] * WEIGHT_UNIT)
        if guesser is not None:
            self.guesser, guesser.paths = guesser, draft.paths
            guesser.beam = guesser.beam if draft.minds_case else self.guess_beam

    def may_be_new_name(self, written: cython.int) -> cython.bint:
        """Whether a known word is capitalised, and its lightest reading does not account for that."""
        lightest: cython.int = self.draft.readings.paths.data[self.draft.readings.order.data[0]]
        found_as: cython.int = self.draft.spellings.data[self.draft.origins.data[2 * lightest + 1] + 2]
        length: cython.int = self.draft.spellings.data[written + 1] - self.draft.spellings.data[written]
        if self.draft.spellings.data[written + 2] & _UPPER and length > _LONGEST_ACRONYM:
            return False  # A long word in upper case is shouted.
        if not self.draft.spellings.data[written + 2] & found_as & _NAME:
            return self.draft.spellings.data[written + 2] & _NAME != 0
        if not self.twins_nouns:
            return False
        # A name and a noun that are written as one word make a new name: Lapintie.
        category: cython.int = self.draft.interpreter.read(lightest)
        compound: cython.bint = (
            self.draft.interpreter.part_count > 1 and self.draft.interpreter.open_nominal.data[category]
        )
        return compound and self.draft.place_of(_HYPHEN, written) < 0

    def guess(self, first: cython.int, end: cython.int, known: cython.bint) -> cython.int:
        """A known word is only guessed to be a name."""
        index: cython.int
        spelling: cython.int
        if not self.draft.minds_case:  # Some of the lightest may be twins of known readings.
            self.guesser.wanted = (
                self.most_names if known else max(self.most_guesses, self.most_names)
            ) + self.draft.readings.order.size
        for index in range(self.draft.readings.order.size):
            # Entered as lightest, the known readings keep their guessed twins out.
            self.draft.paths.spell(
                self.draft.readings.paths.data[self.draft.readings.order.data[index]], 0, self.draft.guesses.keys
            )
            self.draft.guesses.add(-1, -(cython.cast(cython.longlong, 1) << 62))
        plainest: cython.int = first
        for spelling in range(first, end, 3):
            if self.draft.spellings.data[spelling + 2] & _LOOSE:
                if not known and not self.draft.forgetful:
                    recased: cython.int = self.draft.look_up(self.draft.known, spelling, 0, cohorts.RESPELLED)
                    self.draft.keep_small_initial(recased, first)
                    self.draft.rank(recased, self.draft.guesses, self.draft.beam, 1)
            elif self.draft.spellings.data[spelling + 2] & _KNOWN_ONLY:
                continue
            elif (not known or self.draft.spellings.data[spelling + 2] & _NAME) and not self.hides_acronym(
                first, spelling
            ):
                self.draft.rank(
                    self.draft.look_up(self.guesser, spelling, 0, cohorts.OPEN_STEM),
                    self.draft.guesses,
                    self.guess_beam,
                    1,
                )
                if not self.draft.spellings.data[spelling + 2] & _GUESS_ONLY and not self.draft.manner & _CASELESS:
                    plainest = spelling
        before: cython.int = self.draft.paths.weights.size
        if self.boundary and not known:
            self.guess_heads(first, plainest)
            for spelling in range(first, end, 3):
                if self.draft.spellings.data[spelling + 2] & (_GUESS_ONLY | _NAME) == _GUESS_ONLY:
                    self.guess_heads(spelling, spelling)
        if self.draft.spellings.data[first + 2] & (_NAME | _UPPER) == _NAME and self.twins_nouns:
            for index in range(self.draft.readings.order.size):
                if self.guess_name(self.draft.readings.paths.data[self.draft.readings.order.data[index]], first, True):
                    break
            for index in range(before, self.draft.paths.weights.size):
                if self.draft.origins.data[2 * index] >= 0 and not known and self.draft.place_of(_HYPHEN, first) < 0:
                    self.guess_name(index, first, False)
        return self.draft.rank(before, self.draft.guesses, self.draft.beam, 1)

    def hides_acronym(self, written: cython.int, spelling: cython.int) -> cython.bint:
        """Whether a spelling puts a few capitals, which are likely to be initials, in lower case."""
        start: cython.int = self.draft.spellings.data[written]
        length: cython.int = self.draft.place_of(_COLON, written)
        if length < 0:
            length = self.draft.spellings.data[written + 1] - start
        if not self.draft.spellings.data[written + 2] & _UPPER or not 1 < length <= _LONGEST_ACRONYM:
            return False
        return (
            self.draft.text.data[start + length - 1]
            != self.draft.text.data[self.draft.spellings.data[spelling] + length - 1]
        )

    def guess_name(self, path: cython.int, written: cython.int, known: cython.bint) -> cython.bint:
        """If the path is a noun's, add its twin as a name, which inflects as the noun does: Mustajoen, Mustajoki."""
        category: cython.int = self.draft.interpreter.read(path)
        if not self.draft.interpreter.common_noun.data[category]:
            return False
        weight: cython.longlong = self.draft.paths.weights.data[path]
        if known:
            compound: cython.bint = self.draft.interpreter.pieces.size > self.draft.interpreter.lemma.size
            weight += _COMPOUND_AS_NAME if compound else _NOUN_AS_NAME
        start: cython.int = self.draft.paths.steps.size
        tag: cython.int = -1
        step: cython.int
        self.draft.paths.steps.copy(
            self.draft.paths.steps, self.draft.paths.starts.data[path], self.draft.paths.starts.data[path + 1]
        )
        for step in range(start, self.draft.paths.steps.size, 3):
            if self.draft.paths.steps.data[step] == self.draft.interpreter.noun_tag:
                tag = step
        if tag < 0 or self.draft.paths.steps.data[start] != self.draft.paths.steps.data[start + 2]:
            self.draft.paths.steps.size = start
            return False
        self.draft.paths.steps.data[tag] = self.draft.interpreter.name_tag
        for step in range(start, start + 3):
            self.draft.paths.steps.data[step] = self.draft.text.data[self.draft.spellings.data[written]]
        self.draft.paths.end_path(weight)
        self.draft.origins.push(cohorts.OPEN_STEM if known else cohorts.KNOWN_HEAD)
        self.draft.origins.push(written)
        return True

    def guess_heads(self, written: cython.int, plainest: cython.int) -> cython.int:
        """Read the word as a compound of an unknown start and a known last part."""
        length: cython.int = self.draft.spellings.data[written + 1] - self.draft.spellings.data[written]
        cut: cython.int
        if length != self.draft.spellings.data[plainest + 1] - self.draft.spellings.data[plainest]:
            return 0
        colon: cython.int = self.draft.place_of(_COLON, written)
        end: cython.int = length if colon < 0 else colon
        for cut in range(max(2, length - _LONGEST_HEAD), length - 1):
            hyphen: cython.bint = self.draft.text.data[self.draft.spellings.data[written] + cut - 1] == _HYPHEN
            if hyphen:
                if (
                    not 48 <= self.draft.text.data[self.draft.spellings.data[written] + cut] <= 57
                ):  # A digit is no head: Apollo-11.
                    self.guess_head(written, cut, True)
            elif cut > 2 and end - cut >= _SHORTEST_HEAD:
                self.guess_head(plainest, cut, False)
        return 0

    def guess_head(self, spelling: cython.int, cut: cython.int, hyphen: cython.bint) -> cython.int:
        start: cython.int = self.draft.spellings.data[spelling]
        first: cython.int = self.draft.look_up(self.draft.known, spelling, cut, -1)
        path: cython.int
        index: cython.int
        for path in range(first, self.draft.paths.weights.size):
            category: cython.int = self.draft.interpreter.read(path)
            if hyphen or self.draft.interpreter.open_nominal.data[category]:
                for index in range(start, start + cut - hyphen):
                    letter: cython.int = self.draft.text.data[index]
                    self.draft.paths.add_step(letter, letter, letter)
                    if letter == _HYPHEN and index > start:
                        self.draft.paths.add_step(0, self.boundary, 0)
                self.draft.paths.add_step(self.boundary, self.boundary, _HYPHEN if hyphen else 0)
                self.draft.paths.steps.copy(
                    self.draft.paths.steps, self.draft.paths.starts.data[path], self.draft.paths.starts.data[path + 1]
                )
                # A hyphen vouches for the cut, so that the letters before it need less explaining.
                unknown: cython.longlong = cut * self.letter_weight
                self.draft.paths.end_path(
                    self.draft.paths.weights.data[path] + (unknown >> 1 if hyphen else unknown + self.part_weight)
                )
                self.draft.origins.push(cohorts.KNOWN_HEAD)
                self.draft.origins.push(spelling)
        return 0
