cimport cython
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Interner:
    cdef readonly IntVector starts, items
    cdef readonly int count
    cdef IntVector slots, pair
    cdef int hash(self, IntVector source, int start, int end) noexcept nogil
    cdef int slot(self, IntVector source, int start, int end, int code) noexcept nogil
    cdef int spread(self) except -1 nogil
    cdef int add_part(self, IntVector source, int start, int end) except -1 nogil
    cdef int add_parts(self, IntVector source, IntVector starts, IntVector ends, IntVector numbers) except -1 nogil
    cdef int add_hashed(self, IntVector source, int start, int end, int code) except -1 nogil
    cdef int add(self, IntVector source) except -1 nogil
    cdef int add_pair(self, int first, int second) except -1 nogil
    cdef int find_pair(self, int first, int second) noexcept nogil
