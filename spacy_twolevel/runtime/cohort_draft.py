# cython: boundscheck=False, wraparound=False
"""The readings of one word while they are being found: looking a spelling up, ranking, and writing down."""

import cython

from spacy_twolevel.automata.lookup import NO_BEAM, Lookup
from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.automata.paths import Ranking
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime import cohorts, manners
from spacy_twolevel.runtime.cohorts import CategoryList
from spacy_twolevel.runtime.interpreter import Interpreter
from spacy_twolevel.runtime.record_writer import RecordWriter
from spacy_twolevel.runtime.relaxer import Relaxer
from spacy_twolevel.runtime.spellings import (
    CAPITAL,
    EXACT,
    FEATURE_SHIFT,
    NAME,
    WEIGHT_SHIFT,
)

_NAME = cython.declare(cython.int, NAME)
_EXACT = cython.declare(cython.int, EXACT)
_CAPITAL = cython.declare(cython.int, CAPITAL)
_FEATURE_SHIFT = cython.declare(cython.int, FEATURE_SHIFT)
_WEIGHT_SHIFT = cython.declare(cython.int, WEIGHT_SHIFT)
_RELAXED = cython.declare(cython.int, manners.RELAXED)
_CASELESS = cython.declare(cython.int, manners.CASELESS)
_FOREIGN_WEIGHT = cython.declare(cython.longlong, 12 * WEIGHT_UNIT)


class CohortDraft:
    """Each of the `spellings` is three numbers: its start and end in `text`, and its bits. A spelling goes by its place
    there. Each of the `paths` has two `origins`: its source, and its spelling. Those that count are ranked among the
    known `readings` or the `guesses`. For each word so far, `plainest` has the spelling of its first reading, or -1.
    """

    def __init__(self, known: Lookup, settings: Settings, numbers: dict[str, int], categories: CategoryList) -> None:
        self.known, self.paths, self.interpreter = known, known.paths, Interpreter(settings, known.paths, numbers)
        self.writer = RecordWriter(self.paths, self.interpreter, categories)
        self.readings, self.guesses, self.origins, self.plainest = Ranking(), Ranking(), IntVector(), IntVector()
        self.text, self.spellings, self.manner, self.forgetful = IntVector(), IntVector(), 0, False
        foreign = (row.tags[0] for row in settings.tag_map if row.pos == "X" and len(row.tags) == 1)
        self.foreign_tag, self.minds_case = numbers.get(next(foreign, ""), 0), bool(settings.case_tags)
        self.beam = NO_BEAM if settings.beam is None else round(settings.beam * WEIGHT_UNIT)
        if not self.minds_case:
            known.beam = self.beam
        self.relaxer: Relaxer  # It is made when a text first needs it.

    def add_spelling(self, spelling: str, bits: cython.int) -> cython.int:
        self.spellings.push(self.text.size)
        self.text.push_text(spelling)
        self.spellings.push(self.text.size)
        return self.spellings.push(bits)

    def place_of(self, character: cython.int, spelling: cython.int) -> cython.int:
        index: cython.int
        for index in range(self.spellings.data[spelling], self.spellings.data[spelling + 1]):
            if self.text.data[index] == character:
                return index - self.spellings.data[spelling]
        return -1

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
        return first

    def read(self, path: cython.int, bits: cython.int, written: cython.int) -> cython.int:
        """Gives the path's category. A foreign word's lemma keeps its capitals, though its tag form has none."""
        category: cython.int = self.interpreter.read(path)
        start: cython.int = self.spellings.data[written]
        end: cython.int = self.spellings.data[written + 1]
        lowered: cython.bint = bits & (_EXACT | _CAPITAL) == _CAPITAL and not bits >> _FEATURE_SHIFT
        if lowered and self.interpreter.foreign.data[category] and self.interpreter.lemma.size == end - start:
            self.interpreter.lemma.size = 0
            self.interpreter.lemma.copy(self.text, start, end)
        return category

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
                end: cython.int = self.spellings.data[shown + 1]
                self.writer.write(path, self.read(path, bits, written), source, bits, respelled, self.text, start, end)
        return 0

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
