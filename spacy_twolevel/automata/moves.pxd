cimport cython
from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.transducer cimport ARC_SIZE, INPUT, OUTPUT, TARGET
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Moves:
    cdef Interner table
    cdef IntVector draft
    cdef int input(self, int move) noexcept
    cdef int begin(self, int code) except -1
    cdef int append_output(self, int move) except -1
    cdef int end(self) except -1
