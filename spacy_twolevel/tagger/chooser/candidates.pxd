cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.tagger.chooser cimport slots
from spacy_twolevel.tagger.chooser.slots cimport Slots
from spacy_twolevel.tagger.word_cache cimport WordCache

@cython.final
cdef class Candidates:
    cdef WordCache cache
    cdef CohortTable table
    cdef readonly object templates
    cdef Slots slots
    cdef Interner side_numbers
    cdef short[::1] weights
    cdef int mask, own, trust, traits, left, right, views, side_size, view_count
    cdef double weight_scale
    cdef bint training
    cdef IntVector starts, lemma_varies, marks, word_views, trait_starts, trait_keys
    cdef IntVector scores, trusts, sides, link_starts, links, side_rows, own_keys, trust_keys, agreeing, cohort_traits
    cpdef int describe(self, bint with_trust=*) except -1
    cdef int add_word(self, int word) except -1
    cdef void prefetch(self, int word) noexcept nogil
    cdef bint has_same_lemma(self, int one, int other) noexcept
    cdef int add_candidate(self, bint alone) except -1
    cdef int weigh(self, int first, int end, IntVector keys) except? -1
    cdef int add_traits(self, int count) except -1
