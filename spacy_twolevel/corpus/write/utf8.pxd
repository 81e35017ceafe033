cimport cython

@cython.final
cdef class Utf8Buffer:
    cdef object buffer
    cdef unsigned char[::1] data
    cdef Py_ssize_t size, capacity
    cdef bint may_compose
    cdef int reserve(self, Py_ssize_t extra) except -1
    cdef int put(self, str text, int ending) except -1
    cdef int put_word(self, str text, Py_ssize_t start, Py_ssize_t end, int ending) except -1
    cdef int put_number(self, int number, int ending) except -1
    cdef int put_part(self, str text, Py_ssize_t start, Py_ssize_t end, int ending) except -1
