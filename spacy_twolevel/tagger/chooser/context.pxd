cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.chooser.candidates cimport Candidates

@cython.final
cdef class Cues:
    cdef Candidates candidates
    cdef IntVector places, salts, starts, terms, found, nearest, marks, rows, cues
    cdef int size, count
    cdef bint foreign
    cdef int read(self, IntVector words, int first, IntVector counts) except -1 nogil
    cdef void find(self, int place) noexcept nogil
    cdef int add_cues(self, int position) except -1 nogil
