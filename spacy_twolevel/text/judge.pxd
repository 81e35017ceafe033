cimport cython
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Judge:
    cdef IntVector weights, keys
    cdef object teacher
    cdef bint learned
    cdef int question
    cdef void ask(self, int question) noexcept
    cdef int note(self, int first, int second, int third, int fourth) except -1
    cdef bint decide(self, bint by_rule, int offset) except -1
