cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.walk cimport Walker

cdef int UNSEEN, LIVE, DEAD, OPEN

@cython.final
cdef class DeadEnds:
    cdef Walker walker
    cdef IntVector letter_codes, met, trail
    cdef signed char[::1] verdicts
    cdef bint is_dead(self, int state) except -1 nogil
    cdef bint reaches_end(self, int state) except -1 nogil
    cdef int enter(self, int state) except -1 nogil
