# cython: boundscheck=False, wraparound=False
"""What templates can ask of one word and one of its readings, each as a hash that no numbering of ours affects."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.tagger.chooser.templates import Templates, hash_text

# In the order of `templates.SLOTS`. The universal features follow.
POS, FEATS, FORM, END2, END3, SHAPE, LENGTH, CHOICES, KNOWN = range(9)
LEMMA, CLOSED, LEMMA_END1, LEMMA_END2, LEMMA_END4, PLAIN, SOURCE, SPELLING, PARTS, WEIGHT, GAP, RANK = range(9, 21)

# Flags of a word's spelling, by which sentences are found.
SPACE, LINE_BREAK, LETTER_FIRST, LETTER_LAST, LOWER_FIRST, UPPER_FIRST = 1, 2, 4, 8, 16, 32
DIGIT_FIRST, FULL_STOP, TERMINAL, COMMA, JOINER, QUOTE_LAST = 64, 128, 256, 512, 1024, 2048
CLOSING_MARKS = ".!?…。؟"

_FUNCTION_WORDS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ")
_POS_BITS = {pos: 1 << n for n, pos in enumerate([*_FUNCTION_WORDS, "ADJ", "ADV", "NOUN", "NUM", "PROPN", "VERB"])}
_CLOSED_BITS = cython.declare(cython.int, (1 << len(_FUNCTION_WORDS)) - 1)


def mix(first: cython.longlong, second: cython.longlong) -> cython.int:
    """Hash two numbers below 2³¹ to one below 2³⁰, so that a sum of two hashes is still an integer of C."""
    first = (first * 0x5BD1E995) ^ (second * 0x2545F491)
    return ((((first >> 31) ^ first) & 0x7FFFFFFF) * 0x2C1B3C6D >> 24) & 0x3FFFFFFF


class Slots:
    """Call `set_word`, then `set_reading` for each reading in order. Category 0 is that of a word with no reading."""

    def __init__(self, templates: Templates) -> None:
        self.numbers, self.marks, self.width = templates.slot_numbers, templates.marks, len(templates.slot_numbers)
        self.starts, self.slots, self.salts = (
            IntVector(templates.starts),
            IntVector(templates.slots),
            IntVector(templates.salts),
        )
        self.values, self.endings = IntVector([0] * self.width), IntVector([0] * 5)
        self.category_values, self.category_marks, self.category_pos = IntVector(), IntVector(), IntVector()
        self.labels: dict[str, tuple[int, int, list]] = {}
        self.flags = self.category = self.gap = self.lightest = self.written = 0
        self.add_category("", "")

    def add_category(self, pos: str, feats: str) -> cython.int:
        row: cython.int = self.category_values.size
        marked: cython.int = 0
        slot: cython.int
        self.category_values.fill(row + self.width, 0)
        self.category_values.data[row + FEATS] = hash_text(feats)
        labels = {"", pos, *feats.split("|")}
        for label in labels:
            if label not in self.labels:
                slot = POS if label == pos else self.numbers.get(label.partition("=")[0], -1)
                marks = [(bit, needed) for bit, needed in self.marks if label == max(needed, default="")]
                self.labels[label] = slot, hash_text(label), marks
            slot, code, marks = self.labels[label]
            if slot >= 0 and label:
                self.category_values.data[row + slot] = code
            for bit, needed in marks:
                if needed <= labels:
                    marked |= bit
        self.category_pos.push(_POS_BITS.get(pos, 0))
        return self.category_marks.push(marked)

    def set_word(self, table: CohortTable, word: cython.int) -> cython.int:
        text: str = table.words[word]
        first: cython.int = table.starts.data[word] * cohorts.READING_FIELDS
        end: cython.int = table.starts.data[word + 1] * cohorts.READING_FIELDS
        choices: cython.int = 0
        known: cython.bint = first < end and table.readings.data[first + cohorts.SOURCE] == cohorts.KNOWN
        if first < end:
            self.lightest = table.readings.data[first + cohorts.WEIGHT]
        while first < end:
            choices |= self.category_pos.data[table.readings.data[first + cohorts.CATEGORY] + 1]
            first += cohorts.READING_FIELDS
        self.set_shape(text)
        self.written = self.values.data[FORM] = self.hash_text(text, 0, len(text))
        if not self.flags & LOWER_FIRST:
            text = text.lower()
            self.values.data[FORM] = self.hash_text(text, 0, len(text))
        self.values.data[END2], self.values.data[END3] = self.endings.data[2], self.endings.data[3]
        self.values.data[LENGTH] = min(len(text), 16) // 2
        self.values.data[CHOICES], self.values.data[KNOWN] = choices, known
        self.gap = 0
        return 0

    def set_shape(self, text: str) -> cython.int:
        shape: cython.int = 0
        kind: cython.int = 0
        self.flags = SPACE
        for character in text:
            kind = 1 if character.islower() else 2 if character.isupper() else 4 if character.isdigit() else 0
            kind = kind or (1 if character.isalpha() else 8 if character == "-" else 16)
            shape |= kind if shape else kind << 5
            if kind != 16 or not character.isspace():
                self.flags &= ~SPACE
            elif character == "\n":
                self.flags |= LINE_BREAK
        self.flags |= LOWER_FIRST * (shape >> 5 == 1) | UPPER_FIRST * (shape >> 5 == 2) | LETTER_LAST * (0 < kind < 4)
        self.flags |= LETTER_FIRST * (0 < shape >> 5 < 4) | DIGIT_FIRST * (shape >> 5 == 4)
        self.flags |= QUOTE_LAST * (kind == 16 and 0 < shape >> 5 < 4 and text.endswith("'"))
        if shape >> 5 == 16:
            self.flags |= FULL_STOP * (text == ".") | COMMA * (text in (",", ";"))
            self.flags |= JOINER * (text in ("'", "’", ":")) | TERMINAL * (not text.strip(CLOSING_MARKS))
        self.values.data[SHAPE] = shape
        return 0

    def set_reading(self, table: CohortTable, word: cython.int, reading: cython.int) -> cython.int:
        """A reading of -1 stands in for those that an unknown word lacks."""
        row: cython.int = reading * cohorts.READING_FIELDS
        category: cython.int = table.readings.data[row + cohorts.CATEGORY] + 1 if reading >= 0 else 0
        slot: cython.int
        self.category = category
        self.values.data[POS] = self.category_values.data[category * self.width + POS]
        self.values.data[FEATS] = self.category_values.data[category * self.width + FEATS]
        for slot in range(LEMMA, self.width):
            self.values.data[slot] = self.category_values.data[category * self.width + slot]
        if reading < 0:
            self.values.data[LEMMA] = self.values.data[FORM]
            return 0
        lemma: cython.int = self.hash_text(
            table.records[word],
            table.readings.data[row + cohorts.LEMMA_START],
            table.readings.data[row + cohorts.LEMMA_END],
        )
        weight: cython.longlong = table.readings.data[row + cohorts.WEIGHT]
        # A guess may be lighter than a known reading, but is never to come before it by weight.
        self.gap = max(self.gap, min(weight - self.lightest, 1_000_000))
        self.values.data[LEMMA] = lemma
        self.values.data[CLOSED] = lemma if self.category_pos.data[category] & _CLOSED_BITS else 0
        self.values.data[LEMMA_END1], self.values.data[LEMMA_END2] = self.endings.data[1], self.endings.data[2]
        self.values.data[LEMMA_END4] = self.endings.data[4]
        self.values.data[PLAIN] = lemma == self.written or lemma == self.values.data[FORM]
        self.values.data[SOURCE] = table.readings.data[row + cohorts.SOURCE]
        self.values.data[SPELLING] = table.readings.data[row + cohorts.SPELLING]
        self.values.data[PARTS] = min(table.readings.data[row + cohorts.PART_COUNT], 4)
        self.values.data[WEIGHT] = max(0, min(weight, 45_000)) // 3_000
        self.values.data[GAP] = min(self.gap + 1_499, 24_000) // 1_500
        self.values.data[RANK] = min(reading - table.starts.data[word], 4)
        return 0

    def hash_text(self, text: str, start: cython.int, end: cython.int) -> cython.int:
        """Leaves the hash of the last `n` characters in `endings[n]`."""
        code: cython.longlong = 1
        count: cython.int
        for count in range(1, max(end - start, 4) + 1):
            if count <= end - start:
                code = (code * 1_000_003 + ord(text[end - count])) & 0x3FFFFFFF
            if count <= 4:
                self.endings.data[count] = code
        return code

    def key(self, template: cython.int) -> cython.int:
        code: cython.longlong = 1
        index: cython.int
        for index in range(self.starts.data[template], self.starts.data[template + 1]):
            code = (code * 0x3C6EF35F + self.values.data[self.slots.data[index]]) & 0x7FFFFFFF
        return mix(code, self.salts.data[template])
