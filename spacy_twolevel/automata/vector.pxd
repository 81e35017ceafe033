cimport cython

@cython.final
cdef class IntVector:
    cdef int[::1] data
    cdef object buffer
    cdef readonly int size
    cdef int capacity
    cdef int reserve(self, int extra) except -1 nogil
    cdef int push(self, int value) except -1 nogil
    cdef int copy(self, IntVector source, int start, int end) except -1 nogil
    cdef int fill(self, int size, int value) except -1 nogil
    cdef void sort(self) noexcept nogil
    cdef int push_text(self, str text) except -1

@cython.final
cdef class LongVector:
    cdef long long[::1] data
    cdef object buffer
    cdef int size
    cdef int capacity
    cdef int push(self, long long value) except -1 nogil
