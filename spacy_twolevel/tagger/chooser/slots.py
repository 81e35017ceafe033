# cython: boundscheck=False, wraparound=False
"""What templates can ask of one word and one of its readings, each as a hash that no numbering of ours affects."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.tagger.chooser.templates import FUNCTION_WORDS, Templates, hash_text
from spacy_twolevel.text import forms

# In the order of `templates.SLOTS`. The universal features follow.
POS, FEATS, FORM, END2, END3, SHAPE, LENGTH, CHOICES, KNOWN = range(9)
LEMMA, CLOSED, LEMMA_END1, LEMMA_END2, LEMMA_END4, PLAIN, SOURCE, SPELLING, PARTS, WEIGHT, GAP, RANK = range(9, 21)

_POS_BITS = {pos: 1 << n for n, pos in enumerate([*FUNCTION_WORDS, "ADJ", "ADV", "NOUN", "NUM", "PROPN", "VERB"])}
_CLOSED_BITS = cython.declare(cython.int, (1 << len(FUNCTION_WORDS)) - 1)


def mix(first: cython.longlong, second: cython.longlong) -> cython.int:
    """Hash two numbers below 2³¹ to one below 2³⁰, so that a sum of two hashes is still an integer of C."""
    first = (first * 0x5BD1E995) ^ (second * 0x2545F491)
    return ((((first >> 31) ^ first) & 0x7FFFFFFF) * 0x2C1B3C6D >> 24) & 0x3FFFFFFF


class Slots:
    """Call `set_word`, then `set_reading` for each reading in order. Category 0 is that of a word with no reading."""

    def __init__(self, templates: Templates) -> None:
        self.templates, self.letters = templates, IntVector()
        self.numbers, self.marks, self.width = templates.slot_numbers, templates.marks, len(templates.slot_numbers)
        self.starts, self.slots, self.salts = (
            IntVector(templates.starts),
            IntVector(templates.slots),
            IntVector(templates.salts),
        )
        self.values, self.endings = IntVector([0] * self.width), IntVector([0] * 5)
        self.category_values, self.category_marks, self.category_pos = IntVector(), IntVector(), IntVector()
        self.labels: dict[str, tuple[int, int, int, list]] = {}
        self.category = self.gap = self.lightest = self.written = 0
        self.add_category("", "")

    def add_category(self, pos: str, feats: str) -> cython.int:
        row: cython.int = self.category_values.size
        # How a word was typed says nothing of its place in a sentence.
        feats = feats.replace("Typo=Yes|", "").removesuffix("Typo=Yes").removesuffix("|")
        marked: cython.int = 0
        self.category_values.fill(row + self.width, 0)
        self.category_values.data[row + FEATS] = hash_text(feats)
        labels: list = ["", pos, *feats.split("|")]
        for label in labels:
            meaning: tuple = self.labels.get(label) or self.add_label(label, label == pos)
            slot: cython.int = meaning[0]
            if slot >= 0:
                self.category_values.data[row + slot] = meaning[1]
            marked |= cython.cast(cython.int, meaning[2])
            for bit, needed in cython.cast(list, meaning[3]):
                marked |= bit * needed.issubset(labels)
        self.category_pos.push(_POS_BITS.get(pos, 0))
        return self.category_marks.push(marked)

    def add_label(self, label: str, is_pos: cython.bint) -> tuple:
        """Its slot or -1, its hash, the marks that it gives alone, and those that need other labels too."""
        slot = -1 if not label else POS if is_pos else self.numbers.get(label.partition("=")[0], -1)
        marks = [(bit, needed) for bit, needed in self.marks if label == max(needed, default="")]
        alone = sum({bit for bit, needed in marks if len(needed) < 2})
        self.labels[label] = slot, hash_text(label), alone, [mark for mark in marks if len(mark[1]) > 1]
        return self.labels[label]

    def set_word(self, table: CohortTable, word: cython.int, shape: cython.int) -> cython.int:
        text: str = table.words[word]
        choices: cython.int = 0
        reading: cython.int
        for reading in range(table.starts.data[word], table.starts.data[word + 1]):
            choices |= self.category_pos.data[table.categories.data[reading] + 1]
        self.lightest = table.weights.data[table.starts.data[word]] if table.count(word) else 0
        self.letters.size = 0
        self.letters.push_text(text)
        self.written = self.values.data[FORM] = self.hash_letters(self.letters, 0, self.letters.size)
        if shape >> forms.FIRST_SHIFT != forms.LOWER:
            self.letters.size = 0
            self.letters.push_text(text.lower())
            self.values.data[FORM] = self.hash_letters(self.letters, 0, self.letters.size)
        self.values.data[END2], self.values.data[END3] = self.endings.data[2], self.endings.data[3]
        self.values.data[SHAPE], self.values.data[LENGTH] = shape, min(self.letters.size, 16) // 2
        self.values.data[CHOICES], self.values.data[KNOWN] = choices, table.is_known(word)
        self.gap = 0
        return 0

    def set_reading(self, table: CohortTable, word: cython.int, reading: cython.int) -> cython.int:
        """A reading of -1 stands in for those that an unknown word lacks."""
        category: cython.int = table.categories.data[reading] + 1 if reading >= 0 else 0
        slot: cython.int
        self.category = category
        self.values.data[POS] = self.category_values.data[category * self.width + POS]
        self.values.data[FEATS] = self.category_values.data[category * self.width + FEATS]
        for slot in range(LEMMA, self.width):
            self.values.data[slot] = self.category_values.data[category * self.width + slot]
        if reading < 0:
            self.values.data[LEMMA] = self.values.data[FORM]
            return 0
        start: cython.int = table.lemma_starts.data[reading]
        end: cython.int = table.lemma_starts.data[reading + 1]
        lemma: cython.int = self.hash_letters(table.letters, start, end)
        weight: cython.longlong = table.weights.data[reading]
        # A guess may be lighter than a known reading, but is never to come before it by weight.
        self.gap = max(self.gap, min(weight - self.lightest, 1_000_000))
        self.values.data[LEMMA] = lemma
        self.values.data[CLOSED] = lemma if self.category_pos.data[category] & _CLOSED_BITS else 0
        self.values.data[LEMMA_END1], self.values.data[LEMMA_END2] = self.endings.data[1], self.endings.data[2]
        self.values.data[LEMMA_END4] = self.endings.data[4]
        self.values.data[PLAIN] = lemma == self.written or lemma == self.values.data[FORM]
        self.values.data[SOURCE] = table.sources.data[reading]
        self.values.data[SPELLING] = table.spellings.data[reading]
        self.values.data[PARTS] = min(table.part_counts.data[reading], 4)
        self.values.data[WEIGHT] = max(0, min(weight, 45_000)) // 3_000
        self.values.data[GAP] = min(self.gap + 1_499, 24_000) // 1_500
        self.values.data[RANK] = min(reading - table.starts.data[word], 4)
        return 0

    def hash_letters(self, letters: IntVector, start: cython.int, end: cython.int) -> cython.int:
        """Leaves the hash of the last `n` letters in `endings[n]`."""
        code: cython.longlong = 1
        count: cython.int
        for count in range(1, max(end - start, 4) + 1):
            if count <= end - start:
                code = (code * 1_000_003 + letters.data[end - count]) & 0x3FFFFFFF
            if count <= 4:
                self.endings.data[count] = code
        return code

    def add_keys(self, first: cython.int, end: cython.int, keys: IntVector) -> cython.int:
        """Append those of some templates."""
        keys.reserve(end - first)
        added: cython.p_int = keys.pointer()
        values: cython.p_int = self.values.pointer()
        slots: cython.p_int = self.slots.pointer()
        shift: cython.int = keys.size - first
        template: cython.int
        index: cython.int
        for template in range(first, end):
            code: cython.longlong = 1
            for index in range(self.starts.data[template], self.starts.data[template + 1]):
                code = (code * 0x3C6EF35F + values[slots[index]]) & 0x7FFFFFFF
            added[shift + template] = mix(code, self.salts.data[template])
        keys.size += end - first
        return 0
