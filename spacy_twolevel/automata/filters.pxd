cimport cython
from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Filters:
    cdef Interner arcs, joints, steps
    cdef IntVector targets, finals, accepting, outcomes, joint
    cdef int number_joint(self) except -1
    cdef int step(self, int joint, int label) except -2
