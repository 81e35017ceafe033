cimport cython
from spacy_twolevel.automata.distances cimport Distances
from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.heap cimport Heap
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.registers cimport Registers
from spacy_twolevel.automata.vector cimport IntVector, LongVector

@cython.final
cdef class BestPaths:
    cdef Graph graph
    cdef IntVector inputs, labels, ends
    cdef LongVector costs
    cdef Registers registers
    cdef Interner settings, flagged_states
    cdef int follow(self, int arc, int setting) except -2
    cdef int search(self, IntVector codes, int most_paths) except -1
    cdef Graph lattice(self, IntVector codes)
