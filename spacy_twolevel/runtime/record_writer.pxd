cimport cython
from spacy_twolevel.automata.paths cimport Paths
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.runtime.interpreter cimport Interpreter

@cython.final
cdef class RecordWriter:
    cdef Paths paths
    cdef Interpreter interpreter
    cdef object categories, words
    cdef list features
    cdef CohortTable table
    cdef bint in_brief
    cdef IntVector category_numbers, out, out_ends
    cdef void begin(self, object table, object words) noexcept
    cdef int write_standard(self, str standard, int features) except -1
    cdef object category(self, int category, int features)
    cdef int number(self, int category, int features) except -1 nogil
    cdef int write_row(self, int category, long long weight, int source, int bits) except -1 nogil
    cdef int write(self, int path, int category, int source, int bits, bint respelled, IntVector text, int start, int end) except -1 nogil
    cdef int write_surface(self, int path, IntVector text, int start, int end) except -1 nogil
    cdef int write_number(self, long long number) except -1 nogil
    cdef int end_word(self) except -1 nogil
    cdef list records(self)
