cimport cython
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Graph:
    cdef IntVector offsets, labels, targets, finals
    cdef int most_states
    cdef int add_arc(self, int label, int target) except -1
    cdef int end_state(self, bint final) except -1

@cython.final
cdef class Groups:
    cdef IntVector starts, members
