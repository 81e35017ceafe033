cimport cython
from spacy_twolevel.automata.vector cimport IntVector, LongVector

@cython.final
cdef class Heap:
    cdef LongVector keys
    cdef IntVector items
    cdef bint precedes(self, int first, int second) noexcept
    cdef void swap(self, int first, int second) noexcept
    cdef int push(self, long long key) except -1
    cdef int pop(self) noexcept
