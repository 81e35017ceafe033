cimport cython
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohort_draft cimport CohortDraft

@cython.final
cdef class Guessing:
    cdef CohortDraft draft
    cdef Lookup guesser
    cdef int most_guesses, most_names, boundary
    cdef bint twins_nouns
    cdef long long guess_beam, letter_weight, part_weight
    cdef bint may_be_new_name(self, int written) except -1 nogil
    cdef int guess(self, int first, int end, bint known) except -1 nogil
    cdef bint hides_acronym(self, int written, int spelling) except -1 nogil
    cdef bint guess_name(self, int path, int written, bint known) except -1 nogil
    cdef int guess_heads(self, int written, int plainest) except -1 nogil
    cdef int guess_head(self, int spelling, int cut, bint hyphen) except -1 nogil
