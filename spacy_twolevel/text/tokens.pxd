cimport cython
from spacy_twolevel.automata.vector cimport IntVector

cdef int TOUCHING, SPACE, LINE_BREAK, BLANK_LINE, INSIDE, UNDECIDED, OPENS

cdef int gap_of(str spaces) except -1

@cython.final
cdef class Tokens:
    cdef readonly IntVector text_starts, starts, ends, forms, gaps, opens, norms, fused
    cdef int add(self, int form, int start, int end, int gap) except -1
    cdef void move(self, int source, int target) noexcept
    cdef void truncate(self, int size) noexcept
    cdef int end_text(self) except -1
