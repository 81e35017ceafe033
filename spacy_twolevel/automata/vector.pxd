# cython: boundscheck=False, wraparound=False, initializedcheck=False
cimport cython
from cpython.unicode cimport PyUnicode_FromKindAndData

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define twolevel_prefetch(address) __builtin_prefetch(address)
    #else
    #define twolevel_prefetch(address) ((void)0)
    #endif
    """
    void prefetch "twolevel_prefetch"(const void *address) noexcept nogil

@cython.final
cdef class IntVector:
    cdef int[::1] data
    cdef object buffer
    cdef readonly int size
    cdef int capacity
    cdef int grow(self, int extra) except -1 nogil

    # Only what stands here can be inlined into other modules. vector.py has the same for uncompiled code.
    cdef inline int reserve(self, int extra) except -1 nogil:
        return self.grow(extra) if extra > self.capacity - self.size else 0

    cdef inline int push(self, int value) except -1 nogil:
        if self.size == self.capacity:
            self.grow(1)
        self.data[self.size] = value
        self.size += 1
        return 0

    cdef inline void prefetch(self, int index) noexcept nogil:
        prefetch(self.pointer() + index)

    cdef inline int *pointer(self) noexcept nogil:
        with cython.boundscheck(False):  # The vector may be empty.
            return &self.data[0]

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
