cimport cython
from spacy_twolevel.automata.vector cimport IntVector

cdef int KNOWN, OPEN_STEM, KNOWN_HEAD, RESPELLED

@cython.final
cdef class CohortTable:
    cdef readonly list words
    cdef IntVector starts, lemma_starts, letters
    cdef IntVector categories, weights, sources, spellings, part_counts
    cdef int end_reading(self, int category, int weight, int source, int spelling, int part_count) except -1 nogil
    cdef int end_word(self) except -1 nogil
    cdef int copy_word(self, CohortTable other, int word) except -1
    cdef int count(self, int word) noexcept nogil
    cpdef bint is_known(self, int word) noexcept
    cdef str lemma(self, int reading)
