cimport cython
from spacy_twolevel.automata.vector cimport IntVector

cdef int CATEGORY, WEIGHT, SOURCE, SPELLING, PART_COUNT, LEMMA_START, LEMMA_END, READING_FIELDS
cdef int KNOWN, OPEN_STEM, KNOWN_HEAD, RECASED

@cython.final
cdef class CohortTable:
    cdef readonly list words, records
    cdef readonly IntVector starts, readings
