from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.heap cimport Heap
from spacy_twolevel.automata.vector cimport IntVector, LongVector

cimport cython

@cython.final
cdef class Distances:
    cdef LongVector costs
    cdef IntVector best_arcs
