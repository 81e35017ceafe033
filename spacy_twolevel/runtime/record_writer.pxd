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
    cdef IntVector rows, row_ends, out, out_ends
    cdef void clear(self) noexcept
    cdef int write(self, int path, int source, int bits, IntVector text, int start, int end) except -1 nogil
    cdef int write_surface(self, int path, IntVector text, int start, int end) except -1 nogil
    cdef int write_number(self, long long number) except -1 nogil
    cdef int end_word(self) except -1 nogil
    cdef list records(self)
    cdef int append_rows(self, CohortTable table) except -1
