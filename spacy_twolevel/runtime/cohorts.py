# cython: boundscheck=False, wraparound=False
"""The cohorts of many words, with no Python object for a reading."""

from spacy_twolevel.automata.vector import IntVector

# The integers of a reading. The weight is in thousandths, the spelling's bits are those of `spellings`, and the lemma's
# place is in its word's record.
CATEGORY, WEIGHT, SOURCE, SPELLING, PART_COUNT, LEMMA_START, LEMMA_END, READING_FIELDS = range(8)

# Sources. All but the first are guesses.
KNOWN, OPEN_STEM, KNOWN_HEAD, RECASED = range(4)


class CohortTable:
    """Word `n` has the readings `starts[n]` up to `starts[n + 1]`, best first, each `READING_FIELDS` of `readings`.

    Its record has all else about them as text, which `records.parse_record` reads.
    """

    def __init__(self) -> None:
        self.words: list[str] = []
        self.records: list[str] = []
        self.starts, self.readings = IntVector([0]), IntVector()
