cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.text cimport forms

cdef int POS, FEATS, FORM, END2, END3, SHAPE, LENGTH, CHOICES, KNOWN
cdef int LEMMA, CLOSED, LEMMA_END1, LEMMA_END2, LEMMA_END4, PLAIN, SOURCE, SPELLING, PARTS, WEIGHT, GAP, RANK

cdef int mix(long long first, long long second) noexcept nogil

@cython.final
cdef class Slots:
    cdef IntVector values, category_values, category_marks, category_pos, starts, slots, salts, endings, letters
    cdef object templates
    cdef dict numbers, labels
    cdef list marks
    cdef int width, category, gap, lightest, written
    cdef int add_category(self, str pos, str feats) except -1
    cdef tuple add_label(self, str label, bint is_pos)
    cdef int set_word(self, CohortTable table, int word, int shape) except -1
    cdef int set_reading(self, CohortTable table, int word, int reading) except -1
    cdef int hash_letters(self, IntVector letters, int start, int end) noexcept
    cdef int add_keys(self, int first, int end, IntVector keys) except -1 nogil
