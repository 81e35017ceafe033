cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Registers:
    cdef IntVector starts, operations, values, changes
    cdef readonly int count
    cdef bint obey(self, int label) except -1 nogil
    cdef int rewind(self, int size) noexcept nogil
    cdef int load(self, Interner stored, int number) noexcept nogil
