cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable

cdef int POS, FEATS, FORM, END2, END3, SHAPE, LENGTH, CHOICES, KNOWN
cdef int LEMMA, CLOSED, LEMMA_END1, LEMMA_END2, LEMMA_END4, PLAIN, SOURCE, SPELLING, PARTS, WEIGHT, GAP, RANK
cdef int SPACE, LINE_BREAK, LETTER_FIRST, LETTER_LAST, LOWER_FIRST, UPPER_FIRST, DIGIT_FIRST, FULL_STOP, TERMINAL, COMMA, JOINER, QUOTE_LAST

cdef int mix(long long first, long long second) noexcept nogil

@cython.final
cdef class Slots:
    cdef IntVector values, category_values, category_marks, category_pos, starts, slots, salts, endings
    cdef dict numbers, labels
    cdef list marks
    cdef int width, flags, category, gap, lightest, written
    cdef int add_category(self, str pos, str feats) except -1
    cdef int set_word(self, CohortTable table, int word) except -1
    cdef int set_shape(self, str text) except -1
    cdef int set_reading(self, CohortTable table, int word, int reading) except -1
    cdef int hash_text(self, str text, int start, int end) except -1
    cdef int key(self, int template) noexcept nogil
