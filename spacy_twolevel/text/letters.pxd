cimport cython
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Letters:
    cdef IntVector written, seen, visible, offsets
    cpdef int read(self, str text, object dictionary=*) except -1
    cdef bint starts_damage(self, int index, int sign) noexcept
    cdef int read_typeset(self, str text, IntVector places) except -1
    cpdef int offset(self, int letter) noexcept
