cimport cython
from spacy_twolevel.automata.registers cimport Registers
from spacy_twolevel.automata.transducer cimport ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, OUTPUT, TARGET
from spacy_twolevel.automata.vector cimport IntVector, LongVector

cdef enum:
    ARC, PLACE, PARENT, CHANGES, STEP_SIZE

@cython.final
cdef class Walker:
    cdef IntVector offsets, arcs, costs, output_starts, outputs, code_bits, word_codes
    cdef IntVector bits, steps, pending, finals, trail, labels, ends
    cdef LongVector output_weights
    cdef Registers registers
    cdef long long visited
    cdef int walk(self, IntVector codes, int most_paths) except -2 nogil
    cdef int next_flagged(self, int first, int end) except -1 nogil
    cdef bint obey(self, int step) except -1 nogil
    cdef int record(self, int path) except -1 nogil
    cdef int record_all(self) except -1 nogil
    cdef int weigh(self, LongVector label_weights, LongVector weights) except -1 nogil
