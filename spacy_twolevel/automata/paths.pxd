cimport cython
from spacy_twolevel.automata.vector cimport IntVector, LongVector

@cython.final
cdef class Paths:
    cdef IntVector steps, starts, name_starts, names
    cdef LongVector weights
    cdef void clear(self) noexcept nogil
    cdef int add_step(self, int tag, int deep, int surface) except -1 nogil
    cdef int end_path(self, long long weight) except -1 nogil
    cdef int spell_symbol(self, int symbol, IntVector text) except -1 nogil
    cdef int spell(self, int path, int tape, IntVector text) except -1 nogil

@cython.final
cdef class Ranking:
    cdef IntVector paths, keys, key_starts, order
    cdef LongVector weights
    cdef void clear(self) noexcept nogil
    cdef int add(self, int path, long long weight) except -1 nogil
    cdef void cut(self, int most) noexcept nogil
    cdef int length(self, int entry) noexcept nogil
    cdef int compare_keys(self, int first, int second) noexcept nogil
