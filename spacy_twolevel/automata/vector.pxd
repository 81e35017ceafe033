# cython: boundscheck=False, wraparound=False, initializedcheck=False
cimport cython
from cpython.unicode cimport PyUnicode_FromKindAndData

@cython.final
cdef class IntVector:
    cdef int[::1] data
    cdef object buffer
    cdef readonly int size
    cdef int capacity
    cdef int reserve(self, int extra) except -1 nogil
    cdef int append(self, int value) except -1 nogil

    # Only what stands here can be inlined into other modules.
    cdef inline int push(self, int value) except -1 nogil:
        if self.size == self.capacity:
            return self.append(value)
        self.data[self.size] = value
        self.size += 1
        return 0

    cdef int copy(self, IntVector source, int start, int end) except -1 nogil
    cdef int fill(self, int size, int value) except -1 nogil
    cdef void sort(self) noexcept nogil
    cdef int push_text(self, str text) except -1
    cdef str text(self, int start, int end)

@cython.final
cdef class LongVector:
    cdef long long[::1] data
    cdef object buffer
    cdef int size
    cdef int capacity
    cdef int push(self, long long value) except -1 nogil
