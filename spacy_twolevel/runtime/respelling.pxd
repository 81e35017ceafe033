cimport cython
from spacy_twolevel.automata.paths cimport Ranking
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohort_draft cimport CohortDraft

@cython.final
cdef class Respelling:
    cdef CohortDraft draft
    cdef int undo_habits(self, int written) except -1 nogil
    cdef int add_neighbours(self, int first, int end) except -1 nogil
    cdef int undo_slips(self, int written, int bound, Ranking ranking) except -1 nogil
    cdef int look_up_found(self, int count, int written, int source) except -1 nogil
    cdef int lightest(self, Ranking ranking, long long otherwise) noexcept nogil
