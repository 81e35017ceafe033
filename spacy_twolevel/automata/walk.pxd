cimport cython
from spacy_twolevel.automata.registers cimport Registers
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Walker:
    cdef IntVector offsets, arcs, output_starts, outputs
    cdef IntVector bits, stack, trail, labels, ends
    cdef Registers registers
    cdef IntVector changes_at
    cdef long long visited
    cdef bint obey(self, int output, int depth) except -1 nogil
    cdef int walk(self, IntVector codes, int most_paths) except -2 nogil
    cdef int record(self, int depth) except -1 nogil
