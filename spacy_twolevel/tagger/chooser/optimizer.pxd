cimport cython
from libc.math cimport sqrt
from spacy_twolevel.automata.vector cimport IntVector

cdef double CUE_RATE, PAIR_RATE, OWN_RATE

@cython.final
cdef class Optimizer:
    cdef short[::1] weights
    cdef float[::1] state
    cdef IntVector touched
    cdef int add(self, int key, double gradient, double rate) except -1
    cdef int step(self, double importance) except -1
