cimport cython
from spacy_twolevel.automata.vector cimport IntVector

cdef enum:
    LETTER, CODE, BITS, LATER_BITS, TARGET, WEIGHT, SLIPS, MARKS, SIBLING, STEP_SIZE
cdef enum:
    ANY_LETTER = -1

@cython.final
cdef class WordGraph:
    cdef IntVector code_bits, firsts, steps, next_codes, later_codes, slip_codes, after_any
    cdef int clear(self, int length) except -1 nogil
    cdef int add_node(self) except -1 nogil
    cdef int add_step(self, int node, int letter, int code, int target, int weight, int slips, int marks) except -1 nogil
    cdef int add_skip(self, int node, int target, int weight, int slips, int marks, int most_slips) except -1 nogil
    cdef bint reads_only(self, IntVector codes) noexcept nogil
    cdef int look_ahead(self) except -1 nogil
